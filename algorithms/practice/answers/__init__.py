"""Reading what a student types: a number, a calculation or a label. It is parsed here, and never run."""

from algorithms.practice.answers.numbers import read_number
from algorithms.practice.answers.readings import Reading

__all__ = ["Reading", "read_number"]
