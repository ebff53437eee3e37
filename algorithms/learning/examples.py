"""The sentences or trees that EM learns from, and how probable each is under each model."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from algorithms.engines.arrays import Floats
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Values, is_general, product_over
from algorithms.steps.quantities import Quantity, Symbol, abridged
from algorithms.steps.values import from_log

SENTENCE = Symbol("sentence", "p")
WORDS_IN_CAPTION = 8
_WORDS_IN_HEADING = 7
_FEW_EXAMPLES = 200
_WORDS_OF_A_TOY = 100


@dataclass(frozen=True, eq=False)
class Examples:
    """They are numbered from 0, and named from 1: sentence 0 is W1."""

    letter: str
    """The variable that stands for any of them: W for a sentence, and T for a tree."""
    symbol: Symbol
    """The probability of an example. Its subscript is the number of the model."""
    words: Sequence[Sequence[str]]
    """The words of each example."""
    logs: Callable[[int], Floats]
    """From the number of a model to the logarithms of the examples' probabilities."""
    words_in_likelihood: int = _WORDS_IN_HEADING
    """How many words of an example are written before its factor of the likelihood."""

    def __len__(self) -> int:
        return len(self.words)

    @property
    def are_few(self) -> bool:
        """Whether an E-step is quick enough to be done again, only to show its terms."""
        return len(self) <= _FEW_EXAMPLES

    @property
    def are_toy(self) -> bool:
        """Whether an E-step is so quick that the window can wait for it."""
        return self.are_few and sum(map(len, self.words)) <= _WORDS_OF_A_TOY

    def likelihood(self, model: int) -> Expression:
        """L: the product of the probabilities of all examples."""
        examples = self.values(range(len(self)), self.logs(model), self.words_in_likelihood)
        return product_over(self.letter, examples, lambda number: self.probability(model, number))

    def name(self, number: int) -> str:
        return self.letter if is_general(number) else f"{self.letter}{number + 1}"

    def probability_name(self, model: int, number: int) -> Quantity:
        return self.symbol(self.name(number), index=[str(model)], key=number)

    def probability(self, model: int, number: int) -> Ref:
        """The probability of one example under a model."""
        name = self.probability_name(model, number)
        return Ref(name) if is_general(number) else Ref(name, from_log(self.logs(model)[number]))

    def values(self, numbers: Sequence[int], scores: Floats, words_shown: int = _WORDS_IN_HEADING) -> Values[int]:
        """Some examples for a sum or a product, with the logarithms of its terms. Their words head the terms."""

        def heading(number: int) -> str:
            return f"{self.name(number)}: {abridged(self.words[number], words_shown)}"

        return Values(numbers, label=self.name, heading=heading, scores=scores)

    def in_caption(self, number: int) -> str:
        """The words of an example, shortened for a caption."""
        return abridged(self.words[number], WORDS_IN_CAPTION)
