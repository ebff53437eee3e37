"""The former place of `gui.state.view`."""

from gui.state.view import LIT_TERMS as LIT_TERMS  # alias
from gui.state.view import View as View  # alias
