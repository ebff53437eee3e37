"""Two variables: their marginal and conditional distributions, and whether they are independent."""

import math
from collections.abc import Mapping

from algorithms.counting.distribution import Distribution, solution
from algorithms.display.summaries import table_summary
from algorithms.language import mark, tr
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.scenes.pictures import Areas, AreasScene, Tile
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, Term, product, ratio, total
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Label, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("p(x) = Σ p(x, y) over y, and p(y) alike"),
    mark("p(y | x) = p(x, y) / p(x), and p(x | y) alike"),
    mark("independent if p(x, y) = p(x) · p(y) for all x, y"),
)
MARGINAL, CONDITIONAL = Symbol("marginal", "p"), Symbol("conditional", "p", Role.EMISSION)
_PRODUCT = Symbol("product", "p·p", Role.EMISSION)
NAMES, MARGIN = "XY", "Σ"
_ROLES = (Role.EARLIER, Role.EMISSION, Role.TRANSITION, Role.PLAIN)
Margins = tuple[dict[str, Ref], dict[str, Ref]]


def pair(variable: int, own: str, other: str) -> Label:
    """An outcome in which `variable` has the value `own`."""
    return (other, own) if variable else (own, other)


def add_margins(sheet: Sheet, p: Distribution, line: int) -> Margins:
    margins: Margins = {}, {}
    for variable, name in enumerate(NAMES):
        letter, others = NAMES[1 - variable].lower(), p.values(1 - variable)
        for value in p.values(variable):
            terms = [Term(other, p.ref(pair(variable, value, other))) for other in others]
            template = mark("The chance of {name} = {value}, whatever {other} is: add up its {line}.")
            where = Caption(mark("column") if variable else mark("row"))
            caption = Caption(template, name=name, value=value, other=letter.upper(), line=where)
            over = total(letter, p.ref(pair(variable, value, letter)), terms)
            margins[variable][value] = sheet.let(MARGINAL(value, index=name), over, caption, line)
    return margins


def add_conditionals(sheet: Sheet, p: Distribution, margins: Margins, given: int, line: int) -> dict[Label, Ref]:
    """By outcome. A value of probability 0 has none."""
    found = {}
    for value, margin in margins[given].items():
        for other in margins[1 - given] if margin.value else ():
            outcome, quantity = pair(given, value, other), CONDITIONAL(other, index=NAMES[1 - given], given=[value])
            template = mark("The share of {other} among the cases in which {name} is {value}.")
            caption = Caption(template, other=other, name=NAMES[given], value=value)
            found[outcome] = sheet.let(quantity, ratio(p.ref(outcome), margin), caption, line)
    return found


def by_outcome(title: str, legend: str, refs: Mapping[Label, Ref]) -> Table:
    role = next(iter(refs.values())).quantity.symbol.role
    return table_of(title, legend, role, {((x,), y): ref for (x, y), ref in refs.items()})


def with_margins(p: Distribution, margins: Margins) -> Table:
    cells: dict[Label, Ref] = {(x, y): p.ref((x, y)) for x in margins[0] for y in margins[1]}
    for variable, own in enumerate(margins):
        cells |= {pair(variable, value, MARGIN): ref for value, ref in own.items()}
    cells[MARGIN, MARGIN] = Ref.exactly(p.symbol("Ω"), sum(p.typed.probabilities.values()))
    return by_outcome(tr("Joint"), "p(x, y)", cells)


def marginals(problem: Problem, notices: list[Notice]) -> Solution:
    p, sheet = Distribution(problem, "p", notices), Sheet()
    p.require(p.variables == 2, tr("Marginals need two variables. Type p as a grid, or as lines like p(a, b) = 0.5."))
    sheet.begin(tr("margins"), "tables")
    margins = add_margins(sheet, p, 0)
    sheet.begin("p(y | x)", "tables")
    by_row, starts = add_conditionals(sheet, p, margins, 0, 1), [len(sheet)]
    sheet.begin("p(x | y)", "tables")
    by_column = add_conditionals(sheet, p, margins, 1, 1)
    starts.append(len(sheet))
    sheet.begin(tr("independence"), "tables")
    products, unequal = dict[Label, Ref](), list[Label]()
    for x, y in ((x, y) for x in margins[0] for y in margins[1]):
        products[x, y] = own = sheet.let(_PRODUCT(x, y), product(margins[0][x], margins[1][y]), Caption(""), 2)
        template = mark(
            "This equals the joint probability {joint}, but an earlier cell did not: X and Y are dependent."
        )
        if not math.isclose(own.number, p.ref((x, y)).number, rel_tol=1e-9):
            unequal.append((x, y))
            template = mark("This is not the joint probability {joint}, so X and Y are dependent.")
        elif not unequal:
            template = mark("This equals the joint probability {joint}. If every cell does, X and Y are independent.")
        sheet.recaption(Caption(template, joint=p.ref((x, y))))
    verdict = Caption(
        mark("X and Y are dependent.")
        if unequal
        else mark("Every cell equals the product of its margins: X and Y are independent.")
    )
    if not unequal:
        sheet.recaption(verdict)
    joint = with_margins(p, margins)
    derived = [
        by_outcome(tr("Given the row"), "p(y | x)", by_row),
        by_outcome(
            tr("Given the column"), "p(x | y)", {each: by_column[each] for each in products if each in by_column}
        ),
        by_outcome(tr("If independent"), "p(x) · p(y)", products),
    ]
    tables = TablesScene(
        "tables", mark("Tables"), lambda index: [joint, derived[sum(index >= each for each in starts)]]
    )
    mosaic = _mosaic(margins, by_row)
    scenes = [tables, AreasScene("areas", mark("Areas"), lambda _: mosaic)]
    summary = [part for table in (joint, *derived) for part in table_summary(table)]
    result = {
        "rows": {x: float(ref.number) for x, ref in margins[0].items()},
        "columns": {y: float(ref.number) for y, ref in margins[1].items()},
        "given_row": _as_json(by_row, 0),
        "given_column": _as_json(by_column, 1),
        "independent": not unequal,
    }
    run = Worksheet(tr("Marginals"), PSEUDOCODE, sheet, scenes, [p.table()], [*summary, verdict])
    return solution(run, result, tr("X is in the rows, and Y in the columns."), p)


def _as_json(conditionals: Mapping[Label, Ref], given: int) -> dict[str, dict[str, float]]:
    table: dict[str, dict[str, float]] = {}
    for outcome, ref in conditionals.items():
        if ref.value:
            table.setdefault(outcome[given], {})[outcome[1 - given]] = float(ref.number)
    return table


def _mosaic(margins: Margins, by_row: Mapping[Label, Ref]) -> Areas:
    tiles, columns, left, whole = [], [], 0.0, sum(float(ref.number) for ref in margins[0].values())
    for x, margin in margins[0].items():
        width, top = float(margin.number) / whole, 0.0
        for place, y in enumerate(margins[1] if width else ()):
            height = float(by_row[x, y].number)
            tiles.append(Tile((left, top, width, height), by_row[x, y], y, _ROLES[place % len(_ROLES)], 0.25))
            top += height
        columns.append((left + width / 2, x))
        left += width
    note = tr("Width p(x) times height p(y | x) is area p(x, y). If X and Y are independent, the cuts line up.")
    return Areas(tr("Y for each value of X"), tiles, columns, note=note)
