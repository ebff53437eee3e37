"""A training by EM on sentences, with what a reader is told about its start and its method."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Generic, NamedTuple

from algorithms.engines.arrays import Floats
from algorithms.engines.em import EmLoop, P
from algorithms.learning.examples import SENTENCE, WORDS_IN_CAPTION, Examples
from algorithms.steps.captions import Caption

# Past these limits, exact fractions are far too long to show, and finding that out would be slow.
EXACT_TOKENS = 50
EXACT_ITERATIONS = 2


@dataclass(frozen=True)
class Start(Generic[P]):
    """The model that a training begins with."""

    parameters: P
    label: str
    """Its name in a legend."""
    description: Caption
    exact: Mapping[Any, Fraction] = field(default_factory=dict)
    """Those parameters that are known as fractions."""
    seed: int | None = None
    """The seed that it was drawn with, if it is random."""


class Method(NamedTuple):
    """A way of weighting a sentence's analyses. The JSON report has its `name` under its `key`."""

    key: str
    name: str
    title: str


class Training(EmLoop[P]):
    """One method, from one start. A subclass for each kind of model supplies the E-step and the M-step."""

    def __init__(self, start: Start[P], size: int, method: Method, sentences: Sequence[Sequence[str]]) -> None:
        """`size` is the number of parameters."""
        super().__init__(start.parameters, size)
        self.start = start
        self.method = method
        self.sentences = sentences
        self.examples = Examples("W", SENTENCE, sentences, self._sentence_logs, words_in_likelihood=WORDS_IN_CAPTION)
        self.symbols = sum(map(len, sentences))
        """The length of the text, which the perplexity is measured by."""

    def _sentence_logs(self, model: int) -> Floats:
        return self.history[model].sentence_logs
