"""The parse forest of a sentence, and what the formulas of the algorithms on it range over."""
