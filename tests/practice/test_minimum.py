"""Practice on a minimum: the cheapest way down a triangle of tolls, with back pointers."""

from dataclasses import replace
from fractions import Fraction

import pytest

from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import plain
from algorithms.language import Wording, set_language
from algorithms.practice import candidates
from algorithms.practice.attempt import Attempt
from algorithms.practice.marking import Marker
from algorithms.practice.questions import is_worth_asking, questions_at
from algorithms.practice.record import Record
from algorithms.practice.slips import SLIPS
from algorithms.practice.slips.operators import MIX_UPS
from algorithms.steps.captions import Caption
from algorithms.steps.confusions import Confusion
from algorithms.steps.expressions import Ref
from algorithms.steps.formulas import maximum_of, minimum, minimum_of
from algorithms.steps.loops import Steps, for_each, phase
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import figure
from algorithms.steps.recurrences import recurrence
from algorithms.steps.runs import Level, Run
from tests.practice.test_answers import checked

TOLLS = [[11.3], [23.1, 17.9], [31.7, 12.2, 45.6], [14.9, 28.4, 19.3, 36.1]]
SMALL_TOLLS = [[1], [3, 1], [1, 1, 4], [2, 1, 1, 1]]
TOLL = figure("toll", "t")
SWERVE = figure("swerve", "s")


class Descent:
    """A walker goes straight down, or swerves to the right and pays for that too."""

    def __init__(self, tolls, swerve, best_of):
        self.tolls = tolls
        self.swerve = Ref.exactly(SWERVE(), Fraction(str(swerve)))
        self.best_of = best_of

    def toll(self, i, j):
        return Ref.exactly(TOLL(i, j), Fraction(str(self.tolls[i][j])))

    @recurrence(figure("cost", "C"), pointer=figure("move", "m"))
    def cost(self, i, j):
        if i == 0:
            return self.toll(0, 0)
        cases = {}
        if j < i:
            cases[Wording("straight")] = self.cost(i - 1, j) + self.toll(i, j)
        if j > 0:
            # Any text that has a translation serves as the name of a case.
            cases[Wording("swerve", "result")] = self.cost(i - 1, j - 1) + self.swerve + self.toll(i, j)
        return self.best_of(cases)

    @recurrence(figure("cheapest", "C*"), pointer=figure("exit", "j*"))
    def cheapest(self):
        last = len(self.tolls) - 1
        return minimum("j", range(last + 1), lambda j: self.cost(last, j))


def questions(tolls=TOLLS, swerve=2.5, best_of=minimum_of, confusions=lambda descent, i, j: ()):
    """The questions that are worth asking, by their names."""
    descent = Descent(tolls, swerve, best_of)
    cost = Steps(descent.cost, lambda step, i, j: replace(step, confusions=confusions(descent, i, j)))
    cheapest = Steps(descent.cheapest, lambda step: Caption(""))
    run = Run(phase("down", for_each(range(len(tolls)), lambda i: cost.over([i], range(i + 1))), cheapest.at()))
    run.pseudocode = Pseudocode(cost="C(i, j) = min …", cheapest="C* = min C(n, j)")
    asked = [question for index in range(len(run)) for question in questions_at([Level(run, index)])]
    return {question.quantity.name: question for question in asked if is_worth_asking(question)}


def last_verdict(asked, *answers):
    marker = Marker(NumberFormat())
    verdicts = [marker.mark(asked[name], text) for name, text in (answer.split("=") for answer in answers)]
    return verdicts[-1]


def test_a_back_pointer_is_asked_where_there_is_a_choice():
    asked = questions()
    assert [name for name in asked if name.startswith("move")] == ["move(2,1)", "move(3,1)", "move(3,2)"]
    assert asked["move(2,1)"].options == ["straight", "swerve"]
    assert asked["move(2,1)"].option_at(SWERVE()) == "swerve"
    assert asked["exit"].options == ["0", "1", "2", "3"]


def test_the_hints_ask_for_the_smallest_term_and_do_not_reveal_it():
    attempt = Attempt([questions()["move(2,1)"]], NumberFormat())
    assert plain(attempt.working(8).caption).startswith("Which choice gives the smallest value for C(2, 1)?")
    for _ in range(3):
        attempt.give_hint()
    working = attempt.working(8)
    assert plain(working.symbols).replace(" ", "").startswith("argmin")
    assert [(row.value, row.best) for row in working.rows] == [("", False)] * 2


@pytest.mark.parametrize(
    "answer", ["cost(2,1)=43.9", "cost(2,1)=min(31.7 + 12.2, 34.4 + 2.5 + 12.2)", "move(2,1)=straight", "exit=2"]
)
def test_a_right_answer_is_accepted(answer):
    assert last_verdict(questions(), answer).correct


@pytest.mark.parametrize(
    ("answer", "code", "is_habit"),
    [
        ("cost(2,1)=93.0", "sum-for-min", False),
        ("cost(3,1)=97.0", "max-for-min", False),
        ("cheapest=72.3", "wrong-predecessor", False),
        ("cost(2,1)=31.7", "missing-term", False),
        ("cost(3,2)=213.9", "sum-for-min", True),
        ("move(2,1)=swerve", "wrong-predecessor", False),
    ],
)
def test_a_slip_in_a_minimum_is_named(answer, code, is_habit):
    verdict = last_verdict(questions(), answer)
    assert verdict.codes[0] == code
    assert ("numbers that go into this step" in plain(verdict.message)) == is_habit
    assert "not the largest" not in plain(verdict.message)


def test_a_maximum_in_every_step_is_named_as_a_habit():
    tolls = [[11.3], [23.1, 17.9], [11.7, 42.2, 15.6], [14.9, 48.4, 19.3, 16.1]]
    verdict = last_verdict(questions(tolls), "cheapest=127.5")
    assert verdict.codes == ["max-for-min"]
    assert "numbers that go into this step" in plain(verdict.message)


@pytest.mark.parametrize(("answer", "code"), [("cost(2,1)=10", "sum-for-min"), ("cost(2,1)=6", "max-for-min")])
def test_a_wrong_operator_is_named_in_small_whole_numbers_too(answer, code):
    assert last_verdict(questions(SMALL_TOLLS, swerve=1), answer).codes[0] == code


def test_a_minimum_for_a_maximum_is_named_in_scores_but_not_in_probabilities():
    assert "min-for-max" in last_verdict(questions(best_of=maximum_of), "cost(2,1)=43.9").codes
    assert checked("i-can-can", "delta(VB,3)=7.5e-8")[0]["slips"] == ["wrong-predecessor"]


@pytest.mark.parametrize(
    "answers",
    [
        ["cost(1,1)=77.7", "move(2,1)=swerve"],
        ["cost(1,1)=77.7", "cost(2,1)=49.1"],
        ["move(2,1)=swerve", "cost(2,1)=49.1"],
    ],
)
def test_what_follows_from_a_wrong_answer_is_follow_through(answers):
    assert last_verdict(questions(), *answers).codes[0] == "follow-through"


def test_a_minimum_is_marked_in_german():
    set_language("de")
    asked = questions()
    assert "nur der kleinste" in plain(last_verdict(asked, "cost(2,1)=93,0").message)
    for label in ("Ergebnis", "swerve"):
        assert "nicht den kleinsten" in plain(last_verdict(asked, f"move(2,1)={label}").message)


def test_every_mix_up_of_operators_has_a_message():
    assert {mix_up.code for mix_up in MIX_UPS} <= SLIPS.keys()


FREE_SWERVE = Wording("free-swerve", "You did not pay for swerving.")
ALWAYS_STRAIGHT = Wording("always-straight", "You never swerved.")


def named_slips(descent, i, j):
    confusions = [Confusion(FREE_SWERVE, SWERVE(), instead=Ref.exactly(SWERVE(), 0))]
    if j < i:
        straight = descent.cost(i - 1, j) + descent.toll(i, j)
        confusions.append(Confusion(ALWAYS_STRAIGHT, descent.cost.quantity(i, j), instead=straight))
    return confusions


@pytest.mark.parametrize(
    ("answer", "slip"),
    [("cost(3,2)=63.2", FREE_SWERVE), ("cheapest=60.7", FREE_SWERVE), ("cost(3,2)=99.1", ALWAYS_STRAIGHT)],
)
def test_an_algorithm_names_a_slip_of_its_own(answer, slip, tmp_path):
    verdict = last_verdict(questions(confusions=named_slips), answer)
    assert verdict.codes[0] == slip
    assert plain(verdict.message).startswith(slip.marked)
    assert SLIPS[verdict.codes[0]].title == slip.marked
    Record(tmp_path / "progress.json").add("descent", verdict)
    assert Record(tmp_path / "progress.json").slips() == [(slip, 1)]


def test_the_faulty_calculations_are_made_once_for_an_answer(monkeypatch):
    calls = []
    habits = candidates.habits
    monkeypatch.setattr(candidates, "habits", lambda *arguments: calls.append(arguments) or habits(*arguments))
    assert not last_verdict(questions(), "cost(2,1)=1.234 * 5.678").correct
    assert len(calls) == 1
