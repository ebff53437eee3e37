"""Functions that are named by their address, so that their modules are imported only when they are needed."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def function_at(address: str) -> Callable[..., Any]:
    """The function at an address such as "hmm.problem:viterbi": a module of `algorithms`, a colon, and a name."""
    module, _, name = address.partition(":")
    function: Callable[..., Any] = getattr(import_module(f"algorithms.{module}"), name)
    return function
