"""The picture of a treebank's training: neighbouring trees with the step's rule lit, and the counts beside them."""

from collections.abc import Callable, Sequence

from algorithms.engines.forest.rules import Rule
from algorithms.language import mark
from algorithms.pcfg.estimate import RelativeFrequencies
from algorithms.pcfg.scenes.annotated import annotated_labels
from algorithms.pcfg.scenes.trees import Drawn, LedgerLine, Mark, Section, TreeScene, probability_line, ratio_note
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import shown

_NEIGHBOURS = 4
_MOST_WORDS_TOGETHER = 24
_MOST_RULES = 7


class CountingPictures:
    """A tree is known by its place in the treebank, from 0."""

    def __init__(self, formulas: RelativeFrequencies) -> None:
        self._formulas = formulas
        self._grammar = formulas.grammar
        self._trees = formulas.trees

    def counting(self, rule: Rule, place: int, counted_here: Sequence[Rule]) -> TreeScene.Content:
        """The rule is counted in the tree at this place. The trees after it are still to come."""
        trees = []
        for other in self._neighbours(place):
            light = Mark.CURRENT if other == place else Mark.LIT
            trees.append(self._drawn(other, {rule: light}.get, is_ahead=other > place))
        beside = self._rules_beside(rule)
        others = [other for other in self._grammar.rules.rules[:_MOST_RULES] if other.left != rule.left]
        others = others[: _MOST_RULES - len(beside)]
        largest = max(self._grammar.counts[listed] for listed in beside + others)

        def section(title: Caption, rules: Sequence[Rule]) -> Section:
            lines = []
            for listed in rules:
                count = self._formulas.count(listed, place + 1 if listed in counted_here else place)
                if count.number:
                    share = float(count.number) / largest
                    lines.append(LedgerLine(self._text(listed), count, share, is_current=listed == rule))
            return Section(title, lines)

        ledger = [
            section(Caption(mark("Rules of {category}, counted so far"), category=rule.left), beside),
            section(Caption(mark("Some other rules")), others),
        ]
        return TreeScene.Content(trees, ledger=[section for section in ledger if section.lines])

    def dividing(self, category: str, rule: Rule | None) -> TreeScene.Content:
        """All nodes of the category are marked, and among them those that have the step's rule, if it has one."""

        def mark_of(used: Rule) -> Mark | None:
            if used == rule:
                return Mark.CURRENT
            return Mark.KIN if used.left == category else None

        chosen = rule or self._grammar.rules.with_left_side(category)[0]
        trees = [self._drawn(place, mark_of) for place in self._neighbours(self._formulas.trees_with[chosen][0])]
        total = self._grammar.total(category)
        whole = LedgerLine(category, total, 1, is_current=rule is None, mark=Mark.KIN)
        lines = []
        for listed in self._rules_beside(chosen):
            line = probability_line(self._text(listed), self._grammar.ref(listed), is_current=listed == rule)
            lines.append(line._replace(note=ratio_note(self._grammar.counts[listed], self._grammar.totals[category])))
        left_out = len(self._grammar.rules.of_category[category]) - len(lines)
        ledger = [
            Section(Caption(mark("Nodes in all trees")), [whole]),
            Section(Caption(mark("Their shares")), lines, left_out),
        ]
        return TreeScene.Content(trees, ledger=ledger)

    def _neighbours(self, place: int) -> Sequence[int]:
        """Return the trees that are shown together with one. A large tree stands alone."""
        first = place - place % _NEIGHBOURS
        block = range(first, min(first + _NEIGHBOURS, len(self._trees)))
        words = sum(len(self._trees[other].words) for other in block)
        return block if words <= _MOST_WORDS_TOGETHER else [place]

    def _drawn(self, place: int, mark_of: Callable[[Rule], Mark | None], is_ahead: bool = False) -> Drawn:
        tree = self._trees[place]
        title = Caption(mark("Tree {number} of {count}"), number=place + 1, count=len(self._trees))
        if is_ahead:
            return Drawn(tree, title, reached=0, faint_rest=True)
        marks = {node: light for node, rule in enumerate(tree.rules) if (light := mark_of(rule))}
        return Drawn(tree, title, marks, labels=annotated_labels(tree, self._grammar.rules.origins))

    def _rules_beside(self, rule: Rule) -> list[Rule]:
        """Return the most frequent rules of a rule's category, and the rule itself."""
        rules = self._grammar.rules
        frequent = [rules.rules[number] for number in rules.of_category[rule.left][:_MOST_RULES]]
        return frequent if rule in frequent else [*frequent[:-1], rule]

    def _text(self, rule: Rule) -> str:
        return shown(self._grammar.rules.text(rule))
