"""What a reader can check in a run: its printed equations, and the value that each printed symbol stands for."""

import itertools
import re
from collections import defaultdict
from decimal import Decimal

from algorithms.display.formats import Mode
from algorithms.display.typesetting import Typesetter, joined, plain, quantity_line
from algorithms.display.working import work_out
from algorithms.engines.em import NEGLIGIBLE
from algorithms.steps.calculation import evaluate
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Operator, Ref, leaves
from tests.calculator import misses

ROUNDED = Decimal("0.55")
"""A result is right to half a unit of its last digit, and a hair more where the true value ends in 5."""
_MOST_LEAVES = 40
_SIGNS = {Operator.SUM: " + ", Operator.PRODUCT: " · "}


def _whole(working, terms):
    """The terms of a sum, product, maximum or minimum as one calculation, with those that are folded."""
    terms = [f"({term})" for term in terms]
    if working.folded:
        terms.append("({})".format(re.search(r"(?::|together|above) (.*)", working.folded)[1]))
    if working.operator is Operator.MAX:
        return f"max({', '.join(terms)})"
    if working.operator is Operator.MIN:
        return f"min({', '.join(terms)})"
    if working.base and working.operator is Operator.SUM:
        return f"{working.base.log}({' + '.join(working.base.exp + term for term in terms)})"
    return (" + " if working.base else _SIGNS[working.operator]).join(terms)


def printed_equations(working):
    """Each (figures, result) of a working, as text."""
    result = working.value[0].text
    if working.figures:
        yield plain(working.figures), result
    if working.operator in (None, Operator.UNION) or not working.rows:
        return
    figures = [plain(joined(row.factors, row.sign)) for row in working.rows]
    values = [row.value or text for row, text in zip(working.rows, figures, strict=True)]
    yield from ((text, row.value) for row, text in zip(working.rows, figures, strict=True) if row.value)
    if working.operator is not Operator.ARGMAX:
        yield _whole(working, values), result
        yield _whole(working, figures), result


def wrong_equations(run, steps, numbers, most=8):
    """The printed equations that a calculator does not bear out."""
    typesetter = Typesetter(run, numbers)
    for step in steps:
        for equation in step.equations:
            working = work_out(equation, typesetter, most)
            is_log = bool(working.base) or working.name[0].text == numbers.base.log + " "
            for figures, result in printed_equations(working):
                # Among fractions, ≈ marks every decimal. Elsewhere, ≈1 says that six digits cannot tell it from 1.
                bare = result.removeprefix("≈") if numbers.mode is Mode.FRACTION else result
                if misses(figures, bare, numbers.digits, is_log) > ROUNDED:
                    yield f"{equation.quantity.name}: {figures} = {result}"


def _parts(sentence):
    for name, part in sentence.parts.items():
        if "{" + name + "}" in sentence.template:
            yield from _parts(part) if isinstance(part, Caption) else [part]


def refs_of(step):
    """The named numbers that a step prints."""
    for equation in step.equations:
        refs = [equation.ref, *itertools.islice(leaves(equation.expression), _MOST_LEAVES), *_parts(equation.caption)]
        yield from (ref for ref in refs if isinstance(ref, Ref) and isinstance(ref.value, Decimal))


def ambiguous_symbols(refs):
    """The symbols that are printed alike and stand for different numbers."""
    values = defaultdict(list)
    for ref in refs:
        known = values[plain(quantity_line(ref.quantity))]
        if not any(ref.value == value or abs(ref.value - value) <= abs(value) / 10**9 for value in known):
            known.append(ref.value)
    return {name: [*map(float, known)] for name, known in values.items() if len(known) > 1}


def noisy_numbers(step):
    """The numbers of a step that can only be what rounding has left of 0."""
    for equation in step.equations:
        if equation.value and evaluate(equation.expression) == 0:
            yield f"{equation.quantity.name} = {equation.value:.3g}"
        for part in _parts(equation.caption):
            if isinstance(part, Decimal) and NEGLIGIBLE < abs(float(part)) < 1e-13:
                yield f"{equation.quantity.name}: {part:.3g} in the caption"
