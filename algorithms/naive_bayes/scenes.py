"""The pictures of naive Bayes: the balance between the classes, the weights of the words, and a pseudoword's lines."""

from collections.abc import Callable, Mapping, Sequence

from algorithms.language import mark, tr
from algorithms.scenes.bars import Row, signed_bars_scene
from algorithms.scenes.pictures import Areas, AreasScene, LinesScene, Quotation, SideBySide, Tile
from algorithms.scenes.tables import TablesScene
from algorithms.steps.expressions import Ref
from algorithms.steps.lazy import Lazy
from algorithms.steps.quantities import Role, shown
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Table

_CLASS_COLOURS = (Role.EARLIER, Role.TRANSITION, Role.EMISSION, Role.PLAIN)
_MOST_ROWS = 12
_LEAST_ROWS = 6
"""The balance of a short text has room for this many rows, so that none is drawn too tall."""
_NARROWEST_TILE = 1e-4


def balance_scene(factors: Table | None, balance: Callable[[int], Areas]) -> Scene:
    """The table of the text's factors, if it has any, beside the balance."""
    parts: list[tuple[Scene, float]] = [(AreasScene("", "", balance), 1.5)]
    if factors:
        parts.insert(0, (TablesScene("", "", lambda _: [factors]), 1.0))
    return SideBySide("balance", mark("Balance"), parts)


def balance_picture(classes: Sequence[str], words: Sequence[str], done: int, share: Callable[[str, int], Ref]) -> Areas:
    """A row for the prior and for each of the first `done` words, in which each class is as wide as its `share`."""
    height = 1 / max(min(len(words) + 1, _MOST_ROWS), _LEAST_ROWS)
    tiles = []
    labels = []
    for row, i in enumerate(range(done + 1)[-_MOST_ROWS:]):
        labels.append(((row + 0.5) * height, shown(words[i - 1]) if i else tr("prior")))
        left = 0.0
        for place, c in enumerate(classes):
            ref = share(c, i)
            width = float(ref.number)
            if width > _NARROWEST_TILE:
                colour = _CLASS_COLOURS[place % len(_CLASS_COLOURS)]
                tiles.append(Tile((left, row * height, width, height), ref, role=colour, strength=0.3))
            left += width
    legend = list(zip(classes, _CLASS_COLOURS, strict=False))
    middle = 0.5 if len(classes) == 2 else None
    return Areas(tr("The balance after each word"), tiles, rows=labels, rule=middle, legend=legend)


def weights_scene(
    classes: Sequence[str],
    counts: Mapping[str, int],
    bias: Callable[[str], Ref],
    weight: Callable[[str, str], Ref],
    score: Callable[[str], Ref],
) -> Scene:
    """A column of bars for each class: its bias, the weight of each word, and the score that they come to."""
    rows = [Row(tr("bias"), [bias(c) for c in classes])]
    for word, count in counts.items():
        label = word if count == 1 else f"{word} × {count}"
        rows.append(Row(label, [weight(c, word) for c in classes]))
    rows.append(Row(tr("score"), [score(c) for c in classes], strong=True))
    return signed_bars_scene("bars", mark("Bars"), classes, lambda _: rows)


def guesses_scene(
    pseudoword: str, surroundings: Sequence[tuple[str, str]], right: Sequence[str], guessed: Sequence[str]
) -> Scene:
    """The occurrences of a pseudoword between the words before and after them, each with what was guessed for it."""

    def quotation(number: int) -> Quotation:
        before, after = surroundings[number]
        if guessed[number] == right[number]:
            return Quotation("✓", [before, guessed[number], after])
        return Quotation("✕", [before, f"{guessed[number]} ({right[number]})", after])

    heading = tr("What was guessed for {name}; in brackets, what it really was", name=pseudoword)
    return LinesScene("lines", mark("Lines"), heading, Lazy(len(right), quotation))
