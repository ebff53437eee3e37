"""The models of one training as grammars whose probabilities have names."""

from collections.abc import Callable
from functools import lru_cache, partial

from algorithms.engines.arrays import logs
from algorithms.learning.em_training import EXACT_ITERATIONS, EXACT_TOKENS
from algorithms.pcfg.em.training import POSTERIOR, GrammarTraining
from algorithms.pcfg.forest.symbols import ALPHA
from algorithms.pcfg.models.grammar import Grammar
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Run


class Models:
    """The start is model 0, and iteration n makes model n."""

    def __init__(self, training: GrammarTraining, iteration: Callable[[int], Run]) -> None:
        """`iteration` gives the run that made a model."""
        self.training = training
        self.grammar = lru_cache(maxsize=4)(self._grammar)
        self._iteration = iteration

    def is_exact(self, model: int) -> bool:
        """The weightings other than EM's make the same model in every iteration, so their fractions stay short."""
        is_simple = model <= EXACT_ITERATIONS or self.training.method.name != POSTERIOR
        return is_simple and self.training.symbols <= EXACT_TOKENS

    def root_inside(self, sentence: int) -> Quantity:
        """What inside-outside calls the probability of a sentence."""
        return ALPHA(0, len(self.training.sentences[sentence]), index=[self.training.rules.start])

    def _grammar(self, number: int) -> Grammar:
        rules = self.training.rules
        log_probabilities = logs(self.training.history[number].parameters)
        stamp = (str(number),)
        if number == 0:
            return Grammar(rules, log_probabilities, self.training.start.exact, stamp)
        return Grammar(rules, log_probabilities, None, stamp, partial(self._iteration, number))
