"""An optimal prefix code, built by joining the two least probable nodes again and again (Huffman)."""

import heapq
from collections.abc import Mapping, Sequence
from typing import Any

from algorithms.counting.distribution import Distribution, name_of
from algorithms.counting.information.entropy import ENTROPY
from algorithms.counting.information.scenes import Node, tree_and_lengths
from algorithms.counting.results import labelled
from algorithms.language import mark, tr
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import bits, ones
from algorithms.steps.formulas import Variable
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Role, Symbol, figure
from algorithms.steps.runs import Cells, Summary
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import Family, Sheet, Worksheet

_NODE = Symbol("node", "p")
_LENGTH = figure("length", "ℓ", Role.EMISSION)
_MEAN_LENGTH = figure("mean_length", "L")
_EXCESS = figure("excess", "R")


def build_tree(sheet: Sheet, leaves: Sequence[Node]) -> list[Node]:
    """All the nodes of the code tree, each after its children.

    Among equals a leaf is taken first, and of leaves the later one. That keeps the tree low and in typed order.
    """
    nodes = list(reversed(leaves))
    heap = [(node.probability, place) for place, node in enumerate(nodes)]
    heapq.heapify(heap)
    while len(heap) > 1:
        low = nodes[heapq.heappop(heap)[1]]
        high = nodes[heapq.heappop(heap)[1]]
        next_best = nodes[heap[0][1]] if heap else None
        name = f"n{len(nodes) - len(leaves) + 1}"
        joined = sheet.let(_NODE(name), low.ref + high.ref, _describe_join(name, low, high, next_best))
        nodes.append(Node(name, joined, _branches(low, high)))
        heapq.heappush(heap, (nodes[-1].probability, len(nodes) - 1))
    for node in reversed(nodes):
        for bit, child in enumerate(node.children):
            child.code = f"{node.code}{bit}"
    return nodes


def _branches(low: Node, high: Node) -> tuple[Node, Node]:
    """The children for 0 and for 1. The more probable one gets the 1, and of equals the leaf does."""
    if low.ref.value == high.ref.value and high.children and not low.children:
        return high, low
    return low, high


PSEUDOCODE = Pseudocode(
    start=mark("make a node for each outcome x with p(x) > 0"),
    loop=mark("while more than one node has no parent:"),
    take=mark("  take the two least probable of them, a and b"),
    node=mark("  give them a parent n, with p(n) = p(a) + p(b)"),
    bits=mark("  label its two branches 0 and 1"),
    code=mark("the code word of x is the way from the root to x"),
    length=mark("ℓ(x) is the number of its bits"),
    mean_length=mark("L = Σ p(x) · ℓ(x)"),
    compare=mark("excess R = L − H, with H = Σ p(x) · (−log₂ p(x))"),
)


class CodeRun(Worksheet):
    """The code tree, the code words, and their mean length beside the entropy."""

    def __init__(self, p: Distribution) -> None:
        sheet = Sheet()
        leaves = {x: Node(name_of(x), p(x)) for x in p.possible}
        self._leaves = list(leaves.values())
        sheet.begin(tr("join"))
        nodes = build_tree(sheet, self._leaves)
        length = _add_lengths(sheet, leaves, root=nodes[-1])

        sheet.begin(tr("mean length"))
        mean = p.sum(p.possible, lambda x: p(x) * length(x))
        self._mean = sheet.let(_MEAN_LENGTH(), mean, Caption(_ABOUT_MEAN))
        entropy = p.sum(p.possible, lambda x: p(x) * bits(p(x)))
        self._entropy = sheet.let(ENTROPY(Variable("p")), entropy, Caption(_ABOUT_ENTROPY), line="compare")
        excess = sheet.let(_EXCESS(), self._mean - self._entropy, Caption(_ABOUT_EXCESS), line="compare")

        figures = [(tr("mean length"), self._mean), (tr("entropy"), self._entropy), (tr("excess"), excess)]
        code_words: Cells = [[leaf.name, leaf.ref.number, leaf.code] for leaf in self._leaves]
        summary: Summary = [code_words, *labelled(figures)]
        scene = tree_and_lengths(nodes, self._leaves, figures)
        super().__init__(tr("Code"), PSEUDOCODE, sheet, [scene], [p.table()], summary)

    def result(self) -> dict[str, Any]:
        return {
            "code": {leaf.name: leaf.code for leaf in self._leaves},
            "mean_length": float(self._mean.number),
            "entropy": float(self._entropy.number),
        }


def _add_lengths(sheet: Sheet, leaves: Mapping[Label, Node], root: Node) -> Family[Label]:
    """ℓ(x): the number of bits in the code word of each outcome."""
    sheet.begin(tr("code words"))
    length = Family[Label](sheet, lambda x: _LENGTH(*x))
    for x, leaf in leaves.items():
        leaf.length = length.let(x, ones(_way_down(root, leaf.code)), _describe_code_word(leaf))
    return length


def _way_down(root: Node, code: str) -> list[str]:
    """Name the branches that spell a code word."""
    branches = []
    node = root
    for bit in code:
        child = node.children[int(bit)]
        branches.append(f"{node.name} → {child.name}: {bit}")
        node = child
    return branches


_ABOUT_MEAN = mark("The mean length of a code word. No prefix code has a shorter one.")
_ABOUT_ENTROPY = mark("The entropy is the bound below which no code can go.")
_ABOUT_EXCESS = mark(
    "What it costs that a code word has a whole number of bits: 0 if all probabilities are powers of ½."
)


def _describe_join(name: str, low: Node, high: Node, next_best: Node | None) -> Caption:
    template = mark("{low} and {high} are the least probable nodes left. They become the two branches of {name}.")
    caption = Caption(template, low=low.name, high=high.name, name=name)
    if next_best is None or next_best.ref.value != high.ref.value:
        return caption
    tie = mark("{other} is tied with {high}. Taking it would give another code with the same mean length.")
    return Caption.joined(caption, Caption(tie, other=next_best.name, high=high.name))


def _describe_code_word(leaf: Node) -> Caption:
    if leaf.code:
        template = mark("The way from the root to {x} spells {code}. No other code word begins like that.")
    else:
        template = mark("{x} is certain, so it needs no bits at all.")
    return Caption(template, x=leaf.name, code=leaf.code)
