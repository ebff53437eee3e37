"""The tests of the window borrow the fixtures that open one."""

from tests.gui.conftest import questions, start

__all__ = ["questions", "start"]
