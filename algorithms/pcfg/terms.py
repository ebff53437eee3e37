"""Names that have moved to the folder `forest`."""  # alias

from algorithms.pcfg.forest.symbols import ALPHA as ALPHA  # alias
from algorithms.pcfg.forest.symbols import BETA as BETA  # alias
from algorithms.pcfg.forest.symbols import DELTA as DELTA  # alias
from algorithms.pcfg.forest.symbols import GAMMA as GAMMA  # alias
from algorithms.pcfg.forest.terms import Terms as Terms  # alias
