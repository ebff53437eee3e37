"""Events as sets of outcomes, and conditional probability."""

import math
from collections.abc import Collection, Sequence
from functools import lru_cache

from algorithms.counting.distribution import Distribution, name_of, solution
from algorithms.language import mark, tr
from algorithms.problems.messages import Notice, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.symbols import quote
from algorithms.problems.readers.tables.distributions import listed_symbols
from algorithms.scenes.pictures import Areas, AreasScene, Tile, with_figures
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, minus, plus, product, ratio
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Solution
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("P(E) = Σ p(x) over the outcomes x in E"),
    mark("P(A∪B) = P(A) + P(B) − P(A∩B)"),
    mark("P(A | B) = P(A∩B) / P(B)"),
    mark("independent if P(A∩B) = P(A) · P(B)"),
)
_EVENT, _PRODUCT = Symbol("P", "P"), Symbol("product", "P·P")
_BOTH, _EITHER = Symbol("both", "P(A∩B)"), Symbol("either", "P(A∪B)")
_KEYS = {"A": "event", "B": "condition"}
_ROLES = {"A": Role.EARLIER, "B": Role.EMISSION}
_ANY = "*"
_CLICKABLE = 200


def _members(p: Distribution, key: str) -> list[Label]:
    symbols, size = listed_symbols(p.problem[key]), p.variables
    if len(symbols) % size:
        message = tr(
            "An outcome here has {count} parts. Write them like {example}.", count=size, example=name_of(p.outcomes[0])
        )
        raise p.problem.error(key, message)
    members: set[Label] = set()
    for wanted in (tuple(symbols[start : start + size]) for start in range(0, len(symbols), size)):
        found = [each for each in p.outcomes if all(a in (b, _ANY) for a, b in zip(wanted, each, strict=True))]
        if not found:
            message = tr("“{name}” is no outcome of p.", name=excerpt(name_of(wanted)))
            raise p.problem.error(key, message + suggestion(name_of(wanted), map(name_of, p.outcomes)))
        members.update([wanted] if wanted in found else found)
    return [each for each in p.outcomes if each in members]


def _written(outcomes: Collection[Label]) -> str:
    return " ".join(",".join(part if part.isalnum() else quote(part) for part in each) for each in outcomes)


def events(problem: Problem, notices: list[Notice]) -> Solution:
    p, sheet = Distribution(problem, "p", notices), Sheet()
    sets = {name: _members(p, key) for name, key in _KEYS.items()}
    shared, of = [each for each in sets["A"] if each in set(sets["B"])], dict[str, Ref]()
    sheet.begin(tr("events"))
    for name, members in sets.items():
        template = mark("An event is a set of outcomes. Its probability is the sum over those in {name}.")
        caption = Caption(template if members else mark("{name} is empty. Click outcomes to put them in."), name=name)
        of[name] = sheet.let(_EVENT(name), p.mass(members, f"x∈{name}"), caption, 0)
    template = mark("The outcomes that are in both events.") if shared else mark("No outcome is in both events.")
    both = sheet.let(_BOTH(), p.mass(shared, "x∈A∩B"), Caption(template), 0)
    caption = Caption(mark("A or B, or both. What they share was counted twice, so it is taken off once."))
    either = sheet.let(_EITHER(), minus(plus(of["A"], of["B"]), both), caption, 1)
    sheet.begin(tr("conditions"))
    given, known = dict[str, Ref](), dict[int, str]()
    for name, other in ("AB", "BA"):
        if of[other].value:
            known[len(sheet)] = other
            template = mark(
                "Once {other} is known, only its outcomes are left. This is the share of {name} among them."
            )
            caption = Caption(template, name=name, other=other)
            given[name] = sheet.let(_EVENT(name, given=[other]), ratio(both, of[other]), caption, 2)
    sheet.begin(tr("independence"))
    apart = sheet.let(_PRODUCT(), product(of["A"], of["B"]), Caption(""), 3)
    independent = math.isclose(apart.number, both.number, rel_tol=1e-9)
    verdict = Caption(
        mark("P(A) · P(B) equals P(A∩B) = {both}, so A and B are independent.")
        if independent
        else mark("P(A) · P(B) is not P(A∩B) = {both}, so A and B are not independent."),
        both=both,
    )
    sheet.recaption(verdict)
    picture = lru_cache(maxsize=3)(lambda condition: _grid(p, sets, condition))
    scene = AreasScene("outcomes", mark("Outcomes"), lambda index: picture(known.get(index)))
    refs = {
        "a": of["A"],
        "b": of["B"],
        "both": both,
        "either": either,
        "a_given_b": given.get("A"),
        "b_given_a": given.get("B"),
    }
    figures = [*(("", ref) for ref in refs.values()), (tr("if independent"), apart)]
    lines = [Caption("{name} = {value}", name=ref.quantity, value=ref) for ref in refs.values() if ref]
    run = Worksheet(tr("Events"), PSEUDOCODE, sheet, [with_figures(scene, figures)], [p.table()], [*lines, verdict])
    result = {name: ref and float(ref.number) for name, ref in refs.items()} | {"independent": independent}
    reason = {"reason": tr("Nothing can be conditioned on an event of probability 0.")} if len(given) < 2 else {}
    subject = tr("Click an outcome to put it into an event, or to take it out.")
    return solution(run, result | reason, subject, p, options=list(_KEYS.values()))


def _grid(p: Distribution, sets: dict[str, list[Label]], condition: str | None) -> Areas:
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    if p.variables == 2:
        rows, columns = p.values(0), p.values(1)
        places = [(rows.index(x), columns.index(y)) for x, y in p.outcomes]
    else:
        across = len(p.outcomes) if len(p.outcomes) <= 4 else math.ceil(math.sqrt(1.5 * len(p.outcomes)))
        places = [divmod(place, across) for place in range(len(p.outcomes))]
    down, across = (max(side) + 1 for side in zip(*places, strict=True))
    tiles, members = [], {name: dict.fromkeys(own) for name, own in sets.items()}
    for outcome, (row, column) in zip(p.outcomes, places, strict=True):
        inside = [name for name in sets if outcome in members[name]]
        edits = [
            {key: _written([each for each in p.outcomes if (each in members[name]) != (each == outcome)])}
            for name, key in (_KEYS.items() if len(places) <= _CLICKABLE else ())
        ]
        inside = inside if condition in (None, *inside) else []
        role = _ROLES[inside[0]] if len(inside) == 1 else Role.PLAIN
        box, badges = (column / across, row / down, 1 / across, 1 / down), [(name, _ROLES[name]) for name in inside]
        ref = p.ref(outcome) if condition is None or inside else None
        tiles.append(Tile(box, ref, "" if rows else name_of(outcome), role, 0.22 * bool(inside), badges, edits))
    return Areas(
        tr("Given {name}", name=condition) if condition else tr("All outcomes"),
        tiles,
        [((place + 0.5) / across, name) for place, name in enumerate(columns)],
        [((place + 0.5) / down, name) for place, name in enumerate(rows)],
        list(_ROLES.items()),
        aspect=1.7 * across / down,
    )
