"""Prose about a step or a run, with the symbols and numbers in it still to be typeset."""

from decimal import Decimal

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity


class Caption:
    """A text that is marked for translation, and the parts that fill its placeholders when it is shown.

    A string is a user's symbol, and is set in bold. A quantity is set as in a formula. A `Ref` or a `Decimal` is a
    number in the reader's format.
    """

    def __init__(self, template: str, /, **parts: "str | int | Decimal | Quantity | Ref | Caption") -> None:
        self.template = template
        self.parts = parts

    @classmethod
    def joined(cls, *captions: "Caption | None") -> "Caption":
        """Several captions in a row. None is left out, so that a remark can be added only where it applies."""
        given = [caption for caption in captions if caption is not None]
        if len(given) == 1:
            return given[0]
        parts = {f"part{number}": caption for number, caption in enumerate(given)}
        return cls(" ".join("{" + name + "}" for name in parts), **parts)
