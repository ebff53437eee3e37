"""What the shared run of EM needs to know of an HMM."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from algorithms.hmm.em.em_run import HmmIterationRun
from algorithms.hmm.em.expectations import name_in_trellis
from algorithms.hmm.em.learnt_scenes import LearntPictures
from algorithms.hmm.em.models import Models
from algorithms.hmm.em.scenes import Pictures
from algorithms.hmm.em.training import HmmTraining
from algorithms.hmm.evaluation.run import TaggerEvaluationRun
from algorithms.hmm.forward_backward_run import ForwardBackwardRun
from algorithms.hmm.symbols import TOTAL
from algorithms.hmm.trellis import Trellis
from algorithms.hmm.viterbi_run import ViterbiRun
from algorithms.language import tr
from algorithms.learning.learner import Comparison, Paths, PosteriorKey, TrainingHistory
from algorithms.learning.results import check_listed
from algorithms.learning.scoring import ACCURACY
from algorithms.problems.editing.table_edits import grid_text
from algorithms.problems.readers.symbols import input_text
from algorithms.scenes.plots import PlotScene
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits, Table

_WORDS_ACROSS = 12
"""With more words than this, the saved table of emissions has a row for each word, and not a column."""


class HmmLearner:
    """The `Learner` of a hidden Markov model."""

    score_symbol = ACCURACY
    pictures_rivals = True

    def __init__(self, training: HmmTraining) -> None:
        self.training = training
        self._models = Models(training, self.iteration)
        self._iterations = lru_cache(maxsize=3)(self._make_iteration)
        self._trellis_run = lru_cache(maxsize=8)(self._make_trellis_run)
        self._gold_trellis_run = lru_cache(maxsize=8)(self._make_gold_trellis_run)
        has_unnamed_states = training.gold is not None and training.gold.unnamed
        self.score_title = tr("Accuracy, many-to-one") if has_unnamed_states else tr("Accuracy")

    def is_exact(self, model: int) -> bool:
        return self._models.is_exact(model)

    def iteration(self, model: int) -> Run:
        return self._iterations(model)

    def _make_iteration(self, model: int) -> Run:
        return HmmIterationRun(self._models, self._trellis_run, model)

    def sentence_run(self, model: int, number: int) -> Run:
        return self._trellis_run(model, number, False)

    def _make_trellis_run(self, model: int, sentence: int, viterbi: bool) -> Run:
        return _run_on(self._models.trellis(model, sentence), sentence, viterbi)

    def sentence_total(self, number: int) -> Quantity:
        return TOTAL()

    def evaluation(self, model: int) -> Run:
        assert self.training.gold is not None
        # The model that is scored has no zeros; the one that was learnt stays in view.
        evaluation = self.training.gold.evaluation(lambda: self.training.history[model].parameters)
        return TaggerEvaluationRun(evaluation, shows_model=False)

    def is_learnt(self, quantity: Quantity) -> bool:
        families = self._models.families
        return any(quantity.symbol in (family.count, family.total, family.probability) for family in families)

    def traces(self, quantity: Quantity) -> bool:
        return any(quantity.symbol == family.probability for family in self._models.families)

    def tables(self, model: int) -> Sequence[Table]:
        return self._models.model(model).tables(())

    def pictures(self, history: TrainingHistory, others: Sequence[TrainingHistory]) -> tuple[Paths, Sequence[Scene]]:
        pictures = Pictures(history, self.training, self._models.families)
        return pictures.paths, pictures.scenes()

    def learnt_scenes(self, comparison: Comparison, curves: PlotScene) -> Sequence[Scene]:
        return LearntPictures(comparison, self.training, self._models.families).scenes(curves)

    def posterior_run(self, key: PosteriorKey, parent: Run) -> Run | None:
        gold = self.training.gold
        if key.is_gold:
            is_there = gold is not None and key.sentence < len(gold.test.words.sentences)
            return self._gold_trellis_run(key.model, key.sentence) if is_there else None
        is_there = key.sentence < len(self.training.sentences)
        return self._trellis_run(key.model, key.sentence, self.training.hard) if is_there else None

    def _make_gold_trellis_run(self, model: int, sentence: int) -> Run:
        gold = self.training.gold
        assert gold is not None
        trellis = Trellis(gold.model(self.training.history[model].parameters), gold.test.words.sentences[sentence])
        return _run_on(trellis, sentence, viterbi=self.training.hard)

    def posterior_name(self, quantity: Quantity) -> Quantity:
        return name_in_trellis(quantity)

    def problem(self, model: int) -> Edits:
        parameters = self.training.history[model].parameters
        transitions, _ = self._models.families
        words = [("_".join(word.split()),) for word in self.training.shape.words]
        tags = [(tag,) for tag in self.training.shape.tags]
        outcomes = [(tag,) for tag in transitions.outcomes]
        if len(words) <= _WORDS_ACROSS:
            emissions = grid_text(tags, words, parameters.emissions)
        else:
            emissions = grid_text(words, tags, parameters.emissions.T)
        return {
            "kind": "hmm",
            "algorithm": "viterbi",
            "input": input_text(self.training.sentences),
            "transitions": grid_text(transitions.givens, outcomes, transitions.matrix(parameters)),
            "emissions": emissions,
        }

    def model_json(self, model: int) -> dict[str, Any]:
        shape = self.training.shape
        parameters = self.training.history[model].parameters
        check_listed(sum(int(np.count_nonzero(array)) for array in parameters))
        emissions = {}
        for tag, row in zip(shape.tags, parameters.emissions, strict=True):
            emissions[tag] = {shape.words[word]: float(row[word]) for word in np.flatnonzero(row).tolist()}
        return {"transitions": self._models.model(model).transitions_json(), "emissions": emissions}


def _run_on(trellis: Trellis, sentence: int, viterbi: bool) -> Run:
    run = ViterbiRun(trellis) if viterbi else ForwardBackwardRun(trellis)
    run.title = tr("Sentence {number}", number=sentence + 1)
    return run
