"""Why a sentence has no parse."""

from collections.abc import Collection

from algorithms.engines.forest.chart import Node
from algorithms.engines.forest.rules import Word
from algorithms.language import mark
from algorithms.pcfg.forest.forest import Forest
from algorithms.pcfg.forest.terms import Terms
from algorithms.problems.messages import nearest
from algorithms.steps.captions import Caption

DIVERGES = mark("A cycle of rules has a probability of 1 or more, so this grows without end. Lower one of them.")
_MOST_PIECES_NAMED = 6


def reason(terms: Terms) -> Caption:
    """It names the first word that no rule gives, or else the largest pieces that could be built."""
    forest = terms.forest
    for word, entries in zip(forest.words, forest.entries, strict=True):
        if not entries and Word(word) not in forest.network.numbers:
            return _about_word(forest, word)
    return _about_pieces(terms)


def largest_pieces(forest: Forest) -> list[Node]:
    """The fewest nodes that cover the words, as far as they can be covered. Of a cell, it takes the topmost node."""
    nodes = forest.chart_nodes
    # The best cover of the words up to each gap. None stands for a word that is not covered.
    covers: list[list[Node | None]] = [[]]
    for end in range(1, forest.n + 1):
        candidates: list[list[Node | None]] = []
        for start in range(end):
            if cell := nodes.in_cell(start, end):
                candidates.append([*covers[start], nodes[cell[-1]]])
        candidates.append([*covers[-1], None])
        covers.append(min(candidates, key=lambda cover: (cover.count(None), len(cover))))
    return [node for node in covers[-1] if node]


def _about_word(forest: Forest, word: str) -> Caption:
    rules = forest.grammar.rules
    meant = nearest(word, rules.of_word)
    if word in rules.of_word:
        template = mark("No parse: every rule for the word {word} has probability 0.")
    elif word in rules.categories:
        template = mark("No parse: {word} is a category in the grammar, not a word. A word stands in quotes there.")
    elif word.rstrip(".,;:!?") in rules.of_word:
        template = mark("No parse: no rule gives the word {word}. Leave out its punctuation, or put a space before.")
    elif terminal := _terminal_that_swallows(forest, word):
        template = mark("No parse: {meant} is read as one word. Put spaces between symbols, and | between rules.")
        meant = terminal
    elif meant:
        template = mark("No parse: no rule gives the word {word}. Did you mean {meant}?")
    else:
        template = mark("No parse: no rule gives the word {word}. Add one for it.")
    return Caption(template, word=word, meant=meant or "")


def _terminal_that_swallows(forest: Forest, word: str) -> str | None:
    rules = forest.grammar.rules
    in_longer_rules = [symbol.text for symbol in forest.network.symbols if isinstance(symbol, Word)]
    for terminal in [*rules.of_word, *in_longer_rules]:
        if _runs_on(terminal, word, rules.categories):
            return terminal
    return None


def _runs_on(terminal: str, word: str, categories: Collection[str]) -> bool:
    """Whether a terminal looks like several symbols that were typed without spaces: aSb, or "dogs,"."""
    if terminal == word + ",":
        return True
    return len(word) == 1 and word in terminal and any(letter in categories for letter in terminal)


def _about_pieces(terms: Terms) -> Caption:
    forest = terms.forest
    pieces = largest_pieces(forest)
    names = terms.names(pieces[:_MOST_PIECES_NAMED])
    if len(pieces) > _MOST_PIECES_NAMED:
        names += " …"
    if not pieces:
        template = mark("No parse: no rule fits any part of the sentence.")
    elif pieces[0].start == 0 and pieces[0].end == forest.n:
        template = mark("No parse: the whole sentence is {pieces}, but no rule leads there from {start}.")
    else:
        template = mark("No parse: the largest pieces are {pieces}, and no rule joins them into {start}.")
    return Caption(template, pieces=names, start=forest.grammar.start)
