"""Labelled examples for free: two words of a text are merged into one, and each occurrence remembers which it was."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from algorithms.language import tr
from algorithms.linear.scenes.listing import Heading, Line
from algorithms.naive_bayes.scenes import guesses_scene
from algorithms.problems.messages import Notice, excerpt, suggestion
from algorithms.problems.problem import Problem
from algorithms.problems.readers.corpora.keys import without_tag_readings
from algorithms.problems.readers.corpora.texts import Tokenisation, Tokens, read_tokens
from algorithms.problems.readers.examples.examples import Example
from algorithms.steps.runs import Scene

_DEFAULT_WINDOW = 10
_TRAINING_SHARE = 0.8
_LEAST_OCCURRENCES = 5
_LONGEST_FUNCTION_WORD = 5
_WORDS_SEARCHED_FOR_A_SUGGESTION = 20_000


class Pseudoword:
    """The occurrences of two words as examples. The first ones are for training, and the last ones for the test."""

    def __init__(self, problem: Problem, notices: list[Notice]) -> None:
        remarks: list[Notice] = []
        tokens = read_tokens(problem.block("text", notices), Tokenisation(problem["lowercase"]), remarks)
        notices += without_tag_readings(remarks)
        self.words = _chosen_words(problem, tokens)
        self.name = "-".join(self.words)
        self.window: int = problem["window"] or _DEFAULT_WINDOW
        positions = np.flatnonzero(np.isin(tokens.codes, [tokens.numbers[word] for word in self.words])).tolist()
        if len(positions) < _LEAST_OCCURRENCES:
            message = tr("These words occur only {count} × together. Choose more frequent ones.", count=len(positions))
            raise problem.error("words", message)
        merged = replace(tokens, words=[self.name if word in self.words else word for word in tokens.words])
        surroundings = []
        examples = []
        for position in positions:
            before = merged.text(position - self.window, position)
            after = merged.text(position + 1, position + self.window + 1)
            surroundings.append((before, after))
            examples.append(Example(tokens.words[tokens.codes[position]], f"{before} {self.name} {after}", offset=0))
        cut = int(_TRAINING_SHARE * len(examples))
        self.train = tuple(examples[:cut])
        self.test = tuple(examples[cut:])
        self._test_surroundings = surroundings[cut:]
        self._first_occurrences: dict[str, tuple[list[str], list[str]]] = {}
        """For each of the two words, the pieces of its first occurrence before the merging and after it."""
        for position, example, (before, after) in zip(positions, self.train, surroundings, strict=False):
            if example.label not in self._first_occurrences:
                original_before = tokens.text(position - self.window, position)
                original_after = tokens.text(position + 1, position + self.window + 1)
                original = _pieces(original_before, example.label, original_after)
                self._first_occurrences[example.label] = (original, _pieces(before, self.name, after))

    def construction(self, classes: Sequence[str]) -> list[tuple[Heading, list[Line]]]:
        """An occurrence of each word as the text has it, and as the example that it becomes."""
        originals = []
        examples = []
        for word, (original, merged) in self._first_occurrences.items():
            originals.append(Line(original, mark=classes.index(word)))
            examples.append(Line(merged, gold=classes.index(word)))
        merging = tr("One pseudoword replaces both")
        return [(Heading(tr("Two words of the text")), originals), (Heading(merging, tr("class y")), examples)]

    def pieces(self, number: int) -> list[str]:
        """An example of the test, with its pseudoword marked."""
        before, after = self._test_surroundings[number]
        return _pieces(before, self.name, after)

    def scene(self, guessed: Sequence[str]) -> Scene:
        """The examples of the test, each with what was guessed and what it was."""
        return guesses_scene(self.name, self._test_surroundings, [example.label for example in self.test], guessed)


def _pieces(before: str, word: str, after: str) -> list[str]:
    return [before + " ", word, " " + after]


def _chosen_words(problem: Problem, tokens: Tokens) -> list[str]:
    """The two words that the problem names, or else two frequent ones."""
    words = Tokenisation(problem["lowercase"]).words(problem["words"] or "") or _frequent_content_words(tokens)
    if len(words) != 2 or words[0] == words[1]:
        raise problem.error("words", tr('Name two different words of the text, like words = "river village".'))
    for word in words:
        if word not in tokens.numbers:
            message = tr("“{word}” does not occur in the text.", word=excerpt(word))
            raise problem.error("words", message + suggestion(word, tokens.words[:_WORDS_SEARCHED_FOR_A_SUGGESTION]))
    return words


def _frequent_content_words(tokens: Tokens) -> list[str]:
    """The two most frequent words that are too long to be function words."""
    ranking = np.argsort(-np.bincount(tokens.codes), kind="stable").tolist()
    frequent = (tokens.words[code] for code in ranking)
    return list(islice((word for word in frequent if len(word) > _LONGEST_FUNCTION_WORD and word.isalpha()), 2))
