"""Steps as an animated GIF. Each frame is encoded as it comes, so a long run takes no more memory than a short one."""

from collections.abc import Iterable, Iterator

import numpy as np
from PIL import GifImagePlugin, Image, ImageChops
from PySide6.QtGui import QImage, QPainter

from gui.drawing.theme import Theme
from gui.export.frames import Film, Frame
from gui.export.pictures import image

_STEP, _LAST_STEP, _MOMENT = 1400, 3500, 50
"""Milliseconds."""
_TIMES = [number / 9 for number in range(9)]
MOST_MOVING = 100
"""In a longer film, the steps follow each other without an animation."""


def _palette(theme: Theme) -> Image.Image:
    """Every colour of the theme, thinned with the paper in 17 strengths, as the edges of letters and lines are."""
    inks = [colour for name, colour in vars(theme).items() if name not in ("paper", "panel", "raised", "line")]
    colours = [theme.paper, theme.panel, theme.raised, theme.line]
    colours += [theme.tint(ink, strength) for ink in inks for strength in (0.07, 0.13, *np.linspace(0.2, 1, 15))]
    made = Image.new("P", (1, 1))
    made.putpalette([part for colour in colours for part in (colour.red(), colour.green(), colour.blue())])
    return made


def _moments(film: Film, frames: Iterable[Frame], count: int) -> Iterator[tuple[QImage, int]]:
    for number, frame in enumerate(frames, 1):
        still = image(frame, film.size)
        for overlay in film.lead_in(_TIMES * (number > 1 and count <= MOST_MOVING)):
            with QPainter(moment := still.copy()) as painter:
                overlay(painter)
            yield moment, _MOMENT
        yield still, _LAST_STEP if number == count else _STEP


def gif(film: Film, frames: Iterable[Frame], count: int, theme: Theme) -> bytes:
    palette, parts, before = _palette(theme), list[bytes](), None
    for moment, duration in _moments(film, frames, count):
        pixels = moment.convertToFormat(QImage.Format.Format_RGBX8888)
        whole = Image.frombytes("RGB", film.size, bytes(pixels.constBits()), "raw", "RGBX")
        changed = ImageChops.difference(whole, before).getbbox() or (0, 0, 1, 1) if before else (0, 0, *film.size)
        part = whole.crop(changed).quantize(palette=palette, dither=Image.Dither.NONE)
        if before is None:
            parts += GifImagePlugin.getheader(part, info={"loop": 0, "optimize": False})[0]
        parts += GifImagePlugin.getdata(part, changed[:2], duration=duration)
        before = whole
    return b"".join([*parts, b";"])
