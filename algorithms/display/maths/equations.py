"""The working of a step as mathematics: its equation, and its terms one by one."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from algorithms.display.maths.expressions import in_letters, in_numbers, undo_log
from algorithms.display.maths.spelling import from_line, name, number, spelled
from algorithms.display.maths.tree import (
    EQUALS,
    PLUS,
    SPACE,
    TIMES,
    Glyphs,
    Labelled,
    Math,
    Part,
    bracketed,
    faint,
    is_sum,
    separated,
    word,
)
from algorithms.display.rows import Row
from algorithms.display.typesetting import BIG_SIGNS, plain
from algorithms.display.working import Working
from algorithms.language import comma
from algorithms.steps.expressions import CHOOSING, Operation, Operator, Over

_WIDE_SPACE = Glyphs("    ", SPACE.kind)


class TypesetTerm(NamedTuple):
    """A row of the working, in the parts that line up with those of the other rows."""

    label: Math
    factors: tuple[Math, ...]
    """Each but the first begins with its sign."""
    value: Math
    """It begins with the equals sign, and is empty if the term is a single number."""


def equation(working: Working) -> Math:
    """name = letters = numbers = value. If there are rows of terms, their numbers are left out."""
    figures: Math = ()
    if working.figures and working.formula is not None:
        figures = in_numbers(working.formula, working.typesetter, working.in_logs)
    return _chain(working, figures)


def whole_equation(working: Working) -> Math:
    """The equation with its terms and its choice in one line, as it is written on paper."""
    if working.step.system:
        solved = [term(working, row) for row in working.rows]
        return separated([(*chain.from_iterable(sides), *value) for _, sides, value in solved], Glyphs("; "))
    if not working.rows or working.in_words:
        return with_choice(equation(working), working)
    terms = [_term_in_a_line(working, row) for row in working.rows]
    if working.folded:
        terms.append(word(f"… {working.folded}"))
    return with_choice(_chain(working, _combined(working, terms)), working)


def labelled_equation(working: Working) -> Math:
    """The equation with its terms in one line, each over its label."""
    labelled: list[Math] = [(Labelled(_term_in_a_line(working, row), _label(working, row)),) for row in working.rows]
    return _chain(working, _combined(working, labelled))


def where_equation(working: Working) -> Math:
    """A nested calculation, as it stands under the step that uses it."""
    return (*faint(word(working.conjunction)), SPACE, SPACE, *whole_equation(working))


def _chain(working: Working, figures: Math) -> Math:
    if working.in_words and working.step.is_sentence:
        return ()
    letters: Math = ()
    if working.symbols and working.formula is not None:
        letters = in_letters(working.formula, working.typesetter, working.in_logs)
    sides = [_name(working), letters, figures]
    return (*separated(filter(None, sides), EQUALS), *from_line(working.result, is_prose=False))


def _name(working: Working) -> Math:
    """The name of the step's quantity, after the sign of the logarithm if it has one."""
    log_sign = tuple(span for span in working.name if span.quantity is None)
    return (*from_line(log_sign, is_prose=False), Part(name(working.step.quantity), ref=working.name[-1].ref))


def choice(working: Working) -> Math:
    """Which term has won, if the step remembers that: ψ beside δ."""
    pointer = working.step.choice
    if not working.choice or pointer is None:
        return ()
    labels = Part(word(working.choice[-1].text), strong=True)
    return (Part((*name(pointer.quantity), EQUALS, labels)),)


def with_choice(math: Math, working: Working) -> Math:
    """An equation, and beside it the step's choice."""
    return separated(filter(None, (math, choice(working))), _WIDE_SPACE)


def _term_in_a_line(working: Working, row: Row) -> Math:
    math = tuple(chain.from_iterable(term(working, row).factors))
    is_negative = plain(row.factors[0]).startswith("−") and row is not working.rows[0]
    if working.operator in CHOOSING or (working.base and working.operator is Operator.SUM):
        return math
    return bracketed(math) if is_negative or (is_sum(math) and not working.base) else math


def _combined(working: Working, terms: Sequence[Math]) -> Math:
    """The terms with the signs between them, or with the operator round them."""
    operator = working.operator
    if operator in (*CHOOSING, Operator.UNION):
        return (*spelled(BIG_SIGNS[operator]), *bracketed(separated(terms, Glyphs(comma()))))
    if working.base and operator is Operator.SUM:
        powers = [undo_log(exponent, working.typesetter) for exponent in terms]
        return (*spelled(working.base.log), Glyphs("("), *separated(powers, PLUS), Glyphs(")"))
    return separated(terms, TIMES if operator is Operator.PRODUCT and not working.base else PLUS)


def term(working: Working, row: Row) -> TypesetTerm:
    """One row of a sum, a product or a maximum, or one equation of a system."""
    if len(row.factors) == 1 and isinstance(row.expression, Operation):
        factors = [in_numbers(row.expression, working.typesetter, working.in_logs)]
    else:
        factors = [from_line(factor, is_prose=False) for factor in row.factors]
    signed = (*factors[:1], *((Glyphs(row.sign), *factor) for factor in factors[1:]))
    if not row.value:
        return TypesetTerm(_label(working, row), signed, ())
    sign = Glyphs(" ≈ ") if row.value.startswith("≈") else EQUALS
    value = Part(number(row.value.removeprefix("≈")), strong=row.best)
    return TypesetTerm(_label(working, row), signed, (sign, value))


def _label(working: Working, row: Row) -> Math:
    """The label of a row, in which the variable of the sum is italic."""
    text = row.label
    variable = working.formula.variable if isinstance(working.formula, Over) else ""
    if variable and text.startswith(f"{variable} = "):
        return (*spelled(variable), EQUALS, *word(text.removeprefix(f"{variable} = ")))
    return word(text)
