"""The slips that students make, as changes to a step's expression."""

from algorithms.practice.slips.names import SLIPS

__all__ = ["SLIPS"]
