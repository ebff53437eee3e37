"""A run over quantities that can each be defined on their own, in any order: counts and what follows from them."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Protocol

from algorithms.steps.quantities import Quantity
from algorithms.steps.runs import Phase, Run, Scene, Step


class Definitions(Protocol):
    def define(self, quantity: Quantity) -> Step: ...

    def explain(self, quantity: Quantity) -> Run | None: ...


@dataclass(frozen=True)
class Section:
    """One phase. A quantity belongs to the group that its `key` names."""

    title: str
    keys: Sequence[Hashable]
    quantities: Callable[[Any], Sequence[Quantity]]
    sizes: Sequence[int] | None = None
    """Give them where there are too many groups to list each one."""


class Derivation(Run):
    def __init__(self, title: str, definitions: Definitions, *sections: Section) -> None:
        self.title, self._definitions = title, definitions
        self._sections = [self._prepare(section) for section in sections]
        super().__init__(*(phase for phase, _, _ in self._sections))

    def _prepare(self, section: Section) -> tuple[Phase, dict[Hashable, int], Callable[[int], Sequence[Quantity]]]:
        members = lru_cache(maxsize=128)(lambda group: section.quantities(section.keys[group]))
        sizes = section.sizes or [len(members(group)) for group in range(len(section.keys))]
        phase = Phase(section.title, sizes, lambda group, offset: self._definitions.define(members(group)[offset]))
        return phase, {key: group for group, key in enumerate(section.keys)}, members

    def find(self, quantity: Quantity) -> int | None:
        for phase, groups, members in self._sections:
            if (group := groups.get(quantity.key)) is not None:
                for offset, member in enumerate(members(group)):
                    if member.arguments == quantity.arguments and member == quantity:
                        return self.index(phase, group, offset)
        return None

    def explain(self, quantity: Quantity) -> Run | None:
        return self._definitions.explain(quantity)


class Explanation(Derivation):
    """Where one parameter comes from. With no scenes, it keeps the picture that it was opened from."""

    def __init__(
        self,
        title: str,
        pseudocode: Sequence[str],
        definitions: Definitions,
        sections: Sequence[Section],
        scenes: Sequence[Scene],
    ) -> None:
        super().__init__(title, definitions, *sections)
        self.pseudocode, self._scenes = pseudocode, scenes

    @property
    def scenes(self) -> Sequence[Scene]:
        return self._scenes
