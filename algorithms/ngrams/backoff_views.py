"""The scene of a backoff chain, under the name that the window imports."""

from algorithms.ngrams.smoothing.scenes import ChainScene as ChainScene  # alias
from algorithms.ngrams.smoothing.scenes import Link as Link  # alias
