"""What the pictures of trees are made from."""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

from algorithms.engines.forest.chart import Analysis
from algorithms.engines.forest.rules import Tree
from algorithms.language import mark
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Scene
from algorithms.steps.tables import Edits


class Mark(Enum):
    """What sets a constituent apart. The values are marked for translation."""

    CURRENT = "current"
    LIT = "lit"
    KIN = "kin"
    """It has the category that the step is about, but another rule."""
    UNSEEN = mark("a rule that the grammar lacks")
    MATCHED = mark("matched")
    MISSING = mark("missing")
    EXTRA = mark("extra")
    CROSSING = mark("extra, and crossing a gold span")

    __hash__ = object.__hash__  # It is looked up for every node of a tree, and the hash of an `Enum` is slow.


class Added(Enum):
    """What an annotation has added to a label. The values are the words of the legend."""

    PARENT = mark("parent's category")
    FEATURE = mark("feature")
    HEAD = mark("head word")
    IN_FILE = mark("function tag or index in the file")
    INSERTED = mark("inserted node")

    __hash__ = object.__hash__


class Piece(NamedTuple):
    """A part of a label. It belongs to the original label, unless it was `added`."""

    text: str
    added: Added | None = None


class Weight(NamedTuple):
    """The number of one of several rival trees, and its share of their total, from 0 to 1."""

    ref: Ref
    share: float
    waits_for: Quantity | None = None
    """A later quantity that the share depends on. The bar appears only when that is known too."""
    is_score: bool = False
    """Whether the number is not itself the share. The bar then has its percentage, and the title the number."""


class Bracket(NamedTuple):
    """A span that is drawn under the words, from one gap to another."""

    start: int
    end: int
    text: str
    kind: Mark | Added


class Link(NamedTuple):
    """The places of a trace and of the constituent that fills it."""

    trace: int
    filler: int


@dataclass(frozen=True, eq=False)
class Drawn:
    """A tree with all that is marked on it. Its constituents are known by their places in `tree.rules`."""

    tree: Tree
    title: Caption | None = None
    marks: Mapping[int, Mark] = field(default_factory=dict)
    numbers: Callable[[int], Ref] | None = None
    """What stands beside a constituent."""
    reached: int | None = None
    """How many constituents are expanded so far, if not all."""
    faint_rest: bool = False
    """Whether the others are hinted at."""
    faint_words: bool = False
    """Whether the words that are still to be derived are hinted at."""
    strips: Mapping[int, Sequence[tuple[Ref, float]]] = field(default_factory=dict)
    """Little bars beside a constituent, each with its height from 0 to 1."""
    strip_sizes: Mapping[int, int] = field(default_factory=dict)
    """For how many of those bars a constituent keeps room."""
    room: Mapping[int, str] = field(default_factory=dict)
    """Text that is still to be added to a label, so that the tree need not move for it."""
    focus: int | None = None
    """The constituent to keep in view, if none is current."""
    labels: Mapping[int, Sequence[Piece]] = field(default_factory=dict)
    """The labels of annotated constituents, which stand in place of their categories."""
    heads: Mapping[int, int] = field(default_factory=dict)
    """Which daughter is a constituent's head, counted from 0. The edges to the heads form the spines."""
    links: Sequence[Link] = ()
    lit_daughters: Mapping[int, Collection[int]] = field(default_factory=dict)
    """The edges that are lit below a constituent. By default they are all those of a current or a lit one."""
    gaps: Sequence[int] = ()
    """The numbers of the gaps between the words, if not every word counts."""
    brackets: Sequence[Bracket] = ()
    bracket_rows: int = 0
    """How many rows are kept for brackets. One that finds no room in them is left out."""
    is_spare: bool = False
    """Whether it is left out where the other trees need the room."""
    weight: Weight | None = None
    is_current: bool = False
    """Whether the step is about this one of several rivals."""
    wins: bool = False
    """Whether it is marked as the best of its rivals. The mark waits until the weight is known."""
    rival: int | None = None
    """The number of its colour among its rivals."""
    differing: Collection[int] = ()
    """The constituents that have that colour."""
    key: Hashable = None
    """It names the same tree at every step, so that its weight can glide. By default the tree itself does."""


def as_rivals(trees: Sequence[Drawn]) -> list[Drawn]:
    """Give each tree of a sentence a colour of its own, for the constituents that not all of them have."""
    parts = [[(node.rule, node.start, node.end) for node in drawn.tree.constituents()] for drawn in trees]
    shared = set(parts[0]).intersection(*parts[1:]) if parts else set()
    rivals = []
    for number, drawn in enumerate(trees):
        differing = {place for place, part in enumerate(parts[number]) if part not in shared}
        rivals.append(replace(drawn, rival=number if drawn.rival is None else drawn.rival, differing=differing))
    return rivals


def weights_of_pair(first: Ref, second: Ref) -> tuple[Weight, Weight]:
    """Return the weights of two rivals as shares of their sum. The second number is the later one."""
    total = first.number + second.number
    shares = [float(ref.number / total) if total else 0.0 for ref in (first, second)]
    return Weight(first, shares[0], second.quantity, is_score=True), Weight(second, shares[1], is_score=True)


def with_score(drawn: Drawn, score: Ref) -> Drawn:
    """Write a tree's number behind its title."""
    template = "{title}: {name}\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}{value}"
    title = Caption(template, title=drawn.title or "", name=score.quantity, value=score)
    return replace(drawn, title=title)


class Rest(NamedTuple):
    """How many rivals are left out of a picture, and their share of the total if that is known."""

    trees: int
    share: float | None = None
    is_countless: bool = False
    """Whether there are too many to count."""


class Group(NamedTuple):
    """Trees that belong together, such as the rivals for one sentence."""

    title: Caption | None
    trees: Sequence[Drawn]
    rest: Rest | None = None


class LedgerLine(NamedTuple):
    """One line of the ledger beside the trees. Its number and its bar appear at the number's step."""

    label: str
    ref: Ref | None = None
    share: float | None = None
    """The length of its bar, from 0 to 1."""
    note: Caption | None = None
    """It stands before the number and appears with it, as the counts behind a probability do."""
    is_current: bool = False
    is_answer: bool = False
    """Whether it has the colour of an answer."""
    mark: Mark | None = None
    """The mark of the constituents that it counts, which gives the bar its colour."""
    rival: int | None = None
    """The rival tree that it belongs to, which does the same."""


def probability_line(label: str, ref: Ref, is_current: bool = False) -> LedgerLine:
    """Make a line whose bar is as long as its probability."""
    return LedgerLine(label, ref, float(ref.number), is_current=is_current)


def ratio_note(count: int, total: int) -> Caption:
    return Caption("{count}/{total}", count=count, total=total)


class Section(NamedTuple):
    """Some lines of a ledger under their title."""

    title: Caption
    lines: Sequence[LedgerLine]
    left_out: int = 0
    """How many more lines it would have."""
    reveals_answers: bool = False
    """Set this if its labels give answers away, and practice mode will hide it."""


class Offer(NamedTuple):
    """Something that the user can choose in a picture, and what that writes into the problem."""

    text: str
    edits: Edits
    ref: Ref | None = None
    stay: bool = False
    """Whether the player stays at its step."""


class Page(NamedTuple):
    """One parse of a forest."""

    analyses: Sequence[Analysis]
    drawn: Drawn


@dataclass(frozen=True, eq=False)
class Pages:
    """A forest's parses, from the best downwards."""

    count: Caption
    page: Callable[[int], Page | None]
    at: Callable[[int], int | None]
    """The rank of the parse that a step is about, if it is about one."""


@dataclass(frozen=True, eq=False)
class TreeScene(Scene):
    """One tree, or several side by side."""

    @dataclass(frozen=True, eq=False)
    class Content:
        """What it shows at one step."""

        trees: Sequence[Drawn] = ()
        footer: Caption | None = None
        offers: Sequence[Offer] = ()
        rest: Rest | None = None
        """The rivals of the trees that are left out."""
        groups: Sequence[Group] = ()
        """They stand in place of `trees`, if there are several sentences."""
        ledger: Sequence[Section] = ()
        """The numbers that stand beside the trees."""

        @property
        def all_groups(self) -> Sequence[Group]:
            groups = self.groups or [Group(None, self.trees, self.rest)]
            return [group for group in groups if group.trees]

    content: Callable[[int], Content]
    pages: Pages | None = None
    name = "tree"
    title = mark("Tree")
