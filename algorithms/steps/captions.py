"""Prose about a step or a run, with the symbols and numbers in it still to be typeset."""

from decimal import Decimal

from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity


class Caption:
    """Prose with parts that are typeset: a string is a user's symbol, and is set in bold; a quantity is set
    as in a formula; a `Ref` or a `Decimal` is a number in the reader's format. It is translated when shown."""

    def __init__(self, template: str, /, **parts: "str | int | Decimal | Quantity | Ref | Caption") -> None:
        self.template, self.parts = template, parts

    @classmethod
    def joined(cls, *sentences: "Caption | None") -> "Caption":
        """Several sentences in a row. None is left out, so that a remark can be added only where it applies."""
        given = [sentence for sentence in sentences if sentence is not None]
        if len(given) == 1:
            return given[0]
        parts = {f"part{number}": sentence for number, sentence in enumerate(given)}
        return cls(" ".join("{" + name + "}" for name in parts), **parts)
