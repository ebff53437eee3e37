"""The training of naive Bayes as a run, which ends with the words that tell its classes apart."""

from typing import Any

import numpy as np

from algorithms.display.summaries import table_summary
from algorithms.language import mark, tr
from algorithms.learning.results import check_listed
from algorithms.naive_bayes.estimate import PRIOR_PSEUDOCODE, Training
from algorithms.progress import report
from algorithms.scenes.pictures import Entry, RankingScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, log2
from algorithms.steps.loops import Steps, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Quantity, figure, shown
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Cells, Run, Step, Summary
from algorithms.steps.worksheets import Aside, Sheet, Worksheet

_CLASSES_AS_CONTEXTS = Pseudocode(
    classes_as_contexts=mark("the context C of a word x is the class of its example"),
)
_TELLING_PSEUDOCODE = Pseudocode(
    telling_words=mark("for each class c, and each word w seen in it:"),
    rival=mark("  r = the other class with the largest p(w | r)"),
    telling=mark("  t(w) = log₂(p(w | c) / p(w | r))"),
    most_telling=mark("the most telling words have the largest t(w) above 0"),
)
_TELLING = figure("telling", "t")
_RANKED_WORDS = 30
_STEPPED_WORDS = 5
_SUMMARY_WORDS = 12
_TIE_DECIMALS = 10
_LARGEST_LEAD = 1e9
"""It stands in for an infinite lead, which cannot be rounded."""


class TellingWords:
    """For each class, the words that it makes likeliest compared with its strongest rival."""

    def __init__(self, training: Training) -> None:
        self._model = training.model
        self._engine = training.estimator.engine
        self.rivals: dict[str, dict[str, str]] = {}
        """For each class, its most telling words in order, each with the class that is its strongest rival there."""
        classes = self._model.classes
        if len(classes) > 1:
            for row, c in enumerate(classes):
                report(tr("telling words"), row, len(classes))
                self.rivals[c] = self._most_telling(row)

    @recurrence(_TELLING)
    def telling(self, subscript: tuple[str], w: str) -> Expression:
        """t(w): by how many bits a word speaks for a class."""
        (c,) = subscript
        return log2(self._model.likelihood(w, c) / self._model.likelihood(w, self.rivals[c][w]))

    def _most_telling(self, row: int) -> dict[str, str]:
        """Of words with the same lead, the more frequent comes first."""
        model = self._model
        context = (model.classes[row],)
        columns = self._engine.seen_columns(context)
        others = model.logs[:, columns]
        others[row] = -np.inf
        with np.errstate(invalid="ignore"):
            leads = model.logs[row, columns] - others.max(axis=0)
        rounded = leads.clip(-_LARGEST_LEAD, _LARGEST_LEAD).round(_TIE_DECIMALS)
        ranking = np.lexsort((-self._engine.seen_counts(context), -rounded))
        first_other = 1 if row == 0 else 0
        rivals = {}
        for place in ranking[:_RANKED_WORDS]:
            if leads[place] > 10.0**-_TIE_DECIMALS:
                has_rival = others[:, place].max() > -np.inf
                rival = int(others[:, place].argmax()) if has_rival else first_other
                rivals[self._engine.outcomes[columns[place]]] = model.classes[rival]
        return rivals


class EstimateRun(Worksheet):
    """The likelihoods, the priors, and the most telling words."""

    def __init__(self, training: Training) -> None:
        self._model = training.model
        self._estimator = training.estimator
        self._words = TellingWords(training)
        self._telling = Steps(self._words.telling, _describe_telling)
        stepped = [((c,), w) for c, words in self._words.rivals.items() for w in list(words)[:_STEPPED_WORDS]]
        sheet = Sheet()
        scenes = self._estimator.add_training(sheet)
        pseudocode = _CLASSES_AS_CONTEXTS.followed_by(self._estimator.steps.pseudocode)
        if training.priors is not None:
            sheet.include(training.priors.phase(), view="tables")
            pseudocode = pseudocode.followed_by(PRIOR_PSEUDOCODE)
        sheet.include(phase(tr("telling words"), self._telling.each(stepped)), view="rankings")
        if stepped:
            scenes.append(RankingScene(mark("Telling words"), [(c, self._ranking(c)) for c in self._words.rivals]))
        pseudocode = pseudocode.followed_by(_TELLING_PSEUDOCODE)
        super().__init__(tr("Training"), pseudocode, sheet, scenes, self._model.tables, self._make_summary())

    def _ranking(self, c: str) -> list[Entry]:
        count = self._estimator.formulas.f
        return [Entry((w,), count((c,), w), self._words.telling((c,), w)) for w in self._words.rivals[c]]

    def _make_summary(self) -> Summary:
        priors, likelihoods = self._model.tables
        tops: Cells = [[c + ":", " ".join(list(words)[:_SUMMARY_WORDS])] for c, words in self._words.rivals.items()]
        return [*table_summary(priors), *table_summary(likelihoods), Caption(mark("The most telling words:")), tops]

    def explain(self, quantity: Quantity) -> Run | None:
        if quantity.symbol == _TELLING:
            c = quantity.index[0]
            w = str(quantity.arguments[0])
            if w in self._words.rivals.get(c, ()):
                return Aside(self, tr("telling"), [self._telling((c,), w)])
        return self._estimator.explain(quantity)

    def result(self) -> dict[str, Any]:
        model = self._model
        check_listed(model.logs.size)
        likelihoods = {}
        for c, row in zip(model.classes, np.exp(model.logs).tolist(), strict=True):
            likelihoods[c] = {word: p for word, p in zip(model.numbers, row, strict=True) if p}
        return {
            "prior": {c: float(ref.number) for c, ref in model.priors.items()},
            "likelihoods": likelihoods,
            "telling": {c: list(words) for c, words in self._words.rivals.items()},
        }


def _describe_telling(step: Step, subscript: tuple[str], w: str) -> Caption:
    return Caption(mark("By so many bits, {word} speaks for {name}."), word=shown(w), name=subscript[0])
