"""A control leaves no warning behind, and the warning about a typed setting can remove it."""

from algorithms.problems.source import Source, edited
from gui.panels.banner import Banner
from tests.gui.test_markov import choose
from tests.problems.test_idle_keys import LEXICALISED, NGRAM


def problem(keys):
    return edited(Source(""), keys)


def banner(user):
    return user.window.findChild(Banner)


def warns_of_idle_key(user):
    return banner(user).isVisible() and "has no effect" in banner(user).message.text()


def test_another_smoothing_takes_lambda_out_of_the_text_and_add_brings_it_back(start):
    user = start(problem(NGRAM | {"smoothing": "add", "lambda": 0.25}))
    choose(user, "smoothing", "katz")
    assert "lambda" not in user.text
    assert not warns_of_idle_key(user)
    choose(user, "smoothing", "add")
    assert "lambda = 0.25" in user.text


def test_one_undo_takes_back_the_control_and_the_removal(start):
    user = start(problem(NGRAM | {"smoothing": "add", "lambda": 0.25}))
    before = user.text
    choose(user, "smoothing", "katz")
    user.session.undo()
    assert user.text == before


def test_the_warning_about_a_typed_setting_has_a_button_that_removes_it(start):
    user = start(problem(NGRAM | {"lambda": 0.25}))
    assert warns_of_idle_key(user)
    user.click(next(button for button in banner(user).buttons if button.text() == "Remove “lambda”"))
    assert "lambda" not in user.text
    assert not warns_of_idle_key(user)


def test_a_setting_that_was_made_for_one_algorithm_waits_in_silence_under_another(start):
    user = start(problem(NGRAM | {"test": "a b"}))
    user.session.choose_algorithm("compare")
    user.settle()
    field = user.model.options.controls["lambda"]
    field.setFocus()
    field.selectAll()
    user.type("0.25")
    user.press("Return")
    user.session.choose_algorithm("score")
    user.settle()
    assert "lambda = 0.25" in user.text
    assert not warns_of_idle_key(user)


def test_a_block_that_a_control_makes_idle_stays_without_a_warning(start):
    user = start(problem(LEXICALISED | {"raw": "the owl hunts"}))
    choose(user, "model", "plain")
    assert "the owl hunts" in user.text
    assert not warns_of_idle_key(user)
