"""Words that a treebank lacks. Each counts as seen once, and that one count is shared among the categories as the
treebank's rare words of the same shape and ending are:

    u(A → w) = p(A | shape and ending of w) / f(A)

The rules that were seen keep their relative frequencies, so a tree with such a word has a score, not a probability.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache

from algorithms.engines.backoff.counts import Context, Counts
from algorithms.engines.backoff.estimator import Backoff
from algorithms.engines.forest.rules import Rule, Word
from algorithms.language import mark, tr
from algorithms.ngrams import backoff as backoff_steps
from algorithms.ngrams.backoff_refs import Phrasing
from algorithms.ngrams.backoff_views import ShownBackoff
from algorithms.pcfg.models.grammar import RULE, RuleSet
from algorithms.steps.captions import Caption
from algorithms.steps.derivations import Explanation, Section
from algorithms.steps.expressions import Ref, ratio
from algorithms.steps.quantities import Quantity, Role, Symbol, shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Label

GUESS, _GIVEN_FORM = Symbol("guess", "u", RULE.role), Symbol("lexical", "p", Role.EMISSION)
_ENDING, _RARE = 3, 2
_PSEUDOCODE = (*backoff_steps.PSEUDOCODE, mark("u(A → w) = p(A | shape, ending) / f(A)"))
_SHAPES = {
    "0": mark("with a digit"),
    "?": mark("with no letter"),
    "X": mark("with a capital"),
    "x-": mark("with a hyphen"),
    "x": mark("in lower case"),
}


def shape(word: str) -> str:
    """The first of `_SHAPES` that fits.

    >>> [shape(word) for word in ("1990s", "--", "Bonn", "so-called", "dog")]
    ['0', '?', 'X', 'x-', 'x']
    """
    tests = (any(map(str.isdigit, word)), not any(map(str.isalpha, word)), word[0].isupper(), "-" in word, True)
    return next(name for name, fits in zip(_SHAPES, tests, strict=True) if fits)


def _context(word: str) -> Context:
    return (*word.lower().rjust(_ENDING, "_")[-_ENDING:], shape(word))


def _label(context: Context) -> Label:
    return (f"{context[-1]}…{''.join(context[:-1])}",) if context else ()


def _phrase(context: Context) -> Caption:
    if not context:
        return Caption(mark("over all rare words"))
    template = mark("for rare words {shape} in {ending}") if context[1:] else mark("for rare words {shape}")
    return Caption(template, shape=Caption(_SHAPES[context[-1]]), ending="-" + "".join(context[:-1]))


class UnknownWords:
    def __init__(
        self, rules: RuleSet, counts: Mapping[Rule, int], total: Callable[[str], Ref], rest: Callable[[], Run | None]
    ) -> None:
        """`total` is f(A), and `rest` the run that it comes from."""
        self._rules, self._total, self._rest = rules, total, rest
        seen = {word: sum(counts[rules.rules[n]] for n in numbers) for word, numbers in rules.of_word.items()}
        rare = max(min(seen.values()), _RARE)
        self._rare = {rule: count for rule, count in counts.items() if seen.get(rule.word or "", math.inf) <= rare}
        by_context: Counter[tuple[Context, str]] = Counter()
        for rule, count in self._rare.items():
            by_context[_context(rule.word or ""), rule.left] += count
        self._backoff = Backoff(Counts.of(by_context, list(dict.fromkeys(rule.left for rule in self._rare))))
        self._steps = ShownBackoff(self._backoff, Phrasing("rare_", _GIVEN_FORM, "A", _label, _phrase, self._places))
        self.scores = lru_cache(maxsize=1024)(self._scores)

    def _places(self, context: Context, category: str) -> Sequence[tuple[str, int]]:
        own = ((rule.word or "", count) for rule, count in self._rare.items() if rule.left == category)
        return [(word, count) for word, count in own if _context(word) == context]

    def _scores(self, word: str) -> dict[Rule, float]:
        shares = zip(self._backoff.outcomes, self._backoff.distributions([_context(word)])[0].tolist(), strict=True)
        return {Rule(left, (Word(word),)): share / float(self._total(left).number) for left, share in shares}

    def ref(self, rule: Rule) -> Ref:
        return Ref(GUESS(self._rules.text(rule), key=rule), Decimal(self.scores(rule.word or "")[rule]))

    def define(self, quantity: Quantity) -> Step:
        if not isinstance(rule := quantity.key, Rule):
            return self._steps.define(quantity)
        share = self._steps.probability(_context(word := rule.word or ""), rule.left)
        template = mark("{word} is unknown. It counts as seen once, and {category} gets its share of that.")
        caption = Caption(template, word=word, category=rule.left)
        expression, line = ratio(share, self._total(rule.left)), len(_PSEUDOCODE) - 1
        return Step(quantity, self.ref(rule).value, expression, caption, line)

    def explains(self, quantity: Quantity) -> bool:
        return quantity.symbol == GUESS or self._steps.defines(quantity)

    def chain(self, rule: Rule) -> Quantity:
        """What opens into a guess's backoff chain."""
        return self._steps.probability(_context(rule.word or ""), rule.left).quantity

    def explain(self, quantity: Quantity) -> Run | None:
        if not self.explains(quantity):
            return rest if (rest := self._rest()) and rest.find(quantity) is not None else None
        key, own = quantity.key, Section(tr("result"), [quantity.key], lambda _: [quantity])
        if isinstance(key, Rule):
            section, scene = self._steps.chain(_context(key.word or ""), key.left)
            return Explanation(shown(quantity.arguments[0]), _PSEUDOCODE, self, [section, own], [scene])
        if quantity.symbol == _GIVEN_FORM and isinstance(key, tuple):
            section, scene = self._steps.chain(key, str(quantity.arguments[0]))
            return Explanation(tr("Rare words"), _PSEUDOCODE, self, [section], [scene])
        return Explanation(tr("Rare words"), _PSEUDOCODE, self, [own], [])
