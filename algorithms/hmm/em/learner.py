"""What the shared run of EM needs to know of an HMM."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from algorithms.hmm.em.em import Explanations
from algorithms.hmm.em.scenes import Pictures
from algorithms.hmm.em.training import HmmTraining
from algorithms.hmm.evaluation.evaluation import EvaluationRun
from algorithms.hmm.symbols import TOTAL
from algorithms.language import tr
from algorithms.learning.curves import Paths, TrainingHistory
from algorithms.learning.results import check_listed
from algorithms.learning.scoring import ACCURACY
from algorithms.problems.editing.table_edits import grid_text
from algorithms.problems.readers.symbols import input_text
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits, Table

_WORDS_ACROSS = 12


class HmmLearner:
    def __init__(self, training: HmmTraining) -> None:
        self.training, self._explanations = training, Explanations(training)
        unnamed = training.gold and training.gold.unnamed
        self.score_symbol = ACCURACY
        self.score_title = tr("Accuracy, many-to-one") if unnamed else tr("Accuracy")

    def sentence_total(self, number: int) -> Quantity:
        return TOTAL()

    def is_exact(self, done: int) -> bool:
        return self._explanations.is_exact(done)

    def iteration(self, done: int) -> Run:
        return self._explanations.iteration(done)

    def sentence_run(self, done: int, number: int) -> Run:
        return self._explanations.trellis(done, number, False)

    def evaluation(self, done: int) -> Run:
        assert self.training.gold is not None
        # The model that is scored has no zeros; the one that was learnt stays in view.
        evaluation = self.training.gold.evaluation(lambda: self.training.history[done].parameters)
        return EvaluationRun(evaluation, shows_model=False)

    def is_learnt(self, quantity: Quantity) -> bool:
        return any(family.entry(quantity) for family in self._explanations.families)

    def traces(self, quantity: Quantity) -> bool:
        return any(quantity.symbol == family.probability for family in self._explanations.families)

    def tables(self, done: int) -> Sequence[Table]:
        return self._explanations.model(done).tables(())

    def pictures(self, course: TrainingHistory, others: Sequence[TrainingHistory]) -> tuple[Paths, Sequence[Scene]]:
        pictures = Pictures(course, self._explanations)
        return pictures.paths, pictures.scenes()

    def problem(self, done: int) -> Edits:
        shape, parameters = self.training.shape, self.training.history[done].parameters
        transitions = self._explanations.families[0]
        words, tags = [("_".join(word.split()),) for word in shape.words], [(tag,) for tag in shape.tags]
        outcomes = [(tag,) for tag in transitions.outcomes]
        return {
            "kind": "hmm",
            "algorithm": "viterbi",
            "input": input_text(self.training.sentences),
            "transitions": grid_text(transitions.givens, outcomes, parameters.transitions[list(transitions.rows)]),
            "emissions": grid_text(tags, words, parameters.emissions)
            if len(words) <= _WORDS_ACROSS
            else grid_text(words, tags, parameters.emissions.T),
        }

    def model_json(self, done: int) -> dict[str, Any]:
        shape, emissions = self.training.shape, self.training.history[done].parameters.emissions
        check_listed(sum(int(np.count_nonzero(each)) for each in self.training.history[done].parameters))
        return {
            "transitions": self._explanations.model(done).transitions_json(),
            "emissions": {
                tag: {shape.words[word]: float(row[word]) for word in np.flatnonzero(row).tolist()}
                for tag, row in zip(shape.tags, emissions, strict=True)
            },
        }
