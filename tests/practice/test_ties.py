import pytest

from algorithms.catalogue import parse, solve
from algorithms.display.formats import NumberFormat
from algorithms.display.typesetting import plain
from algorithms.practice.attempt import Attempt
from algorithms.practice.exercises import exercise
from algorithms.practice.marking import Marker
from algorithms.practice.questions import is_worth_asking, questions_at
from algorithms.problems.source import Source
from algorithms.steps.runs import Level
from tests.practice.course import lesson_names, lesson_source, questions_of

ONE_EPOCH = {"algorithm": "perceptron", "iterations": 1, "shuffle": False}


def first_prediction(**keys):
    run = solve(parse(Source(""), ONE_EPOCH | keys)).solution.runs[0]
    return questions_at([Level(run)])[0]


def verdict(question, text):
    return Marker(NumberFormat()).mark(question, text)


def test_every_tied_class_is_a_right_prediction():
    question = first_prediction(kind="linear", train="A x\nB y\nC z", weights="A x = 1\nB x = 1\nC x = 0.5")
    assert is_worth_asking(question)
    assert [verdict(question, label).correct for label in "ABC"] == [True, True, False]
    assert plain(verdict(question, "B").message) == "Right. It is a tie: A or B. The run goes on with A."


@pytest.mark.parametrize("features", [["TW", "TT"], ["TW", "TTT"]])
def test_every_tied_tag_sequence_is_a_right_prediction(features):
    question = first_prediction(kind="crf", train="fish/N swim/V", features=features, weights="TW N fish = 1")
    assert [verdict(question, tags).correct for tags in ("N N", "N, V", "V V")] == [True, True, False]


def test_a_prediction_in_which_all_classes_tie_is_not_asked():
    assert not is_worth_asking(first_prediction(kind="linear", train="A x\nB y"))


def test_no_question_has_only_right_options():
    sources = [exercise("perceptron", seed) for seed in range(1, 9)]
    sources += [source for source in map(lesson_source, lesson_names()) if "perceptron" in source.text]
    choices = [question for source in sources for question in questions_of(source) if question.options]
    assert any(question.wants_all for question in choices)
    assert all(set(question.options) - set(question.right_labels) for question in choices)


def test_a_fresh_perceptron_exercise_has_no_tie():
    for seed in range(1, 21):
        run = solve(parse(exercise("perceptron", seed))).solution.runs[0]
        decisions = [run.explain(step.opens) for step in run if step.quantity.symbol.name == "prediction"]
        assert {len(decision[-1].value) for decision in decisions} == {1}


def test_the_old_weight_is_given_when_the_new_one_is_asked():
    attempt = Attempt(questions_of(exercise("perceptron", 1)), NumberFormat())
    attempt.go(next(n for n, question in enumerate(attempt.questions) if question.quantity.symbol.name == "weight"))
    old = attempt.question.step.expression.operands[0].operands[0]
    assert old in [span.ref for span in attempt.working(8).note]
