"""The formulas of `ngrams/backoff.py` as steps, tables and pictures, for every model that smooths its counts."""
