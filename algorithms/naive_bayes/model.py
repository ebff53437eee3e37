"""Naive Bayes: p(c, x) = p(c) · Π p(w | c), with the probabilities typed or estimated from labelled texts."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from algorithms.counting.probability.bayes import Likelihoods
from algorithms.display.typesetting import as_text
from algorithms.engines.arrays import Floats, Ints, log_sum, logs, tied_best
from algorithms.engines.backoff.counts import Context, Counts
from algorithms.engines.backoff.estimator import Backoff, Smoothing
from algorithms.language import mark, tr
from algorithms.ngrams.backoff_refs import Phrasing
from algorithms.ngrams.estimator import Estimator
from algorithms.problems.messages import excerpt
from algorithms.problems.readers.corpora.texts import numbering
from algorithms.problems.readers.examples.examples import Example, tokens_of
from algorithms.progress import report
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, Term, ones, ratio, total
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import END, Quantity, Role, Symbol
from algorithms.steps.runs import Run, Step
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.values import from_fraction, json_log, log_of
from algorithms.steps.worksheets import Sheet, Worksheet

LIKELIHOOD, PRIOR = Symbol("likelihood", "p", Role.EMISSION), Symbol("prior", "p", Role.TRANSITION)
_EXAMPLES, _ALL = Symbol("examples", "f", probability=False), Symbol("all_examples", "N", probability=False)


@dataclass(frozen=True)
class Selection:
    """Which words of a text count."""

    lowercase: bool = False
    targets: frozenset[str] = frozenset()
    """The ambiguous word. It is the same in every text, so it is left out."""
    window: int = 0
    stop_words: frozenset[str] = frozenset()

    def words(self, text: str, whole: Collection[str] = ()) -> list[str]:
        """A word of `whole` is not cut further."""
        text = text.lower() if self.lowercase else text
        tokens = (
            [token for chunk in text.split() for token in ([chunk] if chunk in whole else tokens_of(chunk))]
            if whole
            else tokens_of(text)
        )
        centres = [place for place, token in enumerate(tokens) if token.lower() in self.targets] if self.targets else []
        if self.window and centres:
            near = {place for centre in centres for place in range(centre - self.window, centre + self.window + 1)}
            tokens = [token for place, token in enumerate(tokens) if place in near]
        dropped = self.targets | self.stop_words
        return [token for token in tokens if token.lower() not in dropped] if dropped else tokens


@dataclass(frozen=True, eq=False)
class NaiveBayes:
    priors: Mapping[str, Ref]
    likelihood: Callable[[str, str], Ref]
    """Of a word, given a class."""
    numbers: Mapping[str, int]
    """The words that some class has seen."""
    logs: Floats
    """[class, word]"""
    selection: Selection
    tables: Sequence[Table]
    explain: Callable[[Quantity], Run | None] = lambda quantity: None
    typed: bool = False

    @cached_property
    def classes(self) -> list[str]:
        return list(self.priors)

    @cached_property
    def log_priors(self) -> Floats:
        return np.array([log_of(ref.number) for ref in self.priors.values()])

    def words(self, text: str) -> tuple[list[str], list[str]]:
        """Those that are used, with the end symbol; and those that no class has seen."""
        words = self.selection.words(text, self.numbers if self.typed else ())
        used = [word for word in words if word in self.numbers and word != END]
        return used + [END] * (END in self.numbers), list(
            dict.fromkeys(word for word in words if word not in self.numbers)
        )

    def scores(self, words: Sequence[str]) -> Floats:
        found: Floats = self.log_priors + self.logs[:, [self.numbers[word] for word in words]].sum(axis=1)
        return found

    def best_classes(self, text: str) -> NDArray[np.bool_]:
        """For each class, whether it is the best or tied with the best."""
        return tied_best(self.scores(self.words(text)[0]))

    def predict(self, text: str) -> int:
        """Of tied classes the first; −1 if the text is impossible in all."""
        best = self.best_classes(text)
        return int(best.argmax()) if best.any() else -1

    def reason(self, words: Sequence[str]) -> Caption | None:
        """Why a class has probability 0."""
        for name, own in zip(self.classes, self.logs[:, [self.numbers[word] for word in words]], strict=True):
            if np.isneginf(own).any():
                template = mark("p({word} | {name}) is 0, so {name} is ruled out, whatever else the text says.")
                return Caption(template, word=words[int(own.argmin())], name=name)
        return None

    def item(self, text: str) -> dict[str, Any]:
        words, unseen = self.words(text)
        scores, best, why = self.scores(words), self.predict(text), self.reason(words)
        return {
            "best": self.classes[best] if best >= 0 else None,
            "log_scores": dict(zip(self.classes, map(json_log, scores), strict=True)),
            "posteriors": dict(zip(self.classes, np.exp(scores - log_sum(scores)).tolist(), strict=True))
            if best >= 0
            else None,
            "unseen": unseen,
            **({"reason": as_text(why)} if why else {}),
        }


def from_tables(typed: Likelihoods, selection: Selection, end: bool) -> NaiveBayes:
    cells = [(typed.rows[name], word) for word in typed.typed.outcomes for name in typed.prior]
    values = np.array(
        [log_of(from_fraction(cell.value)) if (cell := typed.typed.cells.get(each)) else -np.inf for each in cells]
    )
    matrix = values.reshape(-1, len(typed.prior)).T
    numbers = {
        word: n for n, word in enumerate(typed.typed.outcomes) if matrix[:, n].max() > -np.inf and (end or word != END)
    }
    return NaiveBayes(typed.prior, typed.likelihood, numbers, matrix, selection, typed.tables, typed=True)


class Counted:
    """Labelled texts as counts f(c, w)."""

    def __init__(self, examples: Sequence[Example], selection: Selection, end: bool) -> None:
        self.examples, self.selection, words, classes, task = (
            examples,
            selection,
            numbering(),
            numbering(),
            tr("Counting"),
        )
        codes, sizes = list[int](), list[int]()
        for done, example in enumerate(examples):
            report(task, done, len(examples))
            own = selection.words(example.text) + [END] * end
            codes += map(words.__getitem__, own)
            sizes.append(len(own))
        self.gold: Ints = np.array([classes[example.label] for example in examples])
        self.codes, self.owners = np.array(codes, np.intp), np.repeat(np.arange(len(examples)), sizes)
        self.words, self.classes = list(words), list(classes)

    @cached_property
    def counts(self) -> Counts:
        return Counts([self.gold[self.owners]], self.codes, None, self.classes, self.words)

    def occurrences(self, context: Context, word: str) -> Sequence[tuple[str, int]]:
        owners = self.owners[self.codes == self.counts.numbers.get(word, -1)]
        found = list(Counter(owners[self.gold[owners] == self.counts.codes.get(context[0], -1)].tolist()).items())
        return Lazy(len(found), lambda i: (self.named(found[i][0]), found[i][1]))

    def named(self, number: int) -> str:
        return f"{number + 1}: {excerpt(self.examples[number].text, 48)}"

    def add_priors(self, sheet: Sheet, line: int) -> dict[str, Ref]:
        sheet.begin(tr("priors"), "tables")
        counts = {}
        for number, name in enumerate(self.classes):
            own = np.flatnonzero(self.gold == number).tolist()
            ref = counts[name] = Ref.exactly(_EXAMPLES(name), len(own))
            over = ones(Lazy(len(own), partial(lambda own, n: self.named(own[n]), own)))
            sheet.add(Step(ref.quantity, ref.value, over, Caption(mark("The examples of {name}."), name=name), line))
        over = total("c", Ref(_EXAMPLES("c")), [Term(name, ref) for name, ref in counts.items()])
        whole = sheet.let(_ALL(), over, Caption(mark("All the examples.")), line)
        template = mark("The prior of {name}: its share of the examples.")
        return {
            name: sheet.let(PRIOR(name), ratio(ref, whole), Caption(template, name=name), line)
            for name, ref in counts.items()
        }


def _phrase(context: Context) -> Caption:
    return Caption(mark("in {name}"), name=context[0]) if context else Caption(mark("in any class"))


def trained(counted: Counted, smoothing: Smoothing) -> tuple[NaiveBayes, Estimator]:
    backoff = Backoff(counted.counts, smoothing)
    steps = Estimator(backoff, Phrasing("", LIKELIHOOD, "w", lambda context: context, _phrase, counted.occurrences))
    priors = counted.add_priors(sheet := Sheet(), 0)
    prior_run = Worksheet(tr("Priors"), [mark("p(c) = f(c) / N")], sheet)
    cells: dict[Entry, Ref] = {((name,), "p"): ref for name, ref in priors.items()}
    tables = [replace(table_of(tr("Prior"), "", PRIOR.role, cells), is_list=True), steps.table]

    def explain(quantity: Quantity) -> Run | None:
        return prior_run if prior_run.find(quantity) is not None else steps.explain(quantity)

    matrix = logs(backoff.distributions([(name,) for name in counted.classes]))
    model = NaiveBayes(
        priors,
        lambda word, name: steps.probability((name,), word),
        counted.counts.numbers,
        matrix,
        counted.selection,
        tables,
        explain,
    )
    return model, steps
