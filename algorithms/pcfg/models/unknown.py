"""Words that a treebank lacks. Each counts as seen once, and that one count is shared among the categories as the
treebank's rare words of the same shape and ending are:

    u(A → w) = p(A | shape and ending of w) / f(A)

The rules that were seen keep their relative frequencies, so a tree with such a word has a score, not a probability.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from algorithms.engines.backoff.counts import Context, Counts
from algorithms.engines.backoff.estimator import Backoff
from algorithms.engines.forest.rules import Rule, Word
from algorithms.language import mark, tr
from algorithms.ngrams.backoff_names import Occurrence, Phrasing
from algorithms.ngrams.smoothing.captions import BackoffSteps
from algorithms.ngrams.smoothing.phases import backoff_chain, key_of
from algorithms.ngrams.smoothing.pseudocode import INTERPOLATED_BACKOFF
from algorithms.pcfg.models.grammar import RULE, RuleSet
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.loops import Steps, phase
from algorithms.steps.quantities import Quantity, Role, Symbol, shown
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Label
from algorithms.steps.worksheets import nested_run

GUESS = Symbol("guess", "u", RULE.role)
_GIVEN_FORM = Symbol("lexical", "p", Role.EMISSION)
_ENDING_LENGTH = 3
_RARE_COUNT = 2
"""A word is rare if it was seen at most this often, or else if no word was seen less often."""
_PSEUDOCODE = INTERPOLATED_BACKOFF.with_lines(guess=mark("u(A → w) = p(A | shape, ending) / f(A)"))
_SHAPES = {
    "0": mark("with a digit"),
    "?": mark("with no letter"),
    "X": mark("with a capital"),
    "x-": mark("with a hyphen"),
    "x": mark("in lower case"),
}


class UnknownWords:
    """The guesses of one treebank grammar."""

    def __init__(
        self, rules: RuleSet, counts: Mapping[Rule, int], total: Callable[[str], Ref], rest: Callable[[], Run | None]
    ) -> None:
        """`total` is f(A), and `rest` gives the run that it comes from."""
        self._rules = rules
        self._total = total
        self._rest = rest
        self._rare = _rules_of_rare_words(rules, counts)
        by_context: Counter[tuple[Context, str]] = Counter()
        for rule, count in self._rare.items():
            by_context[_context(rule), rule.left] += count
        categories = list(dict.fromkeys(rule.left for rule in self._rare))
        self._backoff = Backoff(Counts.of(by_context, categories))
        phrasing = Phrasing(_GIVEN_FORM, "A", _phrase, self._occurrences, _label, prefix="rare_")
        self._backoff_steps = BackoffSteps(self._backoff, phrasing)
        self._p = self._backoff_steps.formulas.p
        self.steps = Steps(self.guess, _describe_guess)
        self.scores = lru_cache(maxsize=1024)(self._scores)

    @recurrence(GUESS)
    def guess(self, rule: Rule) -> Expression:
        """u(A → w): the score of a rule for a word that the treebank lacks."""
        return self._p(_context(rule), rule.left) / self._total(rule.left)

    @guess.kernel
    def _guess_in_scores(self, rule: Rule) -> float:
        return self.scores(rule.word or "")[rule]

    @guess.name
    def _name_of_guess(self, rule: Rule) -> Quantity:
        return GUESS(self._rules.text(rule), key=rule)

    @guess.read
    def _rule_of_guess(self, quantity: Quantity) -> tuple[Rule] | None:
        return (quantity.key,) if isinstance(quantity.key, Rule) else None

    def _scores(self, word: str) -> dict[Rule, float]:
        """u(A → w) for every category A that a rare word has."""
        shares = self._backoff.distributions([_context_of_word(word)])[0].tolist()
        return {
            Rule(category, (Word(word),)): share / float(self._total(category).number)
            for category, share in zip(self._backoff.outcomes, shares, strict=True)
        }

    def _occurrences(self, context: Context, category: str) -> Sequence[Occurrence]:
        """The rare words that have a shape, an ending and a category."""
        return [
            Occurrence(rule.word or "", count)
            for rule, count in self._rare.items()
            if rule.left == category and _context(rule) == context
        ]

    def chain(self, rule: Rule) -> Quantity:
        """The quantity that opens into the backoff chain of a guess."""
        return self._p.quantity(_context(rule), rule.left)

    def explains(self, quantity: Quantity) -> bool:
        """Whether a quantity is a guess, or one of the numbers that a guess is made from."""
        return quantity.symbol == GUESS or self._backoff_steps.step_of(quantity) is not None

    def explain(self, quantity: Quantity) -> Run | None:
        """The nested run that a quantity comes from."""
        if quantity.symbol == GUESS:
            rule = key_of(quantity)
            chain, scene = backoff_chain(self._backoff_steps, _context(rule), rule.left)
            phases = [chain, phase(tr("result"), self.steps.at(rule))]
            return nested_run(shown(quantity.arguments[0]), _PSEUDOCODE, phases, [scene], self.explain)
        step = self._backoff_steps.step_of(quantity)
        if step is None:
            rest = self._rest()
            return rest if rest and rest.find(quantity) is not None else None
        if quantity.symbol == _GIVEN_FORM:
            chain, scene = backoff_chain(self._backoff_steps, key_of(quantity), str(quantity.arguments[0]))
            return nested_run(tr("Rare words"), _PSEUDOCODE, [chain], [scene], self.explain)
        return nested_run(tr("Rare words"), _PSEUDOCODE, [phase(tr("result"), step)], [], self.explain)


def _describe_guess(step: Step, rule: Rule) -> Caption:
    template = mark("{word} is unknown. It counts as seen once, and {category} gets its share of that.")
    return Caption(template, word=rule.word or "", category=rule.left)


def _rules_of_rare_words(rules: RuleSet, counts: Mapping[Rule, int]) -> dict[Rule, int]:
    frequencies = {word: sum(counts[rules.rules[n]] for n in numbers) for word, numbers in rules.of_word.items()}
    limit = max(min(frequencies.values()), _RARE_COUNT)
    rare_words = {word for word, frequency in frequencies.items() if frequency <= limit}
    return {rule: count for rule, count in counts.items() if rule.word in rare_words}


def shape(word: str) -> str:
    """What a word looks like.

    >>> [shape(word) for word in ("1990s", "--", "Bonn", "so-called", "dog")]
    ['0', '?', 'X', 'x-', 'x']
    """
    if any(map(str.isdigit, word)):
        return "0"
    if not any(map(str.isalpha, word)):
        return "?"
    if word[0].isupper():
        return "X"
    return "x-" if "-" in word else "x"


def _context(rule: Rule) -> Context:
    return _context_of_word(rule.word or "")


def _context_of_word(word: str) -> Context:
    """The last letters of a word, and then its shape, which is the last to be dropped in backing off."""
    ending = word.lower().rjust(_ENDING_LENGTH, "_")[-_ENDING_LENGTH:]
    return (*ending, shape(word))


def _label(context: Context) -> Label:
    """A context in a formula, such as x…ing."""
    return (f"{context[-1]}…{''.join(context[:-1])}",) if context else ()


def _phrase(context: Context) -> Caption:
    """A context in a caption."""
    if not context:
        return Caption(mark("over all rare words"))
    ending = "".join(context[:-1])
    template = mark("for rare words {shape} in {ending}") if ending else mark("for rare words {shape}")
    return Caption(template, shape=Caption(_SHAPES[context[-1]]), ending="-" + ending)
