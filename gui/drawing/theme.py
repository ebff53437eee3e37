"""Light and dark, from `assets/theme.toml`."""

import tomllib
from dataclasses import dataclass
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette

from algorithms.resources import ASSETS
from algorithms.steps.quantities import Role

SYSTEM, LIGHT, DARK = "system", "light", "dark"
_TINT, _LEAST_CONTRAST = 0.13, 4.5


def contrast(one: QColor, other: QColor) -> float:
    """As WCAG 2 defines it."""

    def luminance(colour: QColor) -> float:
        parts = (colour.redF(), colour.greenF(), colour.blueF())
        red, green, blue = (x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in parts)
        return float(0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)

    return max(luminance(one), luminance(other)) / min(luminance(one), luminance(other))


@dataclass(frozen=True, eq=False)
class Theme:
    paper: QColor
    panel: QColor
    raised: QColor
    line: QColor
    text: QColor
    muted: QColor
    earlier: QColor
    transition: QColor
    emission: QColor
    path: QColor
    changed: QColor
    error: QColor
    warning: QColor

    def of(self, role: Role) -> QColor:
        colour: QColor = self.text if role is Role.PLAIN else getattr(self, role.value)
        return colour

    def series(self, place: int) -> QColor:
        """For the curves of one plot."""
        colours = (self.earlier, self.transition, self.emission, self.path, self.changed, self.text)
        return colours[place % len(colours)]

    def tint(self, colour: QColor, strength: float = _TINT) -> QColor:
        """A colour thinned with the paper, as a ground for text in that colour."""
        ink, paper = colour, self.paper
        return QColor(
            round(paper.red() + (ink.red() - paper.red()) * strength),
            round(paper.green() + (ink.green() - paper.green()) * strength),
            round(paper.blue() + (ink.blue() - paper.blue()) * strength),
        )

    def legible(self, colour: QColor, ground: QColor) -> QColor:
        """A colour for text, or the plain one where the ground is too near it."""
        return colour if contrast(colour, ground) >= _LEAST_CONTRAST else self.text

    def style_sheet(self) -> str:
        colours = {name: colour.name() for name, colour in vars(self).items()}
        tints = {f"{name}_tint": self.tint(colour).name() for name, colour in vars(self).items()}
        return Template((ASSETS / "widgets.qss").read_text(encoding="utf-8")).substitute(colours | tints)

    def palette(self) -> QPalette:
        palette, role = QPalette(self.panel, self.paper), QPalette.ColorRole
        for colour, roles in (
            (self.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
            (self.paper, (role.Window, role.HighlightedText)),
            (self.panel, (role.Base, role.Button, role.AlternateBase, role.ToolTipBase)),
            (self.earlier, (role.Highlight, role.Link)),
            (self.muted, (role.PlaceholderText,)),
        ):
            for each in roles:
                palette.setColor(each, colour)
        for each in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, self.tint(self.muted, 0.6))
        return palette


def load_theme(name: str) -> Theme:
    if name not in (LIGHT, DARK):
        name = DARK if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT
    return _read(name)


@cache
def _read(name: str) -> Theme:
    colours = tomllib.loads((ASSETS / "theme.toml").read_text(encoding="utf-8"))[name]
    return Theme(**{key: QColor(value) for key, value in colours.items()})
