"""The models and nested runs of one training. It outlives the runs that show the training while it grows."""

from functools import lru_cache

from algorithms.language import tr
from algorithms.pcfg.inside_outside import COUNT
from algorithms.pcfg.models.counted import TOTAL
from algorithms.pcfg.models.grammar import RULE
from algorithms.split_merge.engine.operations import Split
from algorithms.split_merge.iteration import IterationRun
from algorithms.split_merge.model import Cell, Model, Subsymbol
from algorithms.split_merge.split_merge import LOSS, MergeRun, SplitRun
from algorithms.split_merge.training import Move, Training
from algorithms.split_merge.tree_run import TreeRun
from algorithms.split_merge.updates import SmoothRun, StartRun, Update
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run

_RUNS = {
    Move.START: StartRun,
    Move.SPLIT: SplitRun,
    Move.EM: IterationRun,
    Move.MERGE: MergeRun,
    Move.SMOOTH: SmoothRun,
}


class TrainingLibrary:
    def __init__(self, training: Training) -> None:
        self.training = training
        self._models, self.update = lru_cache(maxsize=6)(self._model), lru_cache(maxsize=3)(self._update)
        self._tree_runs = lru_cache(maxsize=3)(self._tree_run)

    def model(self, number: int) -> Model:
        return self._models(number)

    def _model(self, number: int) -> Model:
        training = self.training
        counted = (str(number - 1),) if training.settings.place(number)[2] is Move.SMOOTH else None
        return Model(
            training.states[number].digest, lambda: training.grammar(number), (str(number),), self.explain, counted
        )

    def _update(self, number: int) -> Update:
        return _RUNS[self.training.settings.place(number)[2]](self, number)

    def tree_run(self, number: int, tree: int, split: Split | None = None) -> Run:
        return self._tree_runs(number, tree, split)

    def _tree_run(self, number: int, tree: int, split: Split | None) -> Run:
        return TreeRun(self.model(number), self.training.trees[tree], tr("Tree {number}", number=tree + 1), split)

    def explain(self, quantity: Quantity) -> Run | None:
        """A number of a refined grammar has that grammar's number as its index."""
        if quantity.symbol not in (RULE, COUNT, TOTAL, LOSS) or not isinstance(quantity.key, Cell | Subsymbol | Split):
            counting = self.training.coarse.counting if quantity.symbol in (COUNT, TOTAL) else None
            return counting or self.training.coarse.explain(quantity)
        return self.update(number) if (number := int(quantity.index[0])) < len(self.training.states) else None
