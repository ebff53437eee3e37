"""Inside and outside over subsymbols. The nodes are given, by a tree or a pruned chart, and their subsymbols hidden."""

from dataclasses import replace

from algorithms.language import mark
from algorithms.pcfg.forest.symbols import ALPHA, BETA, GAMMA
from algorithms.split_merge.engine.best import WORD
from algorithms.split_merge.graphs import MOTHER, Application, Graph, Node, any_application
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Expression, Ref
from algorithms.steps.formulas import Values, product_of, sum_over
from algorithms.steps.loops import Steps
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, Symbol, abridged
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Step


class InsideOutside:
    """A node A/x is the category A over some words, with its subsymbol x."""

    @recurrence(ALPHA)
    def alpha(self, node: Node) -> Expression:
        """α(A/x) = Σ p(A/x → B/y C/z) · α(B/y) · α(C/z), over the rules below and the subsymbols y and z."""
        return sum_over("", self._below(node), lambda use: self.p(use) * product_of(use.daughters, self.alpha))

    @recurrence(BETA)
    def beta(self, node: Node) -> Expression:
        """β(B/y) = Σ β(A/x) · p(A/x → B/y C/z) · α(C/z), over the rules above and the subsymbols x and z."""
        if node.item == self.graph.root.item:
            return Constant(1)
        return sum_over(
            "", self._above(node), lambda use: self.beta(use.mother) * self.p(use) * product_of(use.sisters, self.alpha)
        )

    @recurrence(GAMMA)
    def gamma(self, node: Node) -> Expression:
        """γ: the probability that the node has this subsymbol."""
        return self.alpha(node) * self.beta(node) / self.total()

    def posterior(self, use: Application, p: Expression) -> Expression:
        """The probability that a rule of subsymbols is applied at one place, given the rule's own probability p."""
        return self.beta(use.mother) * p * product_of(use.daughters, self.alpha) / self.total()

    def total(self) -> Ref:
        """α of the root: the probability of the tree, or of the sentence."""
        return self.alpha(self.graph.root)

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.p = graph.probability

    def _below(self, node: Node) -> Values[Application]:
        general = any_application("A/x", f"{self.graph.name(node)} → B/y C/z", daughters=["B/y", "C/z"])
        return self.graph.applications([(link, MOTHER) for link in self.graph.below(node.item)], general, node.row)

    def _above(self, node: Node) -> Values[Application]:
        general = any_application("A/x", f"A/x → … {self.graph.name(node)} …", daughters=["C/z"])
        return self.graph.applications(self.graph.above(node.item), general, node.row)

    # The values come from the engine, which does all the subsymbols of a node at once.

    @alpha.kernel
    def _alpha_in_graph(self, node: Node) -> Ref:
        return self.graph.ref(ALPHA, node)

    @beta.kernel
    def _beta_in_graph(self, node: Node) -> Ref:
        return self.graph.ref(BETA, node)

    @gamma.kernel
    def _gamma_in_graph(self, node: Node) -> Ref:
        return self.graph.ref(GAMMA, node)

    @alpha.name
    def _name_of_alpha(self, node: Node) -> Quantity:
        return self.graph.quantity(ALPHA, node)

    @beta.name
    def _name_of_beta(self, node: Node) -> Quantity:
        return self.graph.quantity(BETA, node)

    @gamma.name
    def _name_of_gamma(self, node: Node) -> Quantity:
        return self.graph.quantity(GAMMA, node)

    @alpha.read
    @beta.read
    @gamma.read
    def _node_of(self, quantity: Quantity) -> tuple[Node] | None:
        return (quantity.key,) if isinstance(quantity.key, Node) else None


PSEUDOCODE = Pseudocode(
    bottom_up=mark("for each node A bottom-up, and its subsymbols x:"),
    alpha=mark("  ‹α›(A/x) = Σ p(A/x → B/y C/z) · ‹α›(B/y) · ‹α›(C/z)"),
    word=mark("  over a word w: ‹α›(A/x) = p(A/x → w)"),
    top_down=mark("for each node B top-down, from ‹β›(root) = 1:"),
    beta=mark("  ‹β›(B/y) = Σ ‹β›(A/x) · p(A/x → B/y C/z) · ‹α›(C/z)"),
    gamma=mark("γ(A/x) = ‹α›(A/x) · ‹β›(A/x) / ‹α›(root)"),
)
_WORDS_IN_CAPTION = 6


def node_steps(formulas: InsideOutside) -> dict[Symbol, Steps[Node]]:
    """The steps of α, β and γ, with their captions."""
    graph = formulas.graph

    def caption(template: str, node: Node) -> Caption:
        words = graph.words[node.item.start : node.item.end]
        return Caption(template, name=graph.name(node), words=abridged(words, _WORDS_IN_CAPTION))

    def describe_alpha(step: Step, node: Node) -> Caption | Step:
        if all(link.rule == WORD for link in graph.below(node.item)):
            just_the_word = caption(mark("Inside {name} over {words} is just the word."), node)
            return replace(step, caption=just_the_word, line="word")
        template = mark("Inside {name} over {words}: its daughters may have any subsymbols, so all are added up.")
        return caption(template, node)

    def describe_beta(step: Step, node: Node) -> Caption | Step:
        if node.item == graph.root.item:
            return replace(step, caption=caption(mark("Nothing lies outside {name}."), node), line="top_down")
        return caption(mark("Outside {name} over {words}: its mother and its sister may have any subsymbols."), node)

    def describe_gamma(step: Step, node: Node) -> Caption:
        return caption(mark("How probable it is that the node over {words} is {name}."), node)

    return {
        ALPHA: Steps(formulas.alpha, describe_alpha),
        BETA: Steps(formulas.beta, describe_beta),
        GAMMA: Steps(formulas.gamma, describe_gamma),
    }
