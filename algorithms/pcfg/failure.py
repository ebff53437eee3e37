"""A name that has moved to the folder `forest`."""  # alias

from algorithms.pcfg.forest.failure import reason as reason  # alias
