"""Light and dark, from `assets/theme.toml`."""

import tomllib
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette

from algorithms.resources import ASSETS
from algorithms.steps.quantities import Role

SYSTEM = "system"
LIGHT = "light"
DARK = "dark"
_TINT = 0.13
_LEAST_CONTRAST = 4.5


def contrast(one: QColor, other: QColor) -> float:
    """Return the ratio of contrast between two colours, as WCAG 2 defines it."""

    def luminance(colour: QColor) -> float:
        parts = (colour.redF(), colour.greenF(), colour.blueF())
        red, green, blue = (x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in parts)
        return float(0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)

    return max(luminance(one), luminance(other)) / min(luminance(one), luminance(other))


@dataclass(frozen=True, eq=False)
class Theme:
    """The colours of the window. From `earlier` to `path`, they are those of the roles of quantities."""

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
    rivals: tuple[QColor, ...]

    def of(self, role: Role) -> QColor:
        return self._role_colours[role]

    @cached_property
    def _role_colours(self) -> dict[Role, QColor]:
        return {role: self.text if role is Role.PLAIN else getattr(self, role.value) for role in Role}

    def series(self, place: int) -> QColor:
        """Return the colour of the curve at this place in a plot."""
        colours = (self.earlier, self.transition, self.emission, self.path, self.changed, self.text)
        return colours[place % len(colours)]

    def rival(self, place: int) -> QColor:
        """Return the colour of one of several alternatives, such as tags, classes or parses. It is no role's."""
        return self.rivals[place % len(self.rivals)]

    @property
    def named(self) -> dict[str, QColor]:
        """The single colours by their names."""
        return {name: colour for name, colour in vars(self).items() if isinstance(colour, QColor)}

    def tint(self, colour: QColor, strength: float = _TINT) -> QColor:
        """Thin a colour with the paper, as a ground for text in that colour."""
        return _mixed(self.paper.rgb(), colour.rgb(), strength)

    def legible(self, colour: QColor, ground: QColor) -> QColor:
        """Return a colour for text, or the plain one where the ground is too near it."""
        return colour if contrast(colour, ground) >= _LEAST_CONTRAST else self.text

    def style_sheet(self) -> str:
        colours = {name: colour.name() for name, colour in self.named.items()}
        tints = {f"{name}_tint": self.tint(colour).name() for name, colour in self.named.items()}
        return Template((ASSETS / "widgets.qss").read_text(encoding="utf-8")).substitute(colours | tints)

    def palette(self) -> QPalette:
        palette = QPalette(self.panel, self.paper)
        role = QPalette.ColorRole
        for colour, roles in (
            (self.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
            (self.paper, (role.Window, role.HighlightedText)),
            (self.panel, (role.Base, role.Button, role.AlternateBase, role.ToolTipBase)),
            (self.earlier, (role.Highlight, role.Link)),
            (self.muted, (role.PlaceholderText,)),
        ):
            for colour_role in roles:
                palette.setColor(colour_role, colour)
        for colour_role in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, colour_role, self.tint(self.muted, 0.6))
        return palette


@lru_cache(maxsize=4096)
def _mixed(paper_rgb: int, colour_rgb: int, strength: float) -> QColor:
    """A picture asks for the same few tints hundreds of times, so they are remembered."""
    paper = QColor(paper_rgb)
    colour = QColor(colour_rgb)
    return QColor(
        round(paper.red() + (colour.red() - paper.red()) * strength),
        round(paper.green() + (colour.green() - paper.green()) * strength),
        round(paper.blue() + (colour.blue() - paper.blue()) * strength),
    )


def load_theme(name: str) -> Theme:
    """Return the light or the dark theme. For any other name, follow the system."""
    if name not in (LIGHT, DARK):
        name = DARK if QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark else LIGHT
    return _read(name)


@cache
def _read(name: str) -> Theme:
    colours = tomllib.loads((ASSETS / "theme.toml").read_text(encoding="utf-8"))[name]
    rivals = tuple(QColor(value) for value in colours.pop("rivals"))
    return Theme(rivals=rivals, **{key: QColor(value) for key, value in colours.items()})
