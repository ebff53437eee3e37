"""The models and nested runs of one training. They outlive the runs that show the training while it grows."""

from collections.abc import Callable
from functools import lru_cache

from algorithms.language import tr
from algorithms.learning.examples import Examples
from algorithms.pcfg.models.counted import TOTAL
from algorithms.pcfg.models.grammar import COUNT, RULE
from algorithms.split_merge.em_run import SubsymbolIterationRun
from algorithms.split_merge.engine.operations import Split
from algorithms.split_merge.model import Cell, Library, Model, Subsymbol
from algorithms.split_merge.resizing import LOSS
from algorithms.split_merge.resizing_run import MergeRun, SplitRun
from algorithms.split_merge.training import Move, Training
from algorithms.split_merge.tree_run import TreeRun
from algorithms.split_merge.update_run import SmoothRun, StartRun
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Run

TREE = Symbol("tree", "p")
_RUNS: dict[Move, Callable[[Library, int], Run]] = {
    Move.START: StartRun,
    Move.SPLIT: SplitRun,
    Move.EM: SubsymbolIterationRun,
    Move.MERGE: MergeRun,
    Move.SMOOTH: SmoothRun,
}


class TrainingLibrary:
    """The `Library` of a training. It remembers the few models and runs that were last asked for."""

    def __init__(self, training: Training) -> None:
        self.training = training
        words = Lazy(len(training.trees), lambda tree: training.trees[tree].words)
        self.trees = Examples("T", TREE, words, logs=lambda number: training.states[number].tree_logs)
        self._models = lru_cache(maxsize=6)(self._make_model)
        self._updates = lru_cache(maxsize=3)(self._make_update)
        self._tree_runs = lru_cache(maxsize=3)(self._make_tree_run)

    def model(self, number: int) -> Model:
        return self._models(number)

    def _make_model(self, number: int) -> Model:
        training = self.training
        is_smoothed = training.settings.move(number) is Move.SMOOTH
        return Model(
            training.states[number].digest,
            load=lambda: training.grammar(number),
            stamp=(str(number),),
            origin=self.explain,
            stamp_of_totals=(str(number - 1),) if is_smoothed else None,
        )

    def update(self, number: int) -> Run:
        """The run of the move that made a grammar."""
        return self._updates(number)

    def _make_update(self, number: int) -> Run:
        return _RUNS[self.training.settings.move(number)](self, number)

    def tree_run(self, number: int, tree: int, split: Split | None = None) -> Run:
        return self._tree_runs(number, tree, split)

    def _make_tree_run(self, number: int, tree: int, split: Split | None) -> Run:
        return TreeRun(self.model(number), self.training.trees[tree], tr("Tree {number}", number=tree + 1), split)

    def explain(self, quantity: Quantity) -> Run | None:
        """A number of a refined grammar has that grammar's number as its subscript. Any other is the treebank's."""
        if quantity.symbol in (RULE, COUNT, TOTAL, LOSS) and isinstance(quantity.key, Cell | Subsymbol | Split):
            number = int(quantity.index[0])
            return self.update(number) if number < len(self.training.states) else None
        coarse = self.training.coarse
        counting = coarse.counting if quantity.symbol in (COUNT, TOTAL) else None
        return counting or coarse.explain(quantity)
