"""The pictures of the transformations: one tree before and after each, and what becomes of its rules."""

from collections.abc import Sequence
from dataclasses import replace

from algorithms.engines.forest.rules import Rule
from algorithms.language import mark
from algorithms.pcfg.annotation.changes import Change, Shape, restored
from algorithms.pcfg.annotation.features import glossary, links
from algorithms.pcfg.annotation.pipeline import ARGUMENTS, GAPS, Transformed
from algorithms.pcfg.scenes.annotated import annotated_labels
from algorithms.pcfg.scenes.trees import Added, Bracket, Drawn, LedgerLine, Link, Mark, Piece, Section
from algorithms.pcfg.transforming.stages import Stage
from algorithms.steps.captions import Caption

_MOST_BRACKET_ROWS = 3


class StagePictures:
    """They show the training tree of one `number`, from 0, or a tree that is to be covered."""

    def __init__(self, train: Transformed, held_out: Transformed | None, number: int) -> None:
        self._train = train
        self._held_out = held_out
        self._number = number

    def _drawn(self, shape: Shape, title: Caption) -> Drawn:
        """An auxiliary node is written like its mother in the file, but it is no filler."""
        origins = self._train.labels.origins
        pairs = zip(shape.rules, shape.written, strict=True)
        written = [label if origins.get(rule.left, label) else "" for rule, label in pairs]
        arrows = [Link(*link) for link in links(Shape(shape.tree, written))]
        return Drawn(shape.tree, title, labels=annotated_labels(shape.tree, origins), links=arrows)

    def as_read(self) -> Drawn:
        count = len(self._train.treebank.trees)
        title = Caption(mark("Tree {number} of {count}"), number=self._number + 1, count=count)
        shape = self._train.shape(0, self._number)
        return self._with_tags(self._drawn(shape, title), shape, range(len(shape.rules)))

    def _with_tags(self, drawn: Drawn, shape: Shape, places: Sequence[int]) -> Drawn:
        """Show what the file has in some labels beyond their categories, right after the category."""
        labels = dict(drawn.labels)
        for place in places:
            category, *additions = labels.get(place) or [Piece(shape.rules[place].left)]
            tags = shape.written[place].removeprefix(category.text)
            if tags and tags != shape.written[place]:
                labels[place] = [category, Piece(tags, Added.IN_FILE), *additions]
        return replace(drawn, labels=labels)

    def before_and_after(self, stage: Stage, done: Sequence[Change], current: int | None) -> list[Drawn]:
        """The tree without and with the changes that are `done`. `current` is the place of the constituent to mark."""
        shape = self._train.shape(stage.number - 1, self._number)
        before = self._drawn(shape, Caption(mark("Before")))
        if stage.name == ARGUMENTS:
            before = self._with_tags(before, shape, range(len(shape.rules)))
        elif stage.name == GAPS:
            before = self._with_tags(before, shape, [place for link in before.links for place in link])
        changed, sources = shape.changed(done)
        title = Caption(mark("After: {name}"), name=stage.title)
        after = self._drawn(Shape(changed, [shape.written[source] for source in sources]), title)
        final, _ = shape.changed(stage.changes)
        if len(final.rules) == len(shape.rules):
            pairs = enumerate(zip(changed.rules, final.rules, strict=True))
            room = {place: new.left.removeprefix(old.left) for place, (old, new) in pairs}
            after = replace(after, room=room)
        cuts = _cuts(shape, done[-1]) if done else []
        rows = min(max((len(change.chain) for change in stage.changes), default=0), _MOST_BRACKET_ROWS)
        before = replace(before, is_spare=True, brackets=cuts, bracket_rows=rows)
        after = replace(after, bracket_rows=rows)
        if current is None:
            return [before, after]
        parts = [place for place, source in enumerate(sources) if source == current]
        marks = dict.fromkeys(parts[1:], Mark.LIT) | {parts[0]: Mark.CURRENT}
        return [replace(before, marks={current: Mark.CURRENT}), replace(after, marks=marks)]

    def coverage(self, stages: Sequence[Stage], item: int) -> list[Drawn]:
        """A tree that is to be covered, at each of some stages, with the rules that the grammar lacks."""
        to_cover = self._held_out or self._train
        held_out = mark("Held-out tree {number}, {name}")
        template = held_out if self._held_out else mark("Tree {number} left out, {name}")
        trees = []
        for stage in stages:
            shape = to_cover.shape(stage.number, item)
            lacking = stage.census.lacking_rules(shape.tree)
            marks = {place: Mark.UNSEEN for place, rule in enumerate(shape.rules) if rule in lacking}
            drawn = self._drawn(shape, Caption(template, number=item + 1, name=stage.title))
            trees.append(replace(drawn, marks=marks, focus=min(marks, default=None), is_spare=stage is not stages[-1]))
        return trees

    def undone(self) -> list[Drawn]:
        shape = self._train.shape(len(self._train.stages) - 1, self._number)
        undone = restored(shape.tree, self._train.labels.origins)
        transformed_title = Caption(mark("Training tree {number}, transformed"), number=self._number + 1)
        undone_title = Caption(mark("Training tree {number}, undone"), number=self._number + 1)
        as_read = self.as_read()
        arrows = as_read.links if undone == as_read.tree else ()
        return [self._drawn(shape, transformed_title), Drawn(undone, undone_title, links=arrows, is_spare=True)]


def with_rules_lit(drawn: Drawn, rules: Sequence[Rule]) -> Drawn:
    return replace(drawn, marks={place: Mark.LIT for place, rule in enumerate(drawn.tree.rules) if rule in rules})


def features_explained(trees: Sequence[Drawn]) -> list[Section]:
    """Return a section that says what the features in some trees mean, if they have any."""
    pieces = [piece for drawn in trees for label in drawn.labels.values() for piece in label]
    meanings = glossary("".join(piece.text for piece in pieces if piece.added is Added.FEATURE))
    lines = [LedgerLine(f"{feature}: {meaning}") for feature, meaning in meanings.items()]
    return [Section(Caption(mark("The features")), lines)] if lines else []


def _cuts(shape: Shape, change: Change) -> list[Bracket]:
    """Return a bracket for each auxiliary node of a change, over the words that will go under it."""
    nodes = shape.tree.constituents()
    daughters = iter(shape.daughters[change.place])
    start = nodes[change.place].start
    ends = [start]
    for part in shape.rules[change.place].right:
        ends.append(nodes[next(daughters)].end if isinstance(part, str) else ends[-1] + 1)
    pieces = zip(reversed(change.chain), ends[2:], strict=False)
    return [Bracket(start, end, label, Added.INSERTED) for label, end in pieces]
