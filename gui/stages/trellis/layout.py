"""Where a trellis's columns, boxes and rows go. Pure geometry: no Qt, no painting."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

LABEL_LINE = 18
VALUE_LINE = 16
BOX_PADDING = 9
SLIM_BOX = 21
ROW_GAP = 9
ROOMY_ROW_GAP = 54
SLIM_GAP = 3
TIGHT_COLUMN_GAP = 20
COLUMN_GAP = 54
ROOMY_COLUMN_GAP = 130
SMALLEST_SCALE = 0.8
LARGEST_SCALE = 1.3
MARGIN = 8
HEAT_COLUMN = 44
NAMED_ROW = 12.5
ROOMY_ROW = 26
THIN_ROW = 2.0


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


@dataclass(frozen=True)
class BoxLayout:
    """A box for every state, with each column centred. Edges run between columns, so none passes a box."""

    columns: Columns
    sizes: Sequence[int]
    scale: float
    values: int
    """How many lines of values stand under a box's label. With 0, one value stands beside it."""
    box_widths: Sequence[float]
    box_height: float
    pitch: float
    height: float

    def centre(self, i: int, state: int) -> tuple[float, float]:
        return self.columns.centre(i), self.height / 2 + (state - (self.sizes[i] - 1) / 2) * self.pitch


class ColumnText(NamedTuple):
    """The widths of a column's word, and of the widest label and value in its boxes."""

    word: float
    label: float
    value: float


def box_layout(
    sizes: Sequence[int], texts: Sequence[ColumnText], layers: int, header: float, room: tuple[float, float]
) -> BoxLayout | None:
    """Choose the richest form of box that fits the height. Return None if the trellis needs a heat map."""
    room_width, room_height = room
    rows = max(sizes)
    for values in dict.fromkeys((layers, 1, 0)):
        box_height = LABEL_LINE + values * VALUE_LINE + BOX_PADDING if values else SLIM_BOX
        needed = rows * (box_height + (ROW_GAP if values else SLIM_GAP)) + MARGIN
        scale_for_height = room_height / (needed + header)
        if scale_for_height >= SMALLEST_SCALE:
            break
    else:
        return None
    boxes = [max(text.label + 16, text.value + 14, 44) if values else text.label + text.value + 22 for text in texts]
    # Seeing the whole trellis is worth narrow gaps. If even those do not fit, it scrolls, with the usual ones.
    for gap in (COLUMN_GAP, TIGHT_COLUMN_GAP, COLUMN_GAP):
        widths = [max(box + gap, text.word + 14) for box, text in zip(boxes, texts, strict=True)]
        # The outer half gaps carry no edges, so they may hang over the border, unless a long word is there.
        overhang = gap - 2 * MARGIN if texts[-1].word <= boxes[-1] else 0
        scale_for_width = room_width / (sum(widths) - overhang)
        if scale_for_width >= SMALLEST_SCALE:
            break
    else:
        scale_for_width = 1.0
    scale = min(scale_for_height, scale_for_width, LARGEST_SCALE)
    columns = _spread_columns(widths, overhang, room_width / scale)
    height = room_height / scale - header
    pitch = min((height - MARGIN) / rows, box_height + ROOMY_ROW_GAP)
    return BoxLayout(columns, sizes, scale, values, boxes, box_height, pitch, height)


def _spread_columns(widths: Sequence[float], overhang: float, room: float) -> Columns:
    """Widen the gaps if there is room to spare, and centre the columns in what is left."""
    spare = room - (sum(widths) - overhang)
    extra = max(0.0, min(spare / max(len(widths) - 1, 1), ROOMY_COLUMN_GAP - COLUMN_GAP))
    left = max(0.0, spare - extra * (len(widths) - 1)) / 2 - (overhang + extra) / 2
    return Columns(list(accumulate((width + extra for width in widths), initial=left)))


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
    stretch = max(1.0, min(room[0] / sum(widths), 2.2))
    thin = min(THIN_ROW, height / 3 / count)
    named_rows = max(0, min(count, int((height - thin * count) / (NAMED_ROW - thin))))
    chosen = set(sorted(range(count), key=lambda row: -importance[row])[:named_rows])
    named = [row in chosen for row in range(count)]
    tall = min((height - thin * (count - named_rows)) / max(named_rows, 1), ROOMY_ROW * zoom)
    tops = list(accumulate((tall if is_named else thin for is_named in named), initial=0.0))
    bounds = list(accumulate((width * stretch for width in widths), initial=0.0))
    return HeatLayout(Columns(bounds), tops, named)
