"""Charniak's lexicalised parser: heads, interpolated rules and dependents, and a pruned forest rescored."""
