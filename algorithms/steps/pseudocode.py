"""The pseudocode that stands beside a run."""

from collections.abc import Iterator, Mapping, Sequence
from typing import overload


class Pseudocode(Sequence[str]):
    """Lines that are marked for translation, each under a name. Indentation is leading spaces.

    A step lights the line that is named after its formula, or that it names itself.

    >>> Pseudocode(loop="for each x:", square="  c(x) = p(x) · p(x)").number("square")
    1
    """

    def __init__(self, **lines: str) -> None:
        self._names = tuple(lines)
        self._lines = tuple(lines.values())

    def number(self, name: str) -> int:
        """The place of a line, from 0."""
        if name not in self._names:
            raise KeyError(f"The pseudocode has no line named {name!r}. Its lines are: {', '.join(self._names)}.")
        return self._names.index(name)

    def with_lines(self, **lines: str) -> "Pseudocode":
        """The same pseudocode with other texts for some of its lines, or with further lines at its end."""
        return Pseudocode(**dict(zip(self._names, self._lines, strict=True)) | lines)

    def followed_by(self, other: "Pseudocode") -> "Pseudocode":
        """The lines of this pseudocode, and after them those of another, which must have other names."""
        lines = dict(zip(self._names, self._lines, strict=True))
        further_lines = dict(zip(other._names, other._lines, strict=True))
        return Pseudocode(**lines, **further_lines)

    def reworded(self, texts: Mapping[str, str]) -> "Pseudocode":
        """The same pseudocode, in which each line that is a key of `texts` gives way to its value."""
        lines = zip(self._names, self._lines, strict=True)
        return Pseudocode(**{name: texts.get(text, text) for name, text in lines})

    def __len__(self) -> int:
        return len(self._lines)

    def __iter__(self) -> Iterator[str]:
        return iter(self._lines)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[str]: ...
    def __getitem__(self, index: int | slice) -> str | Sequence[str]:
        return self._lines[index]
