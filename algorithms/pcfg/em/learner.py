"""What the shared run of EM needs to know of a grammar."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from algorithms.engines.forest.rules import Rule
from algorithms.language import tr
from algorithms.learning.learner import Comparison, Paths, PosteriorKey, TrainingHistory
from algorithms.learning.scoring import F1
from algorithms.pcfg.em.em_run import GrammarIterationRun
from algorithms.pcfg.em.models import Models
from algorithms.pcfg.em.parse_scenes import training_scene
from algorithms.pcfg.em.parses import RivalParses
from algorithms.pcfg.em.scenes import Pictures
from algorithms.pcfg.em.training import GrammarTraining, methods
from algorithms.pcfg.em.weights_run import weights_run
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.inside_outside_run import InsideOutsideRun
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.problems.readers.symbols import input_text
from algorithms.scenes.plots import PlotScene
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run, Scene
from algorithms.steps.tables import Edits, Table


class GrammarLearner:
    """The `Learner` of a probabilistic grammar."""

    score_symbol = F1
    pictures_rivals = False

    def __init__(self, training: GrammarTraining) -> None:
        self.training = training
        self.score_title = tr("F₁ on dev")
        self._rules = training.rules
        self._models = Models(training, self.iteration)
        self._parses = RivalParses(self._models)
        self._iterations = lru_cache(maxsize=3)(self._make_iteration)
        self._forest_run = lru_cache(maxsize=4)(self._make_forest_run)

    def is_exact(self, model: int) -> bool:
        return self._models.is_exact(model)

    def iteration(self, model: int) -> Run:
        return self._iterations(model)

    def _make_iteration(self, model: int) -> Run:
        return GrammarIterationRun(self._models, self._forest_run, self._parses, model)

    def sentence_run(self, model: int, number: int) -> Run:
        return self._forest_run(model, number)

    def _make_forest_run(self, model: int | None, sentence: int) -> Run:
        title = tr("Sentence {number}", number=sentence + 1)
        if model is None:
            grammar = self.training.flat
            title += " " + tr("(every rule 1)")
        else:
            grammar = self._models.grammar(model)
        return InsideOutsideRun(Forest(grammar, self.training.sentences[sentence]), title)

    def sentence_total(self, number: int) -> Quantity:
        return self._models.root_inside(number)

    def evaluation(self, model: int) -> Run:
        return self.training.evaluation(self._models.grammar(model))

    def is_learnt(self, quantity: Quantity) -> bool:
        return quantity.symbol in (RULE, COUNT)

    def traces(self, quantity: Quantity) -> bool:
        return quantity.symbol == RULE

    def tables(self, model: int) -> Sequence[Table]:
        return (self._models.grammar(model).table,)

    def _probabilities(self, model: int) -> dict[Rule, float]:
        """The rules that a model allows, with their probabilities."""
        probabilities = self.training.history[model].parameters.tolist()
        return {rule: p for rule, p in zip(self._rules.rules, probabilities, strict=True) if p > 0}

    def problem(self, model: int) -> Edits:
        grammar = self._rules.keys({rule: repr(p) for rule, p in self._probabilities(model).items()})
        return {"kind": "pcfg", "algorithm": "viterbi", "input": input_text(self.training.sentences), **grammar}

    def model_json(self, model: int) -> dict[str, Any]:
        return {"rules": {self._rules.text(rule): p for rule, p in self._probabilities(model).items()}}

    def pictures(self, history: TrainingHistory, others: Sequence[TrainingHistory]) -> tuple[Paths, Sequence[Scene]]:
        pictures = Pictures(history, self._rules)
        return pictures.paths, pictures.scenes(others, list(methods().values()))

    def learnt_scenes(self, comparison: Comparison, curves: PlotScene) -> Sequence[Scene]:
        return (training_scene(comparison.played, self._models, self._parses, curves),)

    def posterior_run(self, key: PosteriorKey, parent: Run) -> Run | None:
        if key.sentence >= len(self.training.sentences):
            return None
        return weights_run(parent, self._parses, key.model, key.sentence, line="e_step")

    def posterior_name(self, quantity: Quantity) -> Quantity:
        return quantity
