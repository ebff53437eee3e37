"""Labelled examples for free: two words of a text are merged into one, and each occurrence remembers which it was."""

import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algorithms.language import mark, tr
from algorithms.problems.messages import Notice, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.texts import Tokenisation, Tokens, read_tokens
from algorithms.problems.readers.examples.examples import Example
from algorithms.scenes.pictures import LinesScene, Quotation
from algorithms.steps.lazy import Lazy

WINDOW = 10
_TRAINED, _LEAST, _LONG = 0.8, 5, 5


class Pseudoword:
    def __init__(self, problem: Problem, notices: list[Notice]) -> None:
        tokens = read_tokens(problem.block("text", notices), Tokenisation(problem["lowercase"]), notices)
        self.words, reach = _chosen(problem, tokens), problem["window"] or WINDOW
        self.name, codes = "-".join(self.words), [tokens.numbers[word] for word in self.words]
        places = np.flatnonzero(np.isin(tokens.codes, codes))
        if len(places) < _LEAST:
            raise problem.error(
                "words", tr("These words occur only {count} × together. Choose more frequent ones.", count=len(places))
            )
        merged = replace(tokens, words=[self.name if word in self.words else word for word in tokens.words])
        self._pieces = [
            (merged.text(at - reach, at), self.name, merged.text(at + 1, at + reach + 1)) for at in places.tolist()
        ]
        examples = [
            Example(tokens.words[tokens.codes[at]], " ".join(pieces), 0)
            for at, pieces in zip(places, self._pieces, strict=True)
        ]
        cut = int(_TRAINED * len(examples))
        self.train, self.test = tuple(examples[:cut]), tuple(examples[cut:])

    def lines(self, answers: Sequence[str]) -> LinesScene:
        """The test's examples, each with what it was and what was guessed."""

        def quotation(n: int) -> Quotation:
            right, (before, _, after) = self.test[n].label, self._pieces[len(self.train) + n]
            return Quotation(
                "✓" if answers[n] == right else "✕",
                [before, answers[n] if answers[n] == right else f"{answers[n]} ({right})", after],
            )

        heading = tr("What was guessed for {name}; in brackets, what it really was", name=self.name)
        return LinesScene("lines", mark("Lines"), heading, Lazy(len(self.test), quotation))


def _chosen(problem: Problem, tokens: Tokens) -> list[str]:
    """By default, the two most frequent words that are long enough not to be function words."""
    words = Tokenisation(problem["lowercase"]).words(problem["words"] or "")
    if not words:
        frequent = (tokens.words[code] for code in np.argsort(-np.bincount(tokens.codes), kind="stable").tolist())
        words = list(itertools.islice((word for word in frequent if len(word) > _LONG and word.isalpha()), 2))
    if len(set(words)) != 2 or len(words) != 2:
        raise problem.error("words", tr('Name two different words of the text, like words = "river village".'))
    for word in (word for word in words if word not in tokens.numbers):
        message = tr("“{word}” does not occur in the text.", word=excerpt(word))
        raise problem.error("words", message + suggestion(word, tokens.words[:20_000]))
    return words
