"""Why a sentence has no parse."""

from collections.abc import Collection

from algorithms.engines.forest.chart import Node
from algorithms.engines.forest.rules import Word
from algorithms.language import mark
from algorithms.pcfg.forest import Forest
from algorithms.pcfg.terms import Terms
from algorithms.problems.messages import nearest
from algorithms.steps.captions import Caption

_NAMED = 6


def largest_pieces(forest: Forest) -> list[Node]:
    """The fewest nodes that cover the words, as far as they can be covered; of a cell's nodes, the topmost."""
    nodes, covers = forest.found, [list[Node | None]()]
    for end in range(1, forest.n + 1):
        options = [[*covers[start], nodes[cell[-1]]] for start in range(end) if (cell := nodes.in_cell(start, end))]
        covers.append(min([*options, [*covers[-1], None]], key=lambda cover: (cover.count(None), len(cover))))
    return [node for node in covers[-1] if node]


def _words(forest: Forest) -> list[str]:
    return [*forest.grammar.rules.of_word, *(each.text for each in forest.network.symbols if isinstance(each, Word))]


def _runs_on(terminal: str, word: str, categories: Collection[str]) -> bool:
    """Whether a terminal looks like several symbols that were typed without spaces: aSb, or "dogs,"."""
    return terminal == word + "," or (len(word) == 1 and word in terminal and any(x in categories for x in terminal))


def reason(terms: Terms) -> Caption:
    forest, rules = terms.forest, terms.forest.grammar.rules
    for position, word in enumerate(forest.words):
        if forest.entries[position] or Word(word) in forest.network.numbers:
            continue
        template = mark("No parse: no rule gives the word {word}. Add one for it.")
        meant = nearest(word, rules.of_word)
        if word in rules.of_word:
            template = mark("No parse: every rule for the word {word} has probability 0.")
        elif word in rules.categories:
            template = mark("No parse: {word} is a category in the grammar, not a word. A word stands in quotes there.")
        elif word.rstrip(".,;:!?") in rules.of_word:
            template = mark(
                "No parse: no rule gives the word {word}. Leave out its punctuation, or put a space before."
            )
        elif run_on := next((each for each in _words(forest) if _runs_on(each, word, rules.categories)), None):
            template = mark("No parse: {meant} is read as one word. Put spaces between symbols, and | between rules.")
            meant = run_on
        elif meant:
            template = mark("No parse: no rule gives the word {word}. Did you mean {meant}?")
        return Caption(template, word=word, meant=meant or "")
    pieces = largest_pieces(forest)
    names = terms.names(pieces[:_NAMED]) + " …" * (len(pieces) > _NAMED)
    template = mark("No parse: the largest pieces are {pieces}, and no rule joins them into {start}.")
    if not pieces:
        template = mark("No parse: no rule fits any part of the sentence.")
    elif pieces[0][1:] == forest.root[1:]:
        template = mark("No parse: the whole sentence is {pieces}, but no rule leads there from {start}.")
    return Caption(template, pieces=names, start=rules.start)
