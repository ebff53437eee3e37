"""Which words of a text the classifier looks at."""

import unicodedata
from collections.abc import Collection
from dataclasses import dataclass

from algorithms.problems.readers.examples.examples import tokens_of


@dataclass(frozen=True)
class Selection:
    """The rules by which a text becomes a list of words.

    >>> Selection(targets=frozenset({"bank"}), window=1).words("the river bank is steep")
    ['river', 'is']
    """

    lowercase: bool = False
    targets: frozenset[str] = frozenset()
    """The ambiguous word. It is the same in every text, so it is left out."""
    window: int = 0
    """How many words count on either side of the target. With 0, all do."""
    stop_words: frozenset[str] = frozenset()
    punctuation: bool = True

    def words(self, text: str, whole: Collection[str] = ()) -> list[str]:
        """The words that count. One that is in `whole` is not cut at its punctuation."""
        tokens = _tokens(text.lower() if self.lowercase else text, whole)
        if not self.punctuation:
            tokens = [token for token in tokens if token in whole or not is_punctuation(token)]
        if self.window:
            tokens = self._near_targets(tokens)
        dropped = self.targets | self.stop_words
        return [token for token in tokens if token.lower() not in dropped] if dropped else tokens

    def dropped(self, text: str) -> tuple[list[str], list[str]]:
        """The targets and the stop words of a text, each once."""
        tokens = dict.fromkeys(tokens_of(text))
        targets = [token for token in tokens if token.lower() in self.targets]
        return targets, [token for token in tokens if token.lower() in self.stop_words - self.targets]

    def _near_targets(self, tokens: list[str]) -> list[str]:
        """The tokens in the window around each target, or all if the text has no target."""
        centres = [place for place, token in enumerate(tokens) if token.lower() in self.targets]
        if not centres:
            return tokens
        near = {place for centre in centres for place in range(centre - self.window, centre + self.window + 1)}
        return [token for place, token in enumerate(tokens) if place in near]


def is_punctuation(token: str) -> bool:
    return len(token) == 1 and unicodedata.category(token).startswith("P")


def _tokens(text: str, whole: Collection[str]) -> list[str]:
    if not whole:
        return tokens_of(text)
    tokens = []
    for chunk in text.split():
        tokens += [chunk] if chunk in whole else tokens_of(chunk)
    return tokens
