"""Information content and entropy; cross-entropy and KL against a second distribution; mutual information."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from algorithms.counting.distribution import Distribution, name_of, solution, with_reason
from algorithms.counting.probability.joint import (
    MARGINAL,
    NAMES,
    add_conditionals,
    add_margins,
    by_outcome,
    with_margins,
)
from algorithms.display.typesetting import as_text
from algorithms.language import mark, tr
from algorithms.problems.messages import Notice, suggestion
from algorithms.problems.problem import Problem
from algorithms.scenes.columns import Columns, ColumnsScene, Layer
from algorithms.scenes.pictures import Areas, AreasScene, Tile, with_figures
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import (
    Constant,
    Expression,
    Operator,
    Ref,
    Term,
    apply,
    minus,
    power,
    product,
    ratio,
    total,
)
from algorithms.steps.quantities import Quantity, Role, Symbol
from algorithms.steps.runs import Scene, Solution
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("I(x) = −log₂ p(x)"),
    mark("h(x) = p(x) · I(x), and 0 where p(x) = 0"),
    mark("H = Σ h(x)"),
    mark("perplexity = 2 to the power of H"),
    mark("with a second distribution q:"),
    mark("  H(p, q) = Σ p(x) · (−log₂ q(x))"),
    mark("  D(p‖q) = Σ p(x) · log₂(p(x) / q(x))"),
    mark("with two variables:"),
    mark("  p(x), p(y) and p(y | x) from p(x, y)"),
    mark("  H(X) and H(Y) from the margins"),
    mark("  H(Y | X) = Σ p(x) · H(Y | X = x)"),
    mark("  PMI(x, y) = log₂(p(x, y) / (p(x) · p(y)))"),
    mark("  I(X; Y) = Σ p(x, y) · PMI(x, y)"),
)


def _bits(name: str, letter: str, role: Role = Role.EARLIER) -> Symbol:
    return Symbol(name, letter, role, probability=False)


ENTROPY, _TERM, _INFORMATION = _bits("entropy", "H"), _bits("term", "h"), _bits("information", "I")
_CROSS, _PERPLEXITY = _bits("cross_entropy", "H"), _bits("perplexity", "perp")
_KL, _REVERSE = _bits("kl", "D(p‖q)"), _bits("reverse_kl", "D(q‖p)")
_WASTE, _POINTWISE, _MUTUAL = _bits("waste", "d"), _bits("pmi", "PMI"), _bits("mutual_information", "I(X; Y)")


def entropy_of(variable: str, pattern: Ref, refs: Mapping[str, Ref]) -> Expression:
    """Σ p · (−log₂ p), without the terms that are 0 · log 0."""

    def term(ref: Ref) -> Expression:
        return product(ref, apply(Operator.BITS, ref))

    return total(variable, term(pattern), [Term(name, term(ref)) for name, ref in refs.items() if ref.value])


@dataclass
class _Work:
    p: Distribution
    sheet: Sheet = field(default_factory=Sheet)
    results: dict[str, tuple[str, Ref]] = field(default_factory=dict)
    """By their names in JSON, each with a word for it."""
    scenes: list[Scene] = field(default_factory=list)
    reasons: list[Caption] = field(default_factory=list)

    def show(self, scene: Scene, *names: str) -> None:
        self.scenes.append(with_figures(scene, [self.results[name] for name in names]))


def entropy(problem: Problem, notices: list[Notice]) -> Solution:
    work = _Work(p := Distribution(problem, "p", notices))
    distributions = [p]
    _own(work)
    if p.variables == 2:
        _mutual(work)
    if problem.has("q"):
        distributions.append(q := Distribution(problem, "q", notices))
        q.require(
            q.variables == p.variables and q.is_grid == p.is_grid,
            tr("q must be typed like p: both as lists over the same variables, or both as grids."),
        )
        _against(work, q)
    summary = [
        Caption("{word}: {name} = {value}", word=word, name=ref.quantity, value=ref)
        for word, ref in work.results.values()
    ]
    tables = [each.table() for each in distributions]
    run = Worksheet(tr("Entropy"), PSEUDOCODE, work.sheet, work.scenes, tables, [*summary, *work.reasons])
    result = {name: float(ref.number) for name, (_, ref) in work.results.items()}
    reason = " ".join(map(as_text, work.reasons)) or tr("The value is too large for a float.")
    return solution(
        run, with_reason(result, reason), tr("In bits. Drag a bar of the probabilities up or down."), *distributions
    )


def _own(work: _Work) -> None:
    p, sheet = work.p, work.sheet
    sheet.begin(tr("terms"), "terms")
    bits, terms = dict[Label, Ref](), dict[Label, Ref]()
    for each in p.outcomes:
        ref, name = p.ref(each), name_of(each)
        if ref.value:
            caption = Caption(
                mark("The information in {x}: the less likely an outcome, the more bits it carries."), x=name
            )
            bits[each] = sheet.let(_INFORMATION(*each), apply(Operator.BITS, ref), caption, 0)
            caption = Caption(mark("What {x} adds to the entropy: its bits, weighted by how often it comes."), x=name)
            terms[each] = sheet.let(_TERM(*each), product(ref, bits[each]), caption, 1)
        else:
            caption = Caption(mark("{x} never comes, so it adds nothing: 0 · log 0 counts as 0."), x=name)
            terms[each] = sheet.let(_TERM(*each), Constant(0), caption, 1)
    sheet.begin(tr("entropy"), "terms")
    joint = p.variables == 2
    caption = Caption(mark("The entropy is the mean information of an outcome, in bits."))
    own = sheet.let(ENTROPY(*(NAMES if joint else "p")), p.sum_over(Ref(_TERM(*p.letters)), terms), caption, 2)
    caption = Caption(mark("p is as hard to guess as a fair choice among this many outcomes."))
    work.results["entropy"] = tr("joint entropy") if joint else tr("entropy"), own
    work.results["perplexity"] = tr("perplexity"), sheet.let(_PERPLEXITY("p"), power(Constant(2), own), caption, 3)
    names = [*map(name_of, p.outcomes)]
    charts = [
        Columns(tr("Probability p"), names, [replace(p.bars(p.outcomes), label="")], ceiling=p.ceiling),
        Columns(tr("Information I"), names, [Layer.of("", [bits.get(each) for each in p.outcomes])]),
        Columns(tr("Term h = p · I"), names, [Layer.of("", list(terms.values()))]),
    ]
    work.show(ColumnsScene("terms", mark("Terms"), lambda _: charts), "entropy", "perplexity")


def _against(work: _Work, q: Distribution) -> None:
    p, sheet = work.p, work.sheet
    outcomes = list(dict.fromkeys([*p.outcomes, *q.outcomes]))
    sheet.begin(tr("cross-entropy"), "divergence")

    def cost(outcome: Label) -> Expression:
        return product(p.ref(outcome), apply(Operator.BITS, q.ref(outcome)))

    over = p.sum_over(cost(p.letters), {each: cost(each) for each in outcomes if p.ref(each).value})
    caption = _impossible(p, q) or Caption(mark("The mean bits for outcomes from p, in a code that is made for q."))
    cross = sheet.let(_CROSS("p", "q"), over, caption, 5)
    caption = Caption(mark("How hard outcomes from p are to guess for someone who believes q."))
    work.results["cross_entropy"] = tr("cross-entropy"), cross
    work.results["cross_perplexity"] = (
        tr("its perplexity"),
        sheet.let(_PERPLEXITY("p", "q"), power(Constant(2), cross), caption, 3),
    )
    layers = []
    for name, symbol, true, believed in (("kl", _KL, p, q), ("reverse_kl", _REVERSE, q, p)):
        sheet.begin(symbol.letter, "divergence")
        terms, ref = _divergence(sheet, symbol(), true, believed, outcomes)
        work.results[name] = tr("KL divergence") if true is p else tr("the other way"), ref
        work.reasons += filter(None, [_impossible(true, believed)])
        layers.append(Layer.of(symbol.letter, [terms.get(each) for each in outcomes], true.symbol.role))
    names = [*map(name_of, outcomes)]
    charts = [
        Columns(
            tr("Probabilities"),
            names,
            [p.bars(outcomes), q.bars(outcomes)],
            beside=True,
            ceiling=max(p.ceiling, q.ceiling),
        ),
        Columns(tr("Terms of the divergence"), names, layers, beside=True),
    ]
    work.show(
        ColumnsScene("divergence", mark("p and q"), lambda _: charts),
        "entropy",
        "cross_entropy",
        "cross_perplexity",
        "kl",
        "reverse_kl",
    )


def _impossible(true: Distribution, believed: Distribution) -> Caption | None:
    missed = [name_of(each) for each in true.outcomes if true.ref(each).value and not believed.ref(each).value]
    if not missed:
        return None
    typed = [name_of(each) for each in believed.outcomes]
    hint = "" if missed[0] in typed else suggestion(missed[0], set(typed) - set(map(name_of, true.outcomes)))
    template = mark(
        "{x} can occur under {true} but has probability 0 under {believed}, so it costs infinitely many bits.{hint}"
    )
    return Caption(template, x=missed[0], true=true.key, believed=believed.key, hint=hint)


def _divergence(
    sheet: Sheet, quantity: Quantity, true: Distribution, believed: Distribution, outcomes: Sequence[Label]
) -> tuple[dict[Label, Ref], Ref]:
    terms = {}
    for each in (each for each in outcomes if true.ref(each).value):
        own, other = true.ref(each), believed.ref(each)
        template = mark("The bits that a code for {believed} wastes on {x}, or saves, weighted by {true}.")
        if not other.value:
            template = mark("A code for {believed} has no word for {x}, which does occur under {true}.")
        caption = Caption(template, x=name_of(each), true=true.key, believed=believed.key)
        terms[each] = sheet.let(
            _WASTE(*each, index=true.key), product(own, apply(Operator.LOG2, ratio(own, other))), caption, 6
        )
    infinite = {each: ref for each, ref in terms.items() if ref.number.is_infinite()}
    template = mark("The mean waste: the cross-entropy minus the entropy. It is 0 only if p and q are the same.")
    if true.key == "q":
        template = mark("With the roles of p and q swapped. KL is not symmetric, so it is no distance.")
    over = true.sum_over(Ref(_WASTE(*true.letters, index=true.key)), infinite or terms)
    return terms, sheet.let(quantity, over, _impossible(true, believed) or Caption(template), 6)


def _mutual(work: _Work) -> None:
    p, sheet, results = work.p, work.sheet, work.results
    sheet.begin(tr("margins"), "tables")
    margins = add_margins(sheet, p, 8)
    by_row = add_conditionals(sheet, p, margins, 0, 8)
    sheet.begin(tr("conditional"), "overlap")
    alone = []
    for name, margin in zip(NAMES, margins, strict=True):
        over = entropy_of(name.lower(), Ref(MARGINAL(name.lower(), index=name)), margin)
        alone.append(sheet.let(ENTROPY(name), over, Caption(mark("The entropy of {name} by itself."), name=name), 9))
    rest = []
    for x, weight in ((x, ref) for x, ref in margins[0].items() if ref.value):
        row = {y: by_row[x, y] for y in margins[1]}
        pattern = Ref(replace(next(iter(row.values())).quantity, arguments=("y",)))
        caption = Caption(mark("What is still open about Y once X is known to be {x}."), x=x)
        rest.append(
            Term(x, product(weight, sheet.let(ENTROPY("Y", index=[x]), entropy_of("y", pattern, row), caption, 10)))
        )
    over = total("x", product(Ref(MARGINAL("x", index="X")), Ref(ENTROPY("Y", index="x"))), rest)
    caption = Caption(mark("The conditional entropy: what Y still tells, on average, once X is known."))
    y_given_x = sheet.let(ENTROPY("Y", given="X"), over, caption, 10)
    caption = Caption(mark("The same the other way round, from H(X, Y) = H(Y) + H(X | Y)."))
    x_given_y = sheet.let(ENTROPY("X", given="Y"), minus(results["entropy"][1], alone[1]), caption, 10)
    sheet.begin(tr("pointwise"), "tables")
    first, pointwise = len(sheet), dict[Label, Ref]()
    for x, y in ((x, y) for x in margins[0] for y in margins[1] if margins[0][x].value and margins[1][y].value):
        log = apply(Operator.LOG2, ratio(p.ref((x, y)), product(margins[0][x], margins[1][y])))
        template = mark(
            "Pointwise: above 0 if {x} and {y} come together more often than by chance, and below 0 if less."
        )
        pointwise[x, y] = sheet.let(_POINTWISE(x, y), log, Caption(template, x=x, y=y), 11)
    sheet.begin(tr("mutual"), "overlap")
    terms = {each: product(p.ref(each), ref) for each, ref in pointwise.items() if p.ref(each).value}
    caption = Caption(mark("The mutual information is the mean of those. It also equals H(Y) − H(Y | X)."))
    mutual = sheet.let(_MUTUAL(), p.sum_over(product(p.ref(p.letters), Ref(_POINTWISE("x", "y"))), terms), caption, 12)
    results |= {
        "row_entropy": (tr("rows"), alone[0]),
        "column_entropy": (tr("columns"), alone[1]),
        "conditional_entropy": (tr("conditional entropy"), y_given_x),
        "mutual_information": (tr("mutual information"), mutual),
    }
    joint = with_margins(p, margins)
    derived = by_outcome(tr("Given the row"), "p(y | x)", by_row), by_outcome(tr("Pointwise"), "PMI(x, y)", pointwise)
    overlap = _overlap(results["entropy"][1], alone, [x_given_y, mutual, y_given_x])
    work.scenes.append(TablesScene("tables", mark("Tables"), lambda index: [joint, derived[index >= first]]))
    work.scenes.append(AreasScene("overlap", mark("Overlap"), lambda _: overlap))


def _overlap(joint: Ref, alone: Sequence[Ref], parts: Sequence[Ref]) -> Areas:
    whole, (x, y) = float(joint.number) or 1, alone

    def bar(row: int, start: float, ref: Ref, label: str, role: Role) -> Tile:
        left = max(0, min(start / whole, 1))
        return Tile(
            (left, row / 4 + 0.02, max(0, min(float(ref.number) / whole, 1 - left)), 0.21), ref, label, role, 0.25
        )

    own = float(parts[0].number)
    tiles = [
        bar(0, 0, joint, "H(X, Y)", Role.PLAIN),
        bar(1, 0, x, "H(X)", Role.EARLIER),
        bar(2, own, y, "H(Y)", Role.EMISSION),
        bar(3, 0, parts[0], "H(X | Y)", Role.EARLIER),
        bar(3, own, parts[1], "I", Role.TRANSITION),
        bar(3, float(x.number), parts[2], "H(Y | X)", Role.EMISSION),
    ]
    return Areas(
        tr("Bits as lengths"), tiles, note=tr("The mutual information I(X; Y) is where H(X) and H(Y) overlap.")
    )
