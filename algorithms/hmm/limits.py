"""How large a trellis, and a model in training, may be. Each check comes before the memory is taken."""

from collections.abc import Sequence

import numpy as np

from algorithms.language import tr
from algorithms.problems.messages import ProblemError
from algorithms.problems.readers.corpora.sentences import Sentences

MAX_TOKENS = 100_000
MAX_CELLS = 50_000_000
MAX_CLIMBED = 2_000_000
"""Tokens of a CRF's gradient, which holds the features of all at once."""
MAX_LEARNT = 20_000_000
"""Parameters of a model that EM starts without typed tables. It holds more than a dozen copies of them."""


def too_long(limit: int) -> str:
    return tr("This line is past the limit of {limit:,} words. Split it.", limit=limit)


def check_cells(choices: Sequence[int], order: int) -> None:
    """`choices` are the numbers of candidate tags, from position 1."""
    windows = np.lib.stride_tricks.sliding_window_view([*[1] * order, *choices], order)
    if (cells := int(windows.prod(axis=1).sum())) > MAX_CELLS:
        message = tr(
            "This line needs {cells:,} cells, past the limit of {limit:,}. Split it, or use a lower order.",
            cells=cells,
            limit=MAX_CELLS,
        )
        raise ProblemError(message)


def check_lengths(sentences: Sentences, tags: int, order: int) -> None:
    """For a corpus that goes through in batches, where every tag and the start are candidates everywhere."""
    most = min(MAX_TOKENS, MAX_CELLS // (tags + 1) ** order)
    for words, line in zip(sentences.words, sentences.lines, strict=True):
        if len(words) > most:
            raise ProblemError(too_long(most), sentences.file, line)
