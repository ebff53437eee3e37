"""What a step sets apart among the nodes and analyses of a forest or a chart."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice
from string import ascii_uppercase

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from algorithms.display.formats import Mode, decimal_text
from algorithms.engines.forest.chart import Analysis, Node
from algorithms.language import tr
from algorithms.pcfg.forest.focus import Contest, Focus, Rival
from algorithms.pcfg.forest.symbols import ALPHA, BETA, DELTA, GAMMA, WAYS
from algorithms.pcfg.scenes.forest import ChartScene
from algorithms.steps.calculation import number_of
from algorithms.steps.expressions import Expression, Ref, leaves
from algorithms.steps.quantities import Quantity, Symbol
from gui.drawing.ink import Ink, pill_rect
from gui.drawing.legend import LegendEntry, box_swatch
from gui.drawing.lettering import SMALLEST_TEXT, elided, text_width
from gui.state.theme import Theme
from gui.state.view import View

BADGE_RADIUS = 8.5
_WIDEST_LABEL = 170
_MOST_MEMBERS = 3
"""Of a cycle, so many members have their analyses drawn."""
_PILL_GAP = 5
_MOST_GIVEN = 12


def node_of(quantity: Quantity | None) -> Node | None:
    """Return the node that a quantity is about, if any."""
    key = quantity.key if quantity else None
    if isinstance(key, Analysis):
        return key.node
    return key if isinstance(key, Node) else None


def short_label(label: str) -> str:
    """Return a category as the pictures write it. Only an absurdly long one is cut."""
    return elided(label, SMALLEST_TEXT, _WIDEST_LABEL, bold=True)


def lettered(ref: Ref, value: str) -> str:
    """Put its letter before a value. A Latin one needs a sign after it, or it would read as a part of the label."""
    letter = ref.quantity.symbol.letter
    return f"{letter}={value}" if letter.isascii() else f"{letter} {value}"


class NodeMarks:
    """The nodes that a step computes, those whose numbers it uses, and the rivals that it weighs."""

    def __init__(self, view: View, chart: ChartScene, whole_cycle: bool = False) -> None:
        """With `whole_cycle`, the step of a cycle has the rivals of several members, and not only of the first."""
        self.view = view
        self._chart = chart
        self.terms = chart.terms
        self.frame = chart.frame(view.index)
        quantities = [equation.quantity for equation in view.working.step.equations]
        self.current = list(filter(None, map(node_of, quantities)))
        members = quantities[: _MOST_MEMBERS if whole_cycle else 1]
        self.foci: list[Focus] = list(filter(None, map(chart.focus, members)))
        self.shows_shares = not view.asking and not view.hides(view.current)
        """Whether the sizes of the rivals may be seen, which would answer a question."""
        if not self.shows_shares:
            self.foci = [_without_order(focus) for focus in self.foci]
        self.places: dict[Analysis, int] = {}
        """The place of each rival's colour and letter. A lone analysis has none."""
        self._letter()

    def keep_only(self, rivals: Sequence[Rival]) -> None:
        """Leave out the rivals that a picture has no room for, and letter the others anew."""
        (focus,) = self.foci
        is_complete = focus.is_complete and len(rivals) == len(focus.rivals)
        self.foci = [focus._replace(rivals=rivals, is_complete=is_complete)]
        self._letter()

    def _letter(self) -> None:
        analyses = dict.fromkeys(rival.analysis for rival in self.rivals) if len(self.rivals) > 1 else {}
        self.places = {analysis: place for place, analysis in enumerate(analyses)}

    def keep_colours(self, colours: Mapping[Analysis, int]) -> None:
        """Let the rivals have the colours that the picture has given to them already."""
        self.places = {rival.analysis: colours[rival.analysis] for rival in self.rivals if rival.analysis in colours}

    def show_parse(self, tree: Sequence[Analysis]) -> None:
        """Set one whole parse apart, in the place of what the step is about."""
        self.frame = self.frame._replace(tree=tree)
        if tree:
            self.foci = []
            self.current = []
            self.places = {}

    @property
    def focus(self) -> Focus | None:
        return self.foci[0] if self.foci else None

    @property
    def rivals(self) -> list[Rival]:
        return [rival for focus in self.foci for rival in focus.rivals]

    @property
    def is_counting(self) -> bool:
        return self.focus is not None and self.focus.contest is Contest.PLACES

    @cached_property
    def sources(self) -> dict[Node, Ref]:
        """The nodes whose numbers the step uses, each with that number."""
        refs = list(self.view.working.refs)
        if node_of(self.view.current) and self.view.current.symbol != GAMMA:
            refs += [ref for rival in self.rivals for ref in leaves(rival.term)]
        return {ref.quantity.key: ref for ref in reversed([*refs, *self.given]) if isinstance(ref.quantity.key, Node)}

    @cached_property
    def given(self) -> list[Ref]:
        """While a γ is asked for, the numbers of the forest that it is made of."""
        view = self.view
        index = view.run.find(view.current) if view.asking else None
        if index is None or view.current.symbol != GAMMA:
            return []
        refs = {ref.quantity: ref for ref in islice(leaves(view.run[index].expression), _MOST_GIVEN)}
        return [ref for quantity, ref in refs.items() if node_of(quantity) and view.known(quantity)]

    @cached_property
    def tree_nodes(self) -> list[Node]:
        """The nodes of the tree as far as it is known, and then the daughters that are still to be taken apart."""
        tree = self.frame.tree
        daughters = [part for analysis in tree for part in self.terms.without_words(analysis.parts)]
        return list(dict.fromkeys([*(analysis.node for analysis in tree), *daughters]))

    @property
    def is_goal_open(self) -> bool:
        """Whether the root is still without a value. In practice a question mark would be taken for the question."""
        root = self.terms.forest.root
        is_on_the_way = self._chart.filled(self.view.index) < len(self._chart.nodes) and root not in self.current
        return is_on_the_way and not self.view.attempt and not self.knows(self.frame.symbols[0], root)

    @property
    def goal_text(self) -> str:
        """The root's missing value."""
        return lettered(self.terms.ref(self.frame.symbols[0], self.terms.forest.root), "?")

    def colour(self, theme: Theme, analysis: Analysis) -> QColor:
        """Return the colour of one of the step's analyses: that of a rival, or else that of a rule."""
        return theme.rival(self.places[analysis]) if analysis in self.places else theme.transition

    def draw_badge(self, ink: Ink, centre: QPointF, place: int) -> None:
        """Draw the letter of a rival on its colour. It is a number if the grammar has such letters as categories."""
        categories = self.terms.forest.grammar.rules.categories
        has_letters = any(letter in categories for letter in ascii_uppercase[:3])
        sign = str(place + 1) if has_letters else ascii_uppercase[place]
        ink.circle(centre, BADGE_RADIUS, ink.theme.rival(place))
        ink.centred(QRectF(centre, centre), sign, SMALLEST_TEXT, ink.theme.paper, bold=True)

    def label(self, node: Node) -> str:
        return short_label(self.terms.label(node.item))

    def knows(self, symbol: Symbol, node: Node) -> bool:
        """Whether a node has one of its values by now."""
        view = self.view
        if view.attempt:
            return view.known(self.terms.quantity(symbol, node))
        return (self._chart.step_of(view.run, symbol, node) or 0) <= view.index

    def ref(self, node: Node) -> tuple[Ref, bool]:
        """Return the number that a node shows, and whether it is known: the one in use, or else the newest."""
        view = self.view
        symbols = self.frame.symbols
        _, dead_ends = self._chart.dead_ends.get((node.start, node.end), (0, ()))
        if node in dead_ends:
            return self.terms.ref(symbols[0], node), True
        used = self.sources.get(node)
        if used and node not in self.current and used.quantity.symbol in symbols:
            return used, True
        for symbol in reversed(symbols):
            if self.knows(symbol, node) or (view.attempt and view.entered(self.terms.quantity(symbol, node))):
                return self.terms.ref(symbol, node), True
        return self.terms.ref(symbols[0], node), False

    def value_text(self, ref: Ref, room: float = math.inf) -> str:
        """Return a node's number with its letter."""
        room -= text_width(lettered(ref, ""), SMALLEST_TEXT)
        return lettered(ref, self.rounded_to_fit(self.view.text(ref), ref, room))

    def rounded_to_fit(self, text: str, number: Expression, room: float) -> str:
        """Return a number as it is printed, or as a decimal if it is a fraction that is too long for its room."""
        numbers = self.view.typesetter.numbers
        is_hidden = isinstance(number, Ref) and self.view.hides(number.quantity)
        if numbers.mode is not Mode.FRACTION or is_hidden or text_width(text, SMALLEST_TEXT) <= room:
            return text
        return "≈" + decimal_text(number_of(number), numbers.digits).removeprefix("≈")

    def style(self, ink: Ink, node: Node, known: bool) -> tuple[QColor, QColor, QColor]:
        """Return the colours of a node's ground, border and text."""
        theme = ink.theme
        if node in self.current:
            return theme.text, theme.text, theme.paper
        if node in self.sources or node == node_of(ink.hover):
            is_outside = node in self.sources and self.sources[node].quantity.symbol == BETA
            colour = theme.path if is_outside else theme.earlier
            return theme.tint(colour), colour, colour
        if known:
            return theme.paper, theme.muted, theme.text
        return theme.paper, theme.line, theme.muted

    def inside_and_outside(self, theme: Theme) -> list[tuple[Ref, QColor]]:
        """Return α and β of the current node with their colours, as far as the node does not show them itself."""
        symbols = self.frame.symbols
        if not self.current or ALPHA not in symbols or self.given:
            return []
        node = self.current[0]
        shown, _ = self.ref(node)
        pairs = [(ALPHA, theme.earlier), (BETA, theme.path)]
        others = [(symbol, colour) for symbol, colour in pairs if symbol in symbols and symbol != shown.quantity.symbol]
        refs = [(self.terms.ref(symbol, node), colour) for symbol, colour in others]
        return [(ref, colour) for ref, colour in refs if self.view.known(ref.quantity)]

    def place_pills(
        self, theme: Theme, box: QRectF, obstacles: Sequence[QRectF], room: QRectF
    ) -> list[tuple[QRectF, Ref, QColor]]:
        """Find free places for α and β at the current node's box: beside it if possible, and else above or below."""
        placed: list[tuple[QRectF, Ref, QColor]] = []
        for ref, colour in self.inside_and_outside(theme):
            pill = pill_rect(QPointF(), self.value_text(ref))
            taken = [*obstacles, *(rect for rect, _, _ in placed)]
            for rect in _around(box, pill, is_inside=ref.quantity.symbol == ALPHA):
                if room.contains(rect) and not any(rect.intersects(other) for other in taken):
                    placed.append((rect, ref, colour))
                    break
        return placed


def draw_goal(ink: Ink, marks: NodeMarks, rect: QRectF, label: str) -> None:
    """Draw the root with a question mark for its value, as far as that fits."""
    theme = ink.theme
    ink.box(rect, theme.tint(theme.path), theme.path, width=1.6, radius=4, dashed=True)
    texts = (f"{label} {marks.goal_text}", f"{label} ?", "?")
    text = next((text for text in texts if text_width(text, SMALLEST_TEXT, bold=True) < rect.width()), "")
    if rect.height() >= SMALLEST_TEXT:
        ink.centred(rect, text, SMALLEST_TEXT, theme.path, bold=True)
    ink.hit(rect, marks.terms.ref(marks.frame.symbols[0], marks.terms.forest.root))


def goal_entry(theme: Theme, marks: NodeMarks) -> LegendEntry:
    """Return the line of a legend that says what the run is after."""
    goals = {DELTA: tr("wanted: the best parse"), WAYS: tr("wanted: how many parses")}
    goal = goals.get(marks.frame.symbols[0], tr("wanted: p(sentence)"))
    return LegendEntry(goal, box_swatch(theme.tint(theme.path), theme.path, dashed=True))


def _around(box: QRectF, pill: QRectF, is_inside: bool) -> Iterable[QRectF]:
    """Return the places for a pill near a box, the best first: α to the left or below, β to the right or above."""
    side = -1 if is_inside else 1
    beside = (box.width() + pill.width()) / 2 + _PILL_GAP
    half = pill.width() / 2 + _PILL_GAP
    above = (box.height() + pill.height()) / 2 + 2
    near = above if is_inside else -above
    offsets = [(side * beside, 0.0), (0.0, near), (-side * beside, 0.0), (side * half, -above), (side * beside, near)]
    return (pill.translated(box.center() + QPointF(x, y)) for x, y in offsets)


def _without_order(focus: Focus) -> Focus:
    """Return the same rivals in an order that does not tell which of them is the largest."""
    if focus.is_complete:
        return focus
    return focus._replace(rivals=sorted(focus.rivals, key=lambda rival: (rival.analysis.parts, rival.analysis.node)))
