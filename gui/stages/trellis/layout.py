"""Where a trellis's columns, boxes and rows go. Pure geometry: no Qt, no painting."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import accumulate
from typing import NamedTuple

NAME_LINE = 17
VALUE_LINE = 16
MARGIN = 6
TITLE_ROOM = 112
"""The titles of the paths stand left of the first word, and need this much."""
TIGHT_COLUMN_GAP = 22
COLUMN_GAP = 56
ROOMY_COLUMN_GAP = 230
ROOMY_ROW_GAP = 100
LARGEST_SCALE = 1.35
HEAT_COLUMN = 44
NAMED_ROW = 14
ROOMY_ROW = 26
THIN_ROW = 1.25
_NARROWEST_BOX = 52
_BOX_MARGINS = 12
_ONE_LINE = 20
_ROOMY_LINE = 30
_PILL_ROOM = 14
CELL_PADDING = 2
_TIGHT_LINE = 14
_MOST_SCROLLED_ROWS = 10
_MAGNIFIED_GAP = 68
_MOST_STRETCH = 2.2


@dataclass(frozen=True)
class Columns:
    """Where the columns of a trellis lie."""

    bounds: Sequence[float]
    """Column i reaches from bounds[i] to bounds[i + 1]."""

    @property
    def width(self) -> float:
        """The whole width, with the same margin or overhang on the right as on the left."""
        return self.bounds[-1] + self.bounds[0]

    def centre(self, i: int) -> float:
        return (self.bounds[i] + self.bounds[i + 1]) / 2

    def between(self, left: float, right: float) -> range:
        """Return the columns that lie between two places, at least in part."""
        first = max(bisect_right(self.bounds, left) - 1, 0)
        stop = min(bisect_left(self.bounds, right), len(self.bounds) - 1)
        return range(first, stop)


class Naming(Enum):
    """Where the name of a box's state stands."""

    ABOVE = "above its values"
    BESIDE = "beside its value"
    MARGIN = "once, at the left end of its row"


class BoxForm(NamedTuple):
    """One way to make a box, with the least height that it needs and the least gap to the box below."""

    naming: Naming
    values: int
    height: float
    gap: float

    @classmethod
    def stacked(cls, values: int, padding: float, gap: float) -> "BoxForm":
        return cls(Naming.ABOVE, values, NAME_LINE + values * VALUE_LINE + padding, gap)


class ColumnText(NamedTuple):
    """The widths of a column's word, and of the widest name and value in its boxes."""

    word: float
    name: float
    value: float
    is_centred: bool = False
    """The one box of the start or the end belongs to no row, and always has its name above its value."""


class Contents(NamedTuple):
    """What has to fit into a picture of boxes."""

    columns: Sequence[ColumnText]
    rows: int
    values: int
    """How many values a box would like to show."""
    row_names: float
    """The width of the widest name of a row, or 0 if rows are shared and so have none."""
    frame_height: float
    """The height of the lines above and below the boxes."""


@dataclass(frozen=True)
class BoxLayout:
    """A box for every state, in rows. Edges run between columns, so none passes a box."""

    columns: Columns
    scale: float
    form: BoxForm
    gutter: float
    """The room left of the columns, which does not scroll."""
    box_widths: Sequence[float]
    box_height: float
    pitch: float
    rows: int
    height: float

    def middle(self, row: float) -> float:
        return self.height / 2 + (row - (self.rows - 1) / 2) * self.pitch


def _forms(contents: Contents) -> list[BoxForm]:
    """Return the forms of box that suit the contents, from the richest to the plainest."""
    one_line = BoxForm(Naming.BESIDE, min(contents.values, 1), _ONE_LINE, gap=2)
    if not contents.values:
        return [one_line]
    forms = [BoxForm.stacked(contents.values, padding=4, gap=3)] if contents.values > 1 else []
    forms.append(BoxForm.stacked(1, padding=9, gap=_PILL_ROOM))
    if contents.row_names:
        forms.append(one_line._replace(naming=Naming.MARGIN))
    return [*forms, BoxForm.stacked(1, padding=1, gap=2), one_line]


def _box_width(text: ColumnText, naming: Naming) -> float:
    if naming is Naming.ABOVE or text.is_centred:
        return max(max(text.name, text.value) + _BOX_MARGINS, _NARROWEST_BOX)
    if naming is Naming.MARGIN:
        return max(text.value + _BOX_MARGINS, _NARROWEST_BOX)
    return max(text.name + text.value + 1.5 * _BOX_MARGINS, _NARROWEST_BOX)


def box_layout(contents: Contents, room: tuple[float, float]) -> BoxLayout | None:
    """Choose the richest form of box that fits the height. Return None if the trellis needs a heat map.

    A small trellis is magnified. A wide one scrolls, as does one with few rows in a low room. None is shrunk.
    """
    room_width, room_height = room
    for form in _forms(contents):
        needed = contents.rows * (form.height + form.gap) + contents.frame_height
        if needed <= room_height:
            break
    else:
        if contents.rows > _MOST_SCROLLED_ROWS:
            return None
        form = min(_forms(contents), key=lambda form: form.height)
    boxes = [_box_width(text, form.naming) for text in contents.columns]
    names = contents.row_names + _BOX_MARGINS if form.naming is Naming.MARGIN else 0
    gutter = max(names, TITLE_ROOM - boxes[0] - 2 * TIGHT_COLUMN_GAP)
    roomy_width = gutter + _columns(contents, boxes, _MAGNIFIED_GAP).width
    scale = max(1.0, min(room_height / needed, room_width / roomy_width, LARGEST_SCALE))
    columns = _spread_columns(contents, boxes, room_width / scale - gutter)
    height = max(room_height / scale - contents.frame_height, contents.rows * (form.height + form.gap))
    pitch = min(height / contents.rows, form.height + ROOMY_ROW_GAP)
    box_height = form.height
    if form.naming is not Naming.ABOVE:
        box_height = max(form.height, min(pitch - _PILL_ROOM, _ROOMY_LINE))
    return BoxLayout(columns, scale, form, gutter, boxes, box_height, pitch, contents.rows, height)


def _columns(contents: Contents, boxes: Sequence[float], gap: float) -> Columns:
    """The outer half gaps carry no edges, so they hang over the border, unless a long word is there."""
    widths = [max(box + gap, text.word + _BOX_MARGINS) for box, text in zip(boxes, contents.columns, strict=True)]
    is_last_word_long = contents.columns[-1].word > boxes[-1]
    spare_at_end = widths[-1] - contents.columns[-1].word if is_last_word_long else gap
    overhang = min(gap, spare_at_end) / 2 - MARGIN
    return Columns(list(accumulate(widths, initial=-overhang)))


def _spread_columns(contents: Contents, boxes: Sequence[float], room: float) -> Columns:
    """Seeing the whole trellis is worth narrow gaps. If even those do not fit, it scrolls, with the usual ones."""
    if _columns(contents, boxes, TIGHT_COLUMN_GAP).width > room:
        return _columns(contents, boxes, COLUMN_GAP)
    gaps = range(TIGHT_COLUMN_GAP, ROOMY_COLUMN_GAP + 1)
    fitting = bisect_right(gaps, room, key=lambda gap: _columns(contents, boxes, gap).width)
    return _columns(contents, boxes, gaps[fitting - 1])


@dataclass(frozen=True)
class TableLayout:
    """Rows of equal height, each of whose cells has room for some `lines`."""

    columns: Columns
    scale: float
    gutter: float
    pitch: float
    lines: int


def table_layout(
    widths: Sequence[float], rows: int, lines: range, names: float, frame_height: float, room: tuple[float, float]
) -> TableLayout:
    """Give the cells the most `lines` with which all rows fit, or else the fewest. `names` is the rows' widest name."""
    room_width, room_height = room
    rows = max(rows, 1)
    heights = {count: count * _TIGHT_LINE + CELL_PADDING for count in lines}
    count = max((count for count in lines if rows * heights[count] + frame_height <= room_height), default=lines[0])
    gutter = max(names + _BOX_MARGINS, TITLE_ROOM - widths[0])
    needed_width = gutter + sum(widths) + MARGIN
    scale = max(
        1.0, min(room_height / (rows * heights[count] + frame_height), room_width / needed_width, LARGEST_SCALE)
    )
    stretch = max(1.0, min((room_width / scale - gutter - MARGIN) / sum(widths), _MOST_STRETCH))
    pitch = max(heights[count], min((room_height / scale - frame_height) / rows, heights[count] + ROOMY_ROW_GAP))
    bounds = list(accumulate((width * stretch for width in widths), initial=0.0))
    return TableLayout(Columns(bounds), scale, gutter, pitch, count)


@dataclass(frozen=True)
class HeatLayout:
    """A row for every tag. Where they do not all fit, the tags that matter least get thin rows without a name."""

    columns: Columns
    tops: Sequence[float]
    named: Sequence[bool]

    @property
    def height(self) -> float:
        return self.tops[-1]

    def middle(self, row: int) -> float:
        return (self.tops[row] + self.tops[row + 1]) / 2

    def row_at(self, y: float) -> int:
        return max(0, min(bisect_right(self.tops, y) - 1, len(self.named) - 1))


def heat_layout(
    words: Sequence[float], importance: Sequence[float], room: tuple[float, float], zoom: float
) -> HeatLayout:
    """`words` are the widths of the words, and `importance` says for each row how much it deserves a name."""
    count = len(importance)
    height = room[1] * zoom
    widths = [max(HEAT_COLUMN * zoom, word + 10) for word in words]
    stretch = max(1.0, min(room[0] / sum(widths), _MOST_STRETCH))
    thin = min(THIN_ROW, height / 3 / count)
    named_rows = max(0, min(count, int((height - thin * count) / (NAMED_ROW - thin))))
    chosen = set(sorted(range(count), key=lambda row: -importance[row])[:named_rows])
    named = [row in chosen for row in range(count)]
    tall = min((height - thin * (count - named_rows)) / max(named_rows, 1), ROOMY_ROW * zoom)
    tops = list(accumulate((tall if is_named else thin for is_named in named), initial=0.0))
    bounds = list(accumulate((width * stretch for width in widths), initial=0.0))
    return HeatLayout(Columns(bounds), tops, named)
