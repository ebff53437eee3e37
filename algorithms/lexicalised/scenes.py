"""The pictures of the lexicalised parser: trees with their heads, the classes, and the training of the weights."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from algorithms.engines.forest.rules import Rule, Tree
from algorithms.language import mark, tr
from algorithms.lexicalised.model.classes import Classes
from algorithms.lexicalised.model.headed_tree import HeadedTree
from algorithms.lexicalised.model.heads import HeadFinder, default_table, marked, name_of
from algorithms.lexicalised.model.treebank import Factor
from algorithms.lexicalised.symbols import factor_text
from algorithms.pcfg.scenes.trees import Drawn, Mark, Offer, TreeScene
from algorithms.scenes.bars import Bar, scores_scene
from algorithms.scenes.pictures import Entry, RankingScene, SideBySide
from algorithms.scenes.plots import Axis, Plot, PlotScene, Trace
from algorithms.scenes.tables import TablesScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, figure
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits, Table

_WORD_COUNT = figure("word_count", "f")
_MOST_BARS = 11
_MOST_MEMBERS = 60
_CURVE_MARGIN = 0.08


def _head_notes(tree: HeadedTree) -> dict[int, str]:
    """The head behind each label. A tag stands right above its word, and needs none."""
    return {place: f":{head}" for place, head in enumerate(tree.heads) if tree.tree.rules[place].word is None}


def percolation(tree: HeadedTree, finder: HeadFinder, editable: bool) -> Scene:
    """A tree whose heads appear from the bottom up, one at each step."""
    order = tree.bottom_up()
    notes = _head_notes(tree)

    def content(index: int) -> TreeScene.Content:
        place = order[index]
        marks = {place: Mark.CURRENT}
        daughter = tree.head_daughter(place)
        if daughter is not None:
            marks[daughter] = Mark.LIT
        known = {done: notes[done] for done in order[: index + 1] if done in notes}
        offers = _other_heads(finder, tree.tree.rules[place]) if editable else []
        return TreeScene.Content([Drawn(tree.tree, marks=marks, notes=known, room=notes)], offers=offers)

    return TreeScene(content)


def _other_heads(finder: HeadFinder, rule: Rule) -> list[Offer]:
    """An offer to make each other daughter the head, and one to edit the whole table."""
    offers = [
        Offer(tr("make {name} the head", name=name_of(part)), _marking(finder, rule, place), stay=True)
        for place, part in enumerate(rule.right)
        if place != finder.choose(rule).place
    ]
    if not finder.has_table:
        edits = {"heads": default_table() + finder.block.text}
        offers.append(Offer(tr("copy the table into Source"), edits, stay=True))
    return offers


def _marking(finder: HeadFinder, rule: Rule, place: int) -> Edits:
    """The edit that marks a rule's head. It replaces the rule's line if there is one, and else adds a line."""
    text = finder.block.text
    lines = text.rstrip("\n").split("\n") if text.strip() else []
    old_mark = finder.marks.get((rule.left, *map(name_of, rule.right)))
    offset = old_mark.offset if old_mark else len(lines)
    lines[offset : offset + 1] = [marked(rule, place)]
    return {"heads": "\n".join(lines) + "\n"}


def factors_in_tree(tree: HeadedTree, factors: Sequence[tuple[int, Factor]]) -> Scene:
    """A tree that marks the constituent of each rule, and each dependent together with its mother."""
    notes = _head_notes(tree)

    @lru_cache(maxsize=2)
    def content(index: int) -> TreeScene.Content:
        place, factor = factors[index]
        if isinstance(factor.outcome, Rule):
            marks = {place: Mark.CURRENT}
        else:
            marks = {place: Mark.LIT, tree.constituents[place].parent: Mark.LIT}
        return TreeScene.Content([Drawn(tree.tree, marks=marks, notes=notes, focus=place)])

    return TreeScene(content)


class Compared(NamedTuple):
    """One of two parses, with the factors that only it has, and the places of their constituents."""

    tree: HeadedTree
    only_here: Sequence[Ref]
    places: Sequence[int]

    def drawn(self, title: str, current: int | None = None) -> Drawn:
        """It marks the current constituent if there is one, and else those in which it differs."""
        marks = dict.fromkeys(self.places, Mark.LIT) if current is None else {current: Mark.CURRENT}
        return Drawn(self.tree.tree, Caption(title), marks, notes=_head_notes(self.tree))


def comparison(
    plain: Compared, rescored: Compared, place_at_step: Mapping[int, int], if_same: Caption | None = None
) -> list[Scene]:
    """The two parses side by side, and bars of the factors in which they differ.

    If they are the same tree, it is drawn once, with the caption `if_same`.
    """

    def trees(index: int) -> TreeScene.Content:
        with_heads = rescored.drawn(mark("With heads"), place_at_step.get(index))
        if if_same:
            return TreeScene.Content([with_heads], if_same)
        return TreeScene.Content([plain.drawn(mark("Plain grammar")), with_heads])

    def bars() -> list[tuple[str, list[Bar]]]:
        parses = {tr("Only in the plain parse"): plain, tr("Only in the lexicalised parse"): rescored}
        return [(title, _smallest(parse.only_here)) for title, parse in parses.items() if parse.only_here]

    scenes: list[Scene] = [TreeScene(trees)]
    if plain.only_here or rescored.only_here:
        scenes.append(scores_scene(bars, "difference", mark("Difference")))
    return scenes


def _smallest(factors: Sequence[Ref]) -> list[Bar]:
    smallest = sorted(factors, key=lambda factor: factor.number)[:_MOST_BARS]
    return [Bar(factor_text(factor), factor, float(factor.number)) for factor in smallest]


def transformation(before: HeadedTree, after: Tree, places: Sequence[tuple[int, int]]) -> Scene:
    """A tree with heads beside the tree that it becomes. `places` has the constituent of each step in both."""
    old = partial(Drawn, before.tree, Caption(mark("With heads")), notes=_head_notes(before))
    new = partial(Drawn, after, Caption(mark("Transformed")), faint_rest=True)

    def content(index: int) -> TreeScene.Content:
        if index >= len(places):
            return TreeScene.Content([old(), new()])
        old_place, new_place = places[index]
        trees = [old(marks={old_place: Mark.CURRENT}), new(marks={new_place: Mark.CURRENT}, reached=new_place + 1)]
        return TreeScene.Content(trees)

    return TreeScene(content)


def class_lists(classes: Classes, sizes: Sequence[Quantity]) -> Scene:
    """The most frequent words of each class. `sizes` are the quantities of the classes' steps."""

    def entry(word: str) -> Entry:
        count = Ref.exactly(_WORD_COUNT(word), classes.counts[word])
        return Entry((word,), count, count)

    lists = [(name, [entry(word) for word in words[:_MOST_MEMBERS]]) for name, words in classes.members.items()]
    return RankingScene(mark("Classes"), lists, heads=sizes)


def likelihood_curves(curves: Mapping[str, Sequence[Ref]], first_step: int) -> Scene:
    """A graph for each curve, by its title. From `first_step` on, each step adds a point to the curves in turn."""
    graphs = []
    for turn, (what, points) in enumerate(curves.items()):
        title = tr("{what}: held-out log-likelihood", what=what)
        graph = partial(_curve, title, points, first_step + turn, len(curves))
        graphs.append((PlotScene.of_plot("", "", graph), 1.0))
    return SideBySide("curves", mark("Curves"), graphs)


def _curve(title: str, points: Sequence[Ref], first_step: int, stride: int, index: int) -> Plot:
    y = np.array([float(point.number) for point in points])
    x = np.arange(len(points), dtype=float)
    reached = len(range(first_step, index + 1, stride))
    trace = Trace("", x[:reached], y[:reached], point=lambda iteration: (f"L({iteration})", points[iteration]))
    margin = (np.ptp(y) or 1) * _CURVE_MARGIN
    x_axis = Axis(tr("iteration"), 0, len(points) - 1, whole=True)
    return Plot(title, x_axis, Axis("", y.min() - margin, y.max() + margin), [trace])


def weight_tables(tables: Sequence[Table]) -> list[Scene]:
    """A scene for the λ of the rules, and one for those of the dependents."""

    def scene(number: int, title: str, table: Table) -> Scene:
        return TablesScene(f"weights{number}", title, lambda _: [table])

    titles = (mark("λ of rules"), mark("λ of dependents"))
    return [scene(number, titles[number], table) for number, table in enumerate(tables)]
