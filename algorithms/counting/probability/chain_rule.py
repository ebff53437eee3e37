"""The chain rule: a joint probability as a product of conditional ones."""

from dataclasses import replace

import numpy as np

from algorithms.counting.distribution import Distribution, name_of, solution
from algorithms.language import mark, tr
from algorithms.problems.messages import Notice, excerpt
from algorithms.problems.problem import Problem
from algorithms.problems.readers.symbols import quote
from algorithms.problems.readers.tables.distributions import listed_symbols
from algorithms.scenes.pictures import Areas, AreasScene, Tile
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, product, ratio
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("for each position i:"),
    mark("  p(x₁ … xᵢ) = Σ over the outcomes that begin so"),
    mark("  p(xᵢ | x₁ … xᵢ₋₁) = p(x₁ … xᵢ) / p(x₁ … xᵢ₋₁)"),
    mark("p(x₁ … xₙ) = Π p(xᵢ | x₁ … xᵢ₋₁)"),
)
_BEGINNING, _NEXT, _CHAIN = Symbol("beginning", "p"), Symbol("conditional", "p", Role.EMISSION), Symbol("chain", "p")


def _wanted(p: Distribution) -> Label:
    typed = tuple(listed_symbols(p.problem.block("input", []).text.strip().partition("\n")[0]))
    if typed and not p.ref(typed).value:
        message = tr(
            "“{name}” is no outcome with a probability above 0. Type one like {example}.",
            name=excerpt(" ".join(typed)),
            example=" ".join(_likeliest(p, ())),
        )
        raise p.problem.error("input", message)
    return typed or _likeliest(p, ())


def _likeliest(p: Distribution, beginning: Label) -> Label:
    return max(
        (each for each in p.outcomes if each[: len(beginning)] == beginning), key=p.typed.probabilities.__getitem__
    )


def chain_rule(problem: Problem, notices: list[Notice]) -> Solution:
    p, sheet = Distribution(problem, "p", notices), Sheet()
    p.require(p.variables > 1, tr("The chain rule needs several variables. Type lines like p(a, b, c) = 0.5."))
    wanted, factors, tiles, before = _wanted(p), list[Ref](), list[Tile](), None
    for place, chosen in enumerate(wanted):
        sheet.begin(tr("part {number}", number=place + 1))
        possible = [each for each in p.outcomes if each[:place] == wanted[:place] and p.typed.probabilities[each]]
        shares: dict[str, Ref] = {}
        masses: dict[str, Ref] = {}
        for value in dict.fromkeys(each[place] for each in possible):
            start = (*wanted[:place], value)
            masses[value] = p.ref(start)
            if len(start) < p.variables:
                caption = Caption(mark("Add up the outcomes that begin with {start}."), start=" ".join(start))
                over = p.mass([each for each in possible if each[place] == value], "")
                masses[value] = sheet.let(_BEGINNING(*start, "…"), over, caption, 1)
            shares[value] = masses[value]
            if before:
                template = mark("The share of {value} among all that can follow {start}.")
                caption = Caption(template, value=value, start=" ".join(start[:-1]))
                shares[value] = sheet.let(_NEXT(value, given=start[:-1]), ratio(masses[value], before), caption, 2)
        before = masses[chosen]
        factors.append(shares[chosen])
        widths = np.array([float(ref.number) for ref in shares.values()])
        widths /= widths.sum()
        for (value, ref), right, width in zip(shares.items(), widths.cumsum(), widths, strict=True):
            other = " ".join(
                part if part.isalnum() else quote(part) for part in _likeliest(p, (*wanted[:place], value))
            )
            box, edits = (right - width, (place + 0.08) / p.variables, width, 0.84 / p.variables), [{"input": other}]
            tiles.append(
                Tile(
                    box, ref, value, ref.quantity.symbol.role, 0.3 * (value == chosen), edits=edits * (value != chosen)
                )
            )
    sheet.begin(tr("product"))
    caption = Caption(
        mark("Each denominator cancels the numerator before it, and the typed {joint} is left."), joint=p.ref(wanted)
    )
    whole = sheet.let(_CHAIN(*wanted), product(*factors), caption, 3)
    rows = [
        ((n + 0.5) / p.variables, tr("after {start}", start=" ".join(wanted[:n])) if n else tr("first"))
        for n in range(p.variables)
    ]
    areas = Areas(
        tr("What can come next"),
        tiles,
        rows=rows,
        note=tr("Each row is one distribution. Click another value to follow it."),
    )
    summary = [Caption("{name} = {value}", name=ref.quantity, value=ref) for ref in (*factors, whole)]
    run = Worksheet(
        tr("Chain rule"), PSEUDOCODE, sheet, [AreasScene("areas", mark("Areas"), lambda _: areas)], [p.table()], summary
    )
    result = {
        "outcome": list(wanted),
        "factors": [float(ref.number) for ref in factors],
        "probability": float(whole.number),
    }
    return replace(solution(run, result, "", p), prompt=tr("Type an outcome, like {example}", example=name_of(wanted)))
