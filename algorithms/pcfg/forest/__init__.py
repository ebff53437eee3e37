"""The parse forest of a sentence, and what the formulas of the algorithms on it range over."""

from algorithms.pcfg.forest.forest import Forest as Forest  # alias
from algorithms.pcfg.forest.nodes import Nodes as Nodes  # alias
