"""An optimal prefix code, built by joining the two least probable nodes again and again (Huffman)."""

import heapq
from collections.abc import Sequence
from dataclasses import dataclass

from algorithms.counting.distribution import Distribution, name_of, solution
from algorithms.counting.information.entropy import ENTROPY, entropy_of
from algorithms.language import mark, tr
from algorithms.problems.messages import Notice
from algorithms.problems.problem import Problem
from algorithms.scenes.pictures import with_figures
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, minus, ones, plus, product
from algorithms.steps.quantities import Role, Symbol
from algorithms.steps.runs import Cells, Scene, Solution, Summary
from algorithms.steps.worksheets import Sheet, Worksheet

PSEUDOCODE = (
    mark("while there is more than one node:"),
    mark("  join the two least probable, by 0 and 1"),
    mark("the code of x is the way from the root to x"),
    mark("L = Σ p(x) · ℓ(x)"),
    mark("compare L with the entropy H"),
)
_NODE, _LENGTH = Symbol("node", "p"), Symbol("length", "ℓ", Role.EMISSION, False)
_MEAN, _EXCESS = Symbol("mean_length", "L", probability=False), Symbol("excess", "L − H", probability=False)


@dataclass(eq=False)
class Node:
    name: str
    ref: Ref
    children: Sequence["Node"] = ()
    """Reached by 0 and by 1."""
    code: str = ""
    length: Ref | None = None


@dataclass(frozen=True, eq=False)
class CodeScene(Scene):
    nodes: Sequence[Node]
    """Each after its children."""
    name = "tree"
    title = mark("Code tree")


def _joined(sheet: Sheet, leaves: Sequence[Node]) -> list[Node]:
    """Among equals a leaf goes first, and of leaves the later one, which keeps the tree low and in typed order."""
    nodes = list(reversed(leaves))
    heap = [(node.ref.exact or node.ref.number, place) for place, node in enumerate(nodes)]
    heapq.heapify(heap)
    while len(heap) > 1:
        low, high = (nodes[heapq.heappop(heap)[1]] for _ in range(2))
        name = f"n{len(nodes) - len(leaves) + 1}"
        template = mark("{low} and {high} are the least probable nodes left. They become the two branches of {name}.")
        caption = Caption(template, low=low.name, high=high.name, name=name)
        if heap and (passed_over := nodes[heap[0][1]]).ref.value == high.ref.value:
            tie = mark("{other} is tied with {high}. Taking it would give another code with the same mean length.")
            caption = Caption.joined(caption, Caption(tie, other=passed_over.name, high=high.name))
        ref = sheet.let(_NODE(name), plus(low.ref, high.ref), caption, 1)
        heapq.heappush(heap, (ref.exact or ref.number, len(nodes)))
        # The more probable branch gets the 1; of equals, the leaf.
        swap = low.ref.value == high.ref.value and bool(high.children) and not low.children
        nodes.append(Node(name, ref, (high, low) if swap else (low, high)))
    for node in reversed(nodes):
        for bit, child in enumerate(node.children):
            child.code = f"{node.code}{bit}"
    return nodes


def code(problem: Problem, notices: list[Notice]) -> Solution:
    p, sheet = Distribution(problem, "p", notices), Sheet()
    leaves = {each: Node(name_of(each), p.ref(each)) for each in p.outcomes if p.ref(each).value}
    sheet.begin(tr("join"))
    nodes, terms = _joined(sheet, list(leaves.values())), {}
    sheet.begin(tr("code words"))
    for outcome, leaf in leaves.items():
        template = mark("The way from the root to {x} spells {code}. No other code word begins like that.")
        caption = Caption(
            template if leaf.code else mark("{x} is certain, so it needs no bits at all."), x=leaf.name, code=leaf.code
        )
        leaf.length = sheet.let(_LENGTH(*outcome), ones([tr("bit {bit}", bit=bit) for bit in leaf.code]), caption, 2)
        terms[outcome] = product(leaf.ref, leaf.length)
    sheet.begin(tr("mean length"))
    over = p.sum_over(product(p.ref(p.letters), Ref(_LENGTH(*p.letters))), terms)
    mean = sheet.let(
        _MEAN(), over, Caption(mark("The mean length of a code word. No prefix code has a shorter one.")), 3
    )
    over_p = entropy_of(",".join(p.letters), p.ref(p.letters), {leaf.name: leaf.ref for leaf in leaves.values()})
    bound = sheet.let(ENTROPY("p"), over_p, Caption(mark("The entropy is the bound below which no code can go.")), 4)
    caption = Caption(
        mark("What it costs that a code word has a whole number of bits: 0 if all probabilities are powers of ½.")
    )
    excess = sheet.let(_EXCESS(), minus(mean, bound), caption, 4)
    figures = [(tr("mean length"), mean), (tr("entropy"), bound), (tr("excess"), excess)]
    words: Cells = [[leaf.name, leaf.ref.number, leaf.code] for leaf in leaves.values()]
    summary: Summary = [words, *(Caption("{word}: {value}", word=word, value=ref) for word, ref in figures)]
    run = Worksheet(tr("Code"), PSEUDOCODE, sheet, [with_figures(CodeScene(nodes), figures)], [p.table()], summary)
    result = {
        "code": {leaf.name: leaf.code for leaf in leaves.values()},
        "mean_length": float(mean.number),
        "entropy": float(bound.number),
    }
    return solution(run, result, tr("Change a probability in the table, and the tree is built again."), p)
