"""The models of one training as HMMs whose parameters have names, and their trellises."""

from collections.abc import Callable
from functools import lru_cache, partial

from algorithms.hmm.em.families import families
from algorithms.hmm.em.training import HmmTraining
from algorithms.hmm.models.model import Hmm
from algorithms.hmm.trellis import Trellis
from algorithms.learning.em_training import EXACT_ITERATIONS, EXACT_TOKENS
from algorithms.steps.runs import Run


class Models:
    """The start is model 0, and iteration n makes model n."""

    def __init__(self, training: HmmTraining, iteration: Callable[[int], Run]) -> None:
        """`iteration` gives the run that made a model."""
        self.training = training
        self.families = families(training.shape, training.start.parameters)
        self.model = lru_cache(maxsize=4)(self._model)
        self._iteration = iteration

    def is_exact(self, model: int) -> bool:
        return model <= EXACT_ITERATIONS and len(self.training.corpus.words) <= EXACT_TOKENS

    def trellis(self, model: int, sentence: int) -> Trellis:
        return Trellis(self.model(model), self.training.corpus.sentences[sentence])

    def _model(self, number: int) -> Hmm:
        shape = self.training.shape
        parameters = self.training.history[number].parameters
        stamp = (str(number),)
        if number == 0:
            return shape.model(parameters, typed=self.training.start.exact, stamp=stamp)
        return shape.model(parameters, stamp=stamp, origin=partial(self._iteration, number))
