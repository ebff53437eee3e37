"""The questions of the lessons and of fresh exercises, and random wrong answers to them."""

import random
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_names, lesson_source
from algorithms.display.formats import NumberFormat
from algorithms.practice.exercises import DIFFICULTIES, exercise
from algorithms.practice.generators import GENERATORS
from algorithms.practice.marking import Marker
from algorithms.practice.questions import questions_for
from algorithms.steps.runs import Level


def questions_of(source):
    outcome = solve(parse(source))
    return questions_for(outcome.problem, [Level(outcome.solution.runs[0])])


@cache
def lesson_questions():
    """For each lesson, the questions that ask for a number."""
    return {name: numbers_of(lesson_source(name)) for name in sorted(lesson_names())}


def exercise_questions(seed=1):
    sources = [exercise(chapter, seed, difficulty) for chapter in GENERATORS for difficulty in DIFFICULTIES]
    return [numbers_of(source) for source in sources]


def numbers_of(source):
    return [question for question in questions_of(source) if question.is_number]


def wrong_number(question, digits, spread, rng):
    """Log-uniform within a factor of `spread` of the right number, and no rounding of it. For a probability it is at
    most 1, and for a whole number that is no probability it is whole."""
    right = question.ref.number
    symbol = question.quantity.symbol
    is_share = (symbol.probability or symbol.percent) and right <= 1
    is_count = not is_share and right == right.to_integral_value()
    while True:
        guessed = Decimal(f"{right * Decimal(spread ** rng.uniform(-1, 1)):.{digits - 1}e}")
        half_unit = Decimal(5).scaleb(guessed.adjusted() - digits)
        if is_count and round(guessed) not in (0, right):
            return str(round(guessed))
        if not is_count and abs(guessed - right) > half_unit * Decimal("1.000001") and not (is_share and guessed > 1):
            return f"{guessed:e}"


@dataclass
class Guesses:
    diagnosed: int = 0
    accepted: int = 0
    tried: int = 0


def guess(problems, digits, spread, per_problem):
    """Give random wrong numbers to random questions. `problems` has a list of questions for each problem."""
    rng = random.Random(0)
    guesses = Guesses()
    for questions in problems:
        nonzero = [question for question in questions if question.ref.number]
        for question in rng.choices(nonzero, k=per_problem) if nonzero else ():
            text = wrong_number(question, digits, spread, rng)
            verdict = Marker(NumberFormat()).mark(question, text)
            guesses.tried += 1
            guesses.diagnosed += bool(verdict.codes)
            guesses.accepted += verdict.correct
    return guesses
