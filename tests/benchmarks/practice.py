"""How often a slip is named, and how often a random number is."""

from tests.practice.faulty import CASES
from tests.practice.test_diagnosis import guessing, naming


def measure(data):
    for make, algorithm, slips in CASES:
        made, named = naming(make, algorithm, slips, 60)
        share = named.total() / made.total()
        yield f"{algorithm}: slips named", f"{share:.1%} of {made.total():,}", "≥ 95 %", share >= 0.95
        tried, diagnosed = guessing(make, algorithm, 120)
        yield (
            f"{algorithm}: random numbers diagnosed",
            f"{diagnosed / tried:.1%} of {tried:,}",
            "≤ 2 %",
            diagnosed <= tried / 50,
        )
