"""The slips that students make, as changes to a step's expression.

Most are found in any algorithm from its formulas alone: `operators.py` has one operator taken for another, `single.py`
the slips in one place of a step, and `habits.py` those that may run through all steps.

An algorithm names a slip of its own in its own folder. It gives the step a `Confusion`, with a code and a message, the
quantity that the slip changes, and what the student takes for it:

    FREE_JUMP = Wording("free-jump", mark("You did not pay for the jump."))
    replace(step, confusions=[Confusion(FREE_JUMP, jump.quantity, instead=Ref.exactly(jump.quantity, 0))])

Such a slip is tried first, in its step alone and in all steps that have it.
"""

from algorithms.practice.slips.names import SLIPS

__all__ = ["SLIPS"]
