"""The working of a step: its caption, its formula and its terms, in a panel that is wide and low."""
