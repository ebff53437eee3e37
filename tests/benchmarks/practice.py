"""How often a slip is named, how often a guess is, and whether what the screen prints is accepted."""

import itertools

from algorithms.language import set_language
from tests.practice.course import exercise_questions, guess, lesson_questions
from tests.practice.faulty import CASES
from tests.practice.test_diagnosis import naming
from tests.practice.test_screen import FORMATS, LANGUAGES, out_of_reach, refused

GUESSES_PER_PROBLEM = 100
HELD_OUT_SEEDS = (201, 202, 203)


def measure(data):
    yield from slips_named()
    yield from guesses_diagnosed()
    yield from screen_accepted()


def slips_named():
    for digits in (2, 3):
        counts = [naming(make, algorithm, slips, 20, digits) for make, algorithm, slips in CASES]
        made = sum(made.total() for made, _ in counts)
        share = sum(named.total() for _, named in counts) / made
        goal, is_met = ("≥ 95 %", share >= 0.95) if digits == 3 else ("", True)
        yield f"slips named, {digits} digits", f"{share:.1%} of {made:,}", goal, is_met


def guesses_diagnosed():
    """The limits of the diagnosis were chosen on the lessons and the exercises of seeds 1 and 2."""
    groups = {
        "lessons": [*lesson_questions().values(), *exercise_questions()],
        "held-out exercises": [questions for seed in HELD_OUT_SEEDS for questions in exercise_questions(seed)],
    }
    for (group, problems), spread, digits in itertools.product(groups.items(), (10, 3), (2, 3)):
        guesses = guess(problems, digits, spread, GUESSES_PER_PROBLEM)
        share = guesses.diagnosed / guesses.tried
        name = f"guesses diagnosed, {group}, {digits} digits, within a factor of {spread}"
        yield name, f"{share:.2%} of {guesses.tried:,}", "≤ 2 %", share <= 0.02


def screen_accepted():
    questions = [question for questions in lesson_questions().values() for question in questions]
    count = len(list(out_of_reach(questions)))
    yield "questions whose given numbers miss the answer", f"{count} of {len(questions):,}", "none", not count
    for code in LANGUAGES:
        set_language(code)
        count = sum(len(list(refused(questions, numbers))) for numbers in FORMATS)
        yield f"printed answers refused, {code}", str(count), "none", not count
    set_language("en")
