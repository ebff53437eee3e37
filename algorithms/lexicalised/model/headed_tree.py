"""A tree in which the head words have been passed up from the leaves."""

from algorithms.engines.forest.rules import Tree, Word
from algorithms.lexicalised.model.heads import HeadFinder, name_of

TOP = "⊤"
"""It stands for the category and the head above the root."""


class HeadedTree:
    """A constituent is known by its place, which is that of its rule in the tree. Each list goes by those places."""

    def __init__(self, tree: Tree, finder: HeadFinder) -> None:
        self.tree = tree
        self.constituents = tree.constituents()
        self.daughters = self._list_daughters()
        """A place for each part of the rule, and None for a word."""
        self.head_places = [finder.choose(rule).place for rule in tree.rules]
        """Which part of the rule is the head."""
        self.heads = [""] * len(tree.rules)
        """The head word."""
        self.tags = [""] * len(tree.rules)
        """The category right above the head word."""
        for place in reversed(range(len(tree.rules))):
            rule = tree.rules[place]
            daughter = self.head_daughter(place)
            if daughter is None:
                self.heads[place] = name_of(rule.right[self.head_places[place]])
                self.tags[place] = rule.left
            else:
                self.heads[place] = self.heads[daughter]
                self.tags[place] = self.tags[daughter]

    def _list_daughters(self) -> list[list[int | None]]:
        below: list[list[int]] = [[] for _ in self.tree.rules]
        for place, constituent in enumerate(self.constituents[1:], 1):
            below[constituent.parent].append(place)
        daughters = []
        for rule, places in zip(self.tree.rules, below, strict=True):
            remaining = iter(places)
            daughters.append([None if isinstance(part, Word) else next(remaining) for part in rule.right])
        return daughters

    def head_daughter(self, place: int) -> int | None:
        """The constituent that the head comes from, or None if the head is a word of the rule itself."""
        return self.daughters[place][self.head_places[place]]

    def parent_label(self, place: int) -> str:
        return self.tree.rules[self.constituents[place].parent].left if place else TOP

    def parent_head(self, place: int) -> str:
        return self.heads[self.constituents[place].parent] if place else TOP

    def is_dependent(self, place: int) -> bool:
        """Whether a constituent has another head than its mother. The root counts as a dependent of `TOP`."""
        return place == 0 or self.head_daughter(self.constituents[place].parent) != place

    def bottom_up(self) -> list[int]:
        """All places, each after those of its daughters."""
        return [place for place, part in self.tree.walk() if part is None]

    def in_brackets(self) -> str:
        """The tree with a head behind each label, as in (NP:profits (N:profits profits))."""
        pieces = []
        for place, part in self.tree.walk():
            if part is None:
                pieces.append(")")
            elif isinstance(part, Word):
                pieces.append(f" {part.text}")
            else:
                pieces.append(f" ({part}:{self.heads[place]}")
        return "".join(pieces).lstrip()
