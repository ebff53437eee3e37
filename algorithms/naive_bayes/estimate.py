"""Training naive Bayes: p(c) = f(c) / N, and p(w | c) from the counts f(c, w), smoothed as in `ngrams/backoff.py`.

The class is the context of its words. Backing off leads to the frequency of a word in all classes together.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from algorithms.engines.arrays import Ints, logs
from algorithms.engines.backoff.counts import UNSEEN, Context, Counts
from algorithms.engines.backoff.estimator import Backoff, Smoothing
from algorithms.language import mark, tr
from algorithms.naive_bayes.model import NaiveBayes, Source
from algorithms.naive_bayes.selection import Selection
from algorithms.ngrams.backoff_names import Occurrence, Phrasing
from algorithms.ngrams.smoothing.estimator import Estimator
from algorithms.problems.messages import excerpt
from algorithms.problems.readers.corpora.texts import numbering
from algorithms.problems.readers.examples.examples import Example
from algorithms.progress import report
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref, ones
from algorithms.steps.formulas import sum_over
from algorithms.steps.lazy import Lazy
from algorithms.steps.loops import Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import END, Quantity, Role, Symbol, figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Phase, Run, Step
from algorithms.steps.tables import Entry, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

LIKELIHOOD = Symbol("likelihood", "p", Role.EMISSION)
PRIOR = Symbol("prior", "p", Role.TRANSITION)
PRIOR_PSEUDOCODE = Pseudocode(
    examples=mark("f(c) = how many examples have the class c"),
    all_examples=mark("N = Σ f(c) over all classes"),
    prior=mark("p(c) = f(c) / N"),
)
_EXAMPLES = figure("examples", "f")
_ALL_EXAMPLES = figure("all_examples", "N")
_QUOTED_LENGTH = 48


class Priors:
    """A class is as likely as it is frequent among the examples."""

    def __init__(self, counted: "Counted") -> None:
        self._counted = counted
        self._sizes: dict[str, int] = dict(zip(counted.classes, np.bincount(counted.gold).tolist(), strict=True))

    @recurrence(PRIOR)
    def prior(self, c: str) -> Expression:
        """p(c)."""
        return self.examples(c) / self.all_examples()

    @recurrence(_EXAMPLES)
    def examples(self, c: str) -> Expression:
        """f(c): how many examples have the class."""
        return ones(self._counted.examples_of(c))

    @recurrence(_ALL_EXAMPLES)
    def all_examples(self) -> Expression:
        """N."""
        return sum_over("c", self._counted.classes, self.examples)

    # The values are known exactly.

    @prior.kernel
    def _exact_prior(self, c: str) -> Fraction:
        return Fraction(self._sizes[c], len(self._counted.examples))

    @examples.kernel
    def _size_of_class(self, c: str) -> int:
        return self._sizes[c]

    @all_examples.kernel
    def _size_of_all(self) -> int:
        return len(self._counted.examples)

    def phase(self) -> Phase:
        """The counts, their total, and the priors."""
        examples = Steps(self.examples, _describe_examples)
        all_examples = Steps(self.all_examples, lambda step: Caption(mark("All the examples.")))
        prior = Steps(self.prior, _describe_prior)
        classes = self._counted.classes
        return phase(tr("priors"), [examples.over(classes), all_examples.at(), prior.over(classes)])


def _describe_examples(step: Step, c: str) -> Caption:
    return Caption(mark("The examples of {name}."), name=c)


def _describe_prior(step: Step, c: str) -> Caption:
    return Caption(mark("The prior of {name}: its share of the examples."), name=c)


class Counted:
    """Labelled texts as counts f(c, w). Words and classes are numbered in the order in which they first occur."""

    def __init__(self, examples: Sequence[Example], selection: Selection, has_end: bool) -> None:
        self.examples = examples
        self.selection = selection
        word_numbers = numbering()
        class_numbers = numbering()
        end = [END] if has_end else []
        codes: list[int] = []
        lengths = []
        task = tr("Counting")
        for done, example in enumerate(examples):
            report(task, done, len(examples))
            words = selection.words(example.text) + end
            codes += map(word_numbers.__getitem__, words)
            lengths.append(len(words))
        self.gold: Ints = np.array([class_numbers[example.label] for example in examples])
        """The class of each example."""
        self._word_of_token = np.array(codes, np.intp)
        self._example_of_token = np.repeat(np.arange(len(examples)), lengths)
        self.class_of_token = self.gold[self._example_of_token]
        self.words = list(word_numbers)
        self.classes = list(class_numbers)

    @cached_property
    def counts(self) -> Counts:
        return Counts([self.class_of_token], self._word_of_token, None, self.classes, self.words)

    def examples_of(self, c: str) -> Sequence[str]:
        """The examples of a class, each with its number."""
        numbers = np.flatnonzero(self.gold == self.counts.codes[c])
        return Lazy(len(numbers), lambda place: self._quoted(numbers[place]))

    def occurrences(self, context: Context, word: str) -> Sequence[Occurrence]:
        """The examples that have a word, among those of the class that is the context."""
        tokens = np.flatnonzero(self._word_of_token == self.counts.numbers.get(word, UNSEEN))
        tokens = tokens[self.class_of_token[tokens] == self.counts.codes.get(context[0], UNSEEN)]
        numbers, times = np.unique(self._example_of_token[tokens], return_counts=True)
        return Lazy(len(numbers), lambda place: Occurrence(self._quoted(numbers[place]), int(times[place])))

    def examples_with(self, c: str, words: Sequence[str]) -> list[int]:
        """The numbers of a class's examples that have any of the words, or of all its examples if there is no word."""
        is_listed = self.gold == self.counts.codes[c]
        if words:
            is_sought = np.zeros(len(self.words), dtype=bool)
            is_sought[[self.counts.numbers[word] for word in words]] = True
            examples = self._example_of_token[is_sought[self._word_of_token]]
            is_listed &= np.bincount(examples, minlength=len(self.gold)) > 0
        numbers: list[int] = np.flatnonzero(is_listed).tolist()
        return numbers

    def _quoted(self, number: int) -> str:
        return f"{number + 1}: {excerpt(self.examples[number].text, _QUOTED_LENGTH)}"


@dataclass(frozen=True)
class Training:
    """A trained model, with what its probabilities come from."""

    model: NaiveBayes
    priors: Priors | None
    """It is None if the priors were given, and not counted."""
    estimator: Estimator


def train(counted: Counted, smoothing: Smoothing, given_priors: Mapping[str, Fraction] | None = None) -> Training:
    backoff = Backoff(counted.counts, smoothing)
    estimator = Estimator(backoff, Phrasing(LIKELIHOOD, "w", _in_class, counted.occurrences))
    priors = None
    prior_run = None
    if given_priors is None:
        priors = Priors(counted)
        prior_refs = {c: priors.prior(c) for c in counted.classes}
        sheet = Sheet()
        sheet.include(priors.phase())
        prior_run = Worksheet(tr("Priors"), PRIOR_PSEUDOCODE, sheet)
    else:
        prior_refs = {c: Ref.exactly(PRIOR(c), given_priors[c]) for c in counted.classes}

    def explain(quantity: Quantity) -> Run | None:
        if prior_run is not None and prior_run.find(quantity) is not None:
            return prior_run
        return estimator.explain(quantity)

    cells: dict[Entry, Ref] = {((c,), "p"): ref for c, ref in prior_refs.items()}
    prior_table = replace(table_of(tr("Prior"), "", PRIOR.role, cells), is_list=True)
    model = NaiveBayes(
        priors=prior_refs,
        likelihood=lambda word, c: estimator.formulas.p((c,), word),
        numbers=counted.counts.numbers,
        logs=logs(backoff.distributions([(c,) for c in counted.classes])),
        selection=counted.selection,
        tables=[prior_table, estimator.table],
        explain=explain,
        source=Source(
            texts=Lazy(len(counted.examples), lambda number: counted.examples[number].text),
            sizes=np.bincount(counted.gold).tolist(),
            examples_with=counted.examples_with,
            frequency=lambda c, word: estimator.formulas.f((c,), word),
        ),
    )
    return Training(model, priors, estimator)


def _in_class(context: Context) -> Caption:
    """A context as it stands in a caption."""
    return Caption(mark("in {name}"), name=context[0]) if context else Caption(mark("in any class"))
