"""What is counted when parses are scored, and the measures that only parsers have.

Precision, recall and F are those of `learning/evaluation.py`, with labelled spans as the things that are counted.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from algorithms.engines.forest.rules import Tree
from algorithms.language import tr
from algorithms.learning.evaluation import WHOLE_TEST, Group, Measures, ScoredTest, share
from algorithms.learning.scoring import FN, FP, TP, rate
from algorithms.pcfg.evaluation.scoring import Comparison, Span, compare
from algorithms.pcfg.parser import Parser
from algorithms.steps.expressions import Expression, ones
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol, abridged, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Run

CROSSED = figure("crossed", "C")
CROSSING_PER_SENTENCE = figure("crossing", "CB")
EXACT_MATCH = rate("exact", "EX")
NO_CROSSING = rate("zero_crossing", "0CB")
TWO_CROSSING = rate("two_crossing", "2CB")
LENIENT_PRECISION = rate("lp2", "LP2")
LENIENT_RECALL = rate("lr2", "LR2")
SENTENCES_WITH = figure("those", "N")
LENIENT: Group = ("2",)
"""The subscript of a count that leaves out punctuation, and takes PRT for ADVP."""
_SENTENCES = figure("sentences", "N")
_WORDS_IN_HEADING = 7


class ParsingMeasures(Measures):
    """A condition is one of `EXACT_MATCH`, `NO_CROSSING` and `TWO_CROSSING`."""

    test: "ParsedTest"

    @recurrence(CROSSING_PER_SENTENCE)
    def crossing_per_sentence(self) -> Expression:
        """CB: the mean number of spans in a parse that cut into a gold span."""
        return share(self.count(CROSSED()), self.count(_SENTENCES()))

    @recurrence()
    def share_of_sentences(self, condition: Symbol) -> Expression:
        """EX, 0CB and 2CB: the share of the sentences that meet a condition."""
        return share(self.sentences_with(condition), self.count(_SENTENCES()))

    @recurrence(SENTENCES_WITH)
    def sentences_with(self, condition: Symbol) -> Expression:
        """The number of sentences that meet a condition."""
        return ones([self.test.heading(item) for item in self.test.sentences_with(condition)])

    @recurrence(LENIENT_PRECISION)
    def lenient_precision(self) -> Expression:
        """LP2: precision, on the lenient counts."""
        return self.precision.formula(self._lenient_counts)

    @recurrence(LENIENT_RECALL)
    def lenient_recall(self) -> Expression:
        """LR2: recall, on the lenient counts."""
        return self.recall.formula(self._lenient_counts)

    @property
    def _lenient_counts(self) -> Group:
        return WHOLE_TEST if self.test.lenient else LENIENT

    @sentences_with.kernel
    def _count_sentences(self, condition: Symbol) -> int:
        return len(self.test.sentences_with(condition))

    @share_of_sentences.name
    def _name_of_share(self, condition: Symbol) -> Quantity:
        return condition()

    @sentences_with.name
    def _name_of_sentences(self, condition: Symbol) -> Quantity:
        return SENTENCES_WITH(index=[condition.letter])


@dataclass(frozen=True)
class ParsedTest(ScoredTest):
    """Parses beside their gold trees."""

    gold: Sequence[Tree]
    parses: Sequence[Tree | None]
    """The parses of the first so many gold trees. A sentence with no parse has None."""
    parser: Parser | None = None
    """What made the parses, unless they were given."""
    lenient: bool = False
    """Whether all counts leave out punctuation, and take PRT for ADVP."""
    beta: Fraction = Fraction(1)
    tied: Collection[int] = ()
    """The sentences, from 0, whose parse is one of several equally good ones."""

    variable = "s"
    lists_every_item = True

    @classmethod
    def of(cls, gold: Sequence[Tree], parser: Parser, lenient: bool = False) -> "ParsedTest":
        """Parse the words of every gold tree."""
        parses = []
        tied = set()
        for item, tree in enumerate(gold):
            parses.append(parser.tree(tree.words))
            if is_tied(parser, tree.words):
                tied.add(item)
        return cls(gold, parses, parser, lenient, tied=tied)

    def __len__(self) -> int:
        return len(self.parses)

    @cached_property
    def _comparisons(self) -> dict[tuple[int, bool], Comparison]:
        return {}

    def comparison(self, item: int, group: Group = WHOLE_TEST) -> Comparison:
        """The spans of one sentence. They are compared when they are first asked for."""
        lenient = self.lenient or group == LENIENT
        if (item, lenient) not in self._comparisons:
            self._comparisons[item, lenient] = compare(self.gold[item], self.parses[item], lenient)
        return self._comparisons[item, lenient]

    def spans(self, counted: Quantity, item: int) -> list[Span]:
        """The spans of one sentence that count as TP, FP, FN or C."""
        comparison = self.comparison(item, counted.index)
        if counted.symbol == FN:
            return [comparison.gold[place] for place in sorted(comparison.missing)]
        if counted.symbol == TP:
            places = comparison.matched
        elif counted.symbol == FP:
            places = comparison.extra
        else:
            places = comparison.crossing
        return [comparison.parsed[place] for place in sorted(places)]

    def sentences_with(self, condition: Symbol) -> list[int]:
        """The sentences whose parse is an exact match, or has no crossing span, or has at most two."""
        items = range(len(self))
        if condition == EXACT_MATCH:
            return [item for item in items if self.comparison(item).is_exact]
        most = 2 if condition == TWO_CROSSING else 0
        return [item for item in items if len(self.comparison(item).crossing) <= most]

    def size(self, group: Group) -> Quantity:
        return _SENTENCES()

    def per_item(self, counted: Quantity) -> Sequence[int]:
        if counted.symbol == _SENTENCES:
            return [1] * len(self)
        return Lazy(len(self), lambda item: len(self.spans(counted, item)))

    def one_by_one(self, counted: Quantity, item: int) -> Expression:
        return ones([span.name for span in self.spans(counted, item)])

    def heading(self, item: int) -> str:
        return f"{item + 1}: {abridged(self.gold[item].words, _WORDS_IN_HEADING)}"

    def item_run(self, item: int) -> Run | None:
        if self.parser is None:
            return None
        return self.parser.run(self.gold[item].words, tr("Sentence {number}", number=item + 1))

    def parameter_run(self, quantity: Quantity) -> Run | None:
        return self.parser.explain(quantity) if self.parser else None


def is_tied(parser: Parser, words: Sequence[str]) -> bool:
    """Whether a sentence has several best parses."""
    return parser.ties(words) not in (0, 1)
