"""The pictures of information: entropy and waste as areas, overlapping entropies, a code tree."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

from algorithms.counting.distribution import Distribution, label_of
from algorithms.counting.information.units import BITS, Unit
from algorithms.counting.results import Figure
from algorithms.language import mark, tr
from algorithms.scenes.columns import Columns, ColumnsScene
from algorithms.scenes.pictures import SideBySide
from algorithms.scenes.shares import Block, Length, MeanScene, MeasuresScene
from algorithms.steps.calculation import number_of
from algorithms.steps.expressions import Ref
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Label


@dataclass(eq=False)
class Node:
    """A node of a code tree. A leaf is an outcome."""

    name: str
    ref: Ref
    children: Sequence["Node"] = ()
    """The first is reached by 0, and the second by 1."""
    code: str = ""
    length: Ref | None = None

    @property
    def probability(self) -> Fraction | Decimal:
        """It is exact where it can be, so that rounding breaks no tie."""
        return self.ref.exact or self.ref.number


@dataclass(frozen=True, eq=False)
class CodeScene(Scene):
    """A code tree that grows from its leaves."""

    nodes: Sequence[Node]
    """Each node comes after its children."""
    name = "tree"
    title = mark("Code tree")


def _draggable(*distributions: Distribution) -> Scene:
    """The typed probabilities as bars that can be pulled up and down."""
    outcomes = list(dict.fromkeys(x for p in distributions for x in p.outcomes))
    layers = [p.bars(outcomes) for p in distributions]
    if len(layers) == 1:
        layers = [replace(layers[0], label="")]
    ceiling = max(p.ceiling for p in distributions)
    chart = Columns(tr("Probabilities"), [label_of(x) for x in outcomes], layers, beside=True, ceiling=ceiling)
    return ColumnsScene("", "", lambda _: [chart], reveals_answers=False)


def entropy_area(
    p: Distribution, information: Mapping[Label, Ref], terms: Mapping[Label, Ref], entropy: Figure, perplexity: Ref
) -> Scene:
    """A block for each possible outcome, as wide as its probability and as high as its information."""
    blocks = [
        Block(x, p(x), float(ref.number), revealed_by=ref, height_ref=ref, area=terms[x])
        for x, ref in information.items()
    ]
    return MeanScene(tr("Width p times height I is area h"), blocks, [entropy], perplexity=perplexity)


def entropy_terms(p: Distribution, area: Scene, table: Scene | None, q: Distribution | None = None) -> Scene:
    """The entropy as an area, beside the probabilities: their `table` if there are two variables, or else bars."""
    beside = (table, 1.8) if table else (_draggable(p, q) if q else _draggable(p), 1.0)
    return SideBySide("terms", mark("Terms"), [beside, (area, 2.6)], asides=[table] if table else [])


def code_words(q: Distribution) -> dict[Label, str]:
    """A code in which the word for x has −log₂ q(x) bits. There is one only if these are whole numbers."""
    probabilities = {x: q.typed.probabilities[x] for x in q.possible}
    are_powers = all(p.numerator == 1 and p.denominator.bit_count() == 1 for p in probabilities.values())
    if not are_powers or sum(probabilities.values()) > 1:
        return {}
    words = {}
    left = Fraction(1)
    for x in sorted(probabilities, key=probabilities.__getitem__, reverse=True):
        left -= probabilities[x]
        length = probabilities[x].denominator.bit_length() - 1
        words[x] = f"{int(left / probabilities[x]):0{length}b}"[:length]
    return words


@dataclass(frozen=True, eq=False)
class WasteScene(Scene):
    """The area of D(p‖q), and from the `first_reverse_step` on that of D(q‖p)."""

    forward: MeanScene
    reverse: MeanScene
    first_reverse_step: int
    name = "waste"
    title = ""


def _wasted_blocks(
    true: Distribution, believed: Distribution, unit: Unit, waste: Mapping[Label, Ref], revealed_by: Ref
) -> list[Block]:
    """Blocks as wide as the true distribution and as high as the code for the believed one makes them."""
    words = code_words(believed) if unit is BITS else {}

    def information(ref: Ref) -> float:
        return float(number_of(unit.information(ref)))

    return [
        Block(
            x,
            true(x),
            information(believed(x)),
            revealed_by=revealed_by,
            code=words.get(x, ""),
            best_height=information(true(x)),
            waste=waste[x],
        )
        for x in true.possible
    ]


def wasted_area(
    p: Distribution,
    q: Distribution,
    unit: Unit,
    levels: Sequence[Figure],
    perplexity: Figure,
    waste: Mapping[Label, Ref],
) -> MeanScene:
    """The area of D(p‖q). The first of the `levels` is the cross-entropy."""
    _, cross_entropy = levels[0]
    blocks = _wasted_blocks(p, q, unit, waste, cross_entropy)
    has_code = any(block.code for block in blocks)
    heading = tr("Width p, height the code word for q") if has_code else tr("Width p, height the information under q")
    return MeanScene(heading, blocks, levels, figures=[perplexity])


def reverse_area(
    p: Distribution, q: Distribution, unit: Unit, waste: Mapping[Label, Ref], total: Ref, revealed_by: Ref
) -> MeanScene:
    """The area of D(q‖p). It has no lines, since the run computes neither H(q, p) nor H(q)."""
    blocks = _wasted_blocks(q, p, unit, waste, revealed_by)
    heading = tr("Width q, height the information under p")
    return MeanScene(heading, blocks, levels=[], figures=[(tr("wasted minus saved:"), total)])


def divergence(p: Distribution, q: Distribution, area: Scene, lengths: Callable[[int], Sequence[Length]]) -> Scene:
    """p beside q, the waste as an area, and the terms of a divergence as `lengths` on an axis of their own."""
    bars = _draggable(p, q)
    parts = [(bars, 1.0), (area, 2.1), (MeasuresScene(tr("The terms and their sum"), lengths), 1.0)]
    return SideBySide("divergence", mark("p and q"), parts, asides=[bars])


@dataclass(frozen=True, eq=False)
class OverlapScene(Scene):
    """The entropies as lengths on one scale, so that H(X) and H(Y) overlap by the mutual information."""

    joint: Ref
    h_x: Ref
    h_y: Ref
    h_x_given_y: Ref
    h_y_given_x: Ref
    mutual: Ref
    terms: Sequence[tuple[Ref, float]]
    """The PMI of each possible pair, and p(x, y) · PMI. These add up to the mutual information."""
    name = "lengths"
    title = ""


def tree_and_lengths(nodes: Sequence[Node], leaves: Sequence[Node], figures: Sequence[Figure]) -> Scene:
    """The code tree, beside the code words as blocks. The `figures` are the mean length, the entropy and the excess."""
    blocks = [
        Block([leaf.name], leaf.ref, len(leaf.code), revealed_by=leaf.length, height_ref=leaf.length, code=leaf.code)
        for leaf in leaves
        if leaf.length
    ]
    area = MeanScene(tr("Width p, height the code word"), blocks, levels=figures[:2], figures=figures[2:])
    return SideBySide(CodeScene.name, CodeScene.title, [(CodeScene(nodes), 1.2), (area, 1)], asides=[area])
