"""What a kind of problem accepts: its keys, and its algorithms."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from fractions import Fraction
from typing import Any, TypeAlias

from algorithms.language import mark, tr
from algorithms.problems.bookmarks import Bookmark
from algorithms.problems.messages import excerpt
from algorithms.problems.numbers import parse_number, ungrouped

_Problem: TypeAlias = Any
"""This stands for `Problem`, which is built from the classes of this module and so cannot be imported here."""
_LARGEST_INTEGER = 2**31 - 1


class Type(Enum):
    BLOCK = "block"
    """Text that may instead come from `KEY_file`."""
    BLOCKS = "blocks"
    """A TOML table of blocks with names of the user's. A problem knows each as `KEY.NAME`."""
    NAME = "name"
    PROSE = "prose"
    """A string, or a string per language."""
    INTEGER = "integer"
    NUMBER = "number"
    SWITCH = "switch"
    CHOICE = "choice"
    SET = "set"
    """Any of the choices."""
    BOOKMARKS = "bookmarks"


@dataclass(frozen=True)
class Condition:
    """What must be true for a key to have an effect. A key that only waits for another algorithm needs none."""

    holds: Callable[[_Problem, str], bool]
    """It is given the problem, and the name of the algorithm that is run."""
    reason: str
    """Why the key is idle otherwise, and what would make it count. Marked for translation."""
    overrules_off: bool = False
    """Whether even `false` is ignored otherwise, because the thing is done anyway."""


@dataclass(frozen=True)
class Key:
    name: str
    type: Type
    default: object = None
    label: str = ""
    """For its control in the window; marked for translation."""
    bounds: tuple[float, float] = (0, _LARGEST_INTEGER)
    choices: Mapping[str, str] | None = None
    """Values, with their labels."""
    least: str = ""
    """What its control calls the lowest value, if that has a meaning of its own."""
    wide: bool = False
    """Whether its control needs a whole row."""
    counts_if: Sequence[Condition] = ()
    """If the key is set and one of these does not hold, the user is warned with the first such."""

    def checked(self, value: object) -> object:
        """The value in its proper type. Raises ValueError, with a message for the user."""
        low, high = self.bounds
        match self.type, value:
            case ((Type.BLOCK | Type.BLOCKS | Type.NAME | Type.PROSE), str()) | (Type.SWITCH, bool()):
                return value
            case ((Type.BLOCK | Type.BLOCKS), list() as lines) if all(isinstance(line, str) for line in lines):
                return "\n".join(lines)
            case Type.BOOKMARKS, list() as marks:
                return [Bookmark.read(each).stored for each in marks]
            case Type.NAME, int() if not isinstance(value, bool):
                return str(value)
            case Type.PROSE, dict() as texts if all(isinstance(text, str) for text in texts.values()):
                return {language.lower(): text for language, text in texts.items()}
            case Type.CHOICE, str() as word if (
                choice := word.strip().lower().replace("_", "-").replace(" ", "-").replace("ized", "ised")
            ) in (self.choices or ()):
                return choice
            case Type.SET, (list() | str()) as names:
                known = {choice.lower(): choice for choice in self.choices or ()}
                words = re.findall(r"[\w-]+", str(names).lower())
                if known.keys() >= set(words):
                    return [known[word] for word in words]
                value = next(word for word in words if word not in known)
            case ((Type.INTEGER | Type.NUMBER), (int() | float() | str()) as typed) if str(typed).strip():
                try:
                    number = parse_number(ungrouped(str(typed)) if self.type is Type.INTEGER else str(typed))
                except ValueError:
                    pass
                else:
                    if Fraction(str(low)) <= number <= Fraction(str(high)) and (
                        self.type is Type.NUMBER or number.denominator == 1
                    ):
                        return float(number) if self.type is Type.NUMBER else int(number)
        typed_as = str(value).lower() if isinstance(value, bool) else excerpt(str(value))
        raise ValueError(
            tr("“{key}” must be {wanted}, not {value}.", key=self.name, wanted=self.wanted, value=typed_as)
        )

    @property
    def wanted(self) -> str:
        low, high = self.bounds
        return {
            Type.INTEGER: tr("a whole number from {low:,} to {high:,}", low=low, high=high),
            Type.NUMBER: tr("a number from {low:,} to {high:,}", low=low, high=high),
            Type.BOOKMARKS: tr('a list such as [{{step = 6, note = "…"}}]'),
            Type.SWITCH: tr("true or false"),
            Type.SET: tr("a list of any of {names}", names=", ".join(self.choices or ())),
            Type.CHOICE: tr(" or ").join(f'"{choice}"' for choice in self.choices or ()),
        }.get(self.type, tr("text in quotes"))


COMMON_KEYS = (
    Key("format", Type.INTEGER, 1, bounds=(1, _LARGEST_INTEGER)),
    Key("kind", Type.NAME),
    Key("title", Type.PROSE, ""),
    Key("about", Type.PROSE, ""),
    Key("task", Type.PROSE, ""),
    Key("ask", Type.NAME),
    Key("bookmarks", Type.BOOKMARKS, ()),
    Key("algorithm", Type.NAME),
    Key("input", Type.BLOCK, label=mark("Input")),
)


@dataclass(frozen=True)
class Algorithm:
    name: str
    title: str
    """Marked for translation."""
    function: str
    """`module:function`, imported on first use. It takes a Problem and a list for notices, and gives a Solution."""
    needs: Sequence[Sequence[str]]
    """For each entry, the problem must have one of its keys."""
    suits: Callable[[_Problem], bool] = lambda problem: True
    """Whether what those keys hold has the shape that it works on. If it is run all the same, it says what is amiss."""


@dataclass(frozen=True)
class Kind:
    name: str
    title: str
    """Marked for translation."""
    keys: Sequence[Key]
    algorithms: Sequence[Algorithm]
    """The default is the first that the problem has the data for."""
    data_key: Callable[[str], str | None] = lambda text: None
    """The block that a bare data file with this text would fill, if this kind can use it."""
    sample: Callable[[str], Mapping[str, object]] = lambda text: {}
    """Keys that give the window something to show for such a file at once."""

    def key(self, name: str) -> Key | None:
        return next((key for key in (*COMMON_KEYS, *self.keys) if key.name == name), None)
