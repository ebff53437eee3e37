"""Steps as an animated GIF. Each frame is encoded as it comes, so a long run takes no more memory than a short one."""

from collections.abc import Iterable, Iterator

import numpy as np
from PIL import GifImagePlugin, Image, ImageChops
from PySide6.QtGui import QImage, QPainter

from gui.export.frames import Film, Frame
from gui.export.pictures import image
from gui.state.theme import Theme

_STEP_MILLISECONDS = 1400
_LAST_STEP_MILLISECONDS = 3500
_MOMENT_MILLISECONDS = 50
_TIMES = [number / 9 for number in range(9)]
_ONE_PIXEL = (0, 0, 1, 1)
_END_OF_FILE = b";"
MOST_MOVING = 100
"""In a longer film, the steps follow each other without an animation."""


def _palette(theme: Theme) -> Image.Image:
    """Thin each colour of the theme with the paper in 16 strengths, as at the edges of letters and lines."""
    inks = [colour for name, colour in theme.named.items() if name not in ("paper", "panel", "raised", "line")]
    inks += theme.rivals
    colours = [theme.paper, theme.panel, theme.raised, theme.line]
    colours += [theme.tint(ink, strength) for ink in inks for strength in (0.07, 0.13, *np.linspace(0.2, 1, 14))]
    palette = Image.new("P", (1, 1))
    palette.putpalette([part for colour in colours for part in (colour.red(), colour.green(), colour.blue())])
    return palette


def _moments(film: Film, frames: Iterable[Frame], count: int) -> Iterator[tuple[QImage, int]]:
    """Yield each picture of the film, with the milliseconds for which it stays."""
    for number, frame in enumerate(frames, start=1):
        still = image(frame, film.size)
        is_animated = number > 1 and count <= MOST_MOVING
        for overlay in film.lead_in(_TIMES if is_animated else []):
            moment = still.copy()
            with QPainter(moment) as painter:
                overlay(painter)
            yield moment, _MOMENT_MILLISECONDS
        yield still, _LAST_STEP_MILLISECONDS if number == count else _STEP_MILLISECONDS


def gif(film: Film, frames: Iterable[Frame], count: int, theme: Theme) -> bytes:
    """Of each picture after the first, only the rectangle that has changed is stored."""
    palette = _palette(theme)
    parts: list[bytes] = []
    previous = None
    for moment, duration in _moments(film, frames, count):
        pixels = moment.convertToFormat(QImage.Format.Format_RGBX8888)
        whole = Image.frombytes("RGB", film.size, bytes(pixels.constBits()), "raw", "RGBX")
        changed = (0, 0, *film.size)
        if previous is not None:
            changed = ImageChops.difference(whole, previous).getbbox() or _ONE_PIXEL
        part = whole.crop(changed).quantize(palette=palette, dither=Image.Dither.NONE)
        if previous is None:
            parts += GifImagePlugin.getheader(part, info={"loop": 0, "optimize": False})[0]
        parts += GifImagePlugin.getdata(part, changed[:2], duration=duration)
        previous = whole
    return b"".join([*parts, _END_OF_FILE])
