"""The pictures of what is learnt: their lengths, where a click leads, and what they keep back."""

import pytest

from algorithms.course.lessons import lesson_source
from algorithms.problems.source import Source, edited
from tests.gui.legibility import faults_of_canvas, painted
from tests.gui.test_practice import begin


def at(user, index):
    """Go to a step, and have its picture at rest at once."""
    user.space.stage.animated = False
    user.player.go(index)
    user.settle()
    return user


def rects(user):
    """Where each quantity answers to the pointer. A word's likeliest tag has its own part of the bar here."""
    user.space.stage.repaint()
    places = {}
    for hit in user.space.stage.hits:
        if hit.ref:
            places.setdefault(hit.ref.quantity.name, []).append(hit.rect)
    return places


def texts(user):
    ink, _ = painted(user.space.stage)
    return [text for text, _ in ink.labels]


def test_the_tags_of_a_word_share_its_bar_by_their_gamma_and_a_click_opens_the_trellis(start):
    user = start(lesson_source("eine-katze"))
    places = rects(user)
    article = places["gamma(ART,1,W1|p₀)"][-1]
    verb = places["gamma(VVFIN,1,W1|p₀)"][-1]
    assert article.width() / verb.width() == pytest.approx(4 / 3, rel=0.01)
    user.click(user.space.stage, verb.center().toPoint())
    assert (user.player.run.title, user.step) == ("Sentence 1", "gamma(VVFIN,1)")
    assert float(user.player.step.value) == pytest.approx(3 / 7)


def test_the_objects_that_turn_into_adjectives_are_marked_as_wrong(start):
    user = start(lesson_source("likelihood-and-accuracy"))
    assert [text for text in texts(user) if text.startswith("✕ gold")] == ["✕ gold: ADJ"]
    assert [text for text in texts(at(user, 8)) if text.startswith("✕ gold")] == ["✕ gold: NOUN"] * 4


def test_a_tag_in_the_legend_shows_what_it_emits(start):
    user = start(lesson_source("eine-katze"))
    user.space.stage.repaint()
    (button,) = [hit for hit in user.space.stage.hits if hit.tip == "Show what PDS emits"]
    user.click(user.space.stage, button.rect.center().toPoint())
    assert "What PDS emits" in texts(user)


def test_an_iteration_rings_the_terms_of_a_count_and_shows_no_count_before_its_step(start):
    user = at(start(lesson_source("eine-katze")), 2)
    user.press("Return")
    user.go_to("word_count(2,ART,eine)")
    shown = texts(user)
    assert [text for text in shown if text.startswith("ART: ")] == ["ART: 0.963", "ART: 0.949"]
    assert "1.91" in shown
    assert "1.91" not in texts(at(user, user.player.index - 1))


def test_practice_draws_neither_the_count_that_is_asked_nor_its_terms(start):
    user = at(start(lesson_source("eine-katze")), 2)
    user.press("Return")
    attempt = begin(user)
    user.type("1.62")
    user.press("Return")
    while not attempt.is_covered:
        user.press("Return")
    assert user.step == "count(2,<s>,PDS)"
    shown = texts(user)
    assert "1.62" in shown
    assert not [text for text in shown if text == "1.35" or "→" in text]


def test_a_word_drifts_to_the_half_that_has_its_count_and_a_click_explains_its_share(start):
    user = at(start(lesson_source("hidden-case")), 9)
    places = rects(user)
    (him,) = places["half_share(9,PRO/0|PRO -> him)"]
    (he,) = places["half_share(9,PRO/1|PRO -> he)"]
    (later,) = rects(at(user, 21))["half_share(21,PRO/0|PRO -> him)"]
    assert later.center().x() < him.center().x() < he.center().x()
    assert later.center().y() == him.center().y()
    user.click(user.space.stage, later.center().toPoint())
    assert user.player.run.title == "Shares of the halves"
    assert float(user.player.step.value) == pytest.approx(1)


def test_an_evaluation_shows_each_figure_and_its_errors_from_their_steps_on(start):
    user = start(lesson_source("evaluation"))
    assert not {"85.71 %", "VERB as NOUN", "struck through: wrong"} & {*texts(user)}
    shown = texts(at(user, 2))
    assert {"85.71 %", "VERB as NOUN", "struck through: wrong"} <= {*shown}
    assert "59.52 %" not in shown
    user.click(user.space.stage, user.place_of(user.space.stage, "tag(4,W4)"))
    assert (user.player.run.title, user.player.step.value) == ("Sentence 4", ("ADV",))
    user.press("Backspace")
    assert at(user, 10).space.stage.stage.scene.name == "sign"


@pytest.mark.parametrize(
    "keys",
    [
        {"kind": "hmm", "algorithm": "em", "states": ["A" * 90, "B"], "input": "x" * 200 + " y" * 60, "iterations": 1},
        {"kind": "hmm", "algorithm": "em", "states": 1, "input": "x", "iterations": 0},
        {"kind": "pcfg", "algorithm": "split-merge", "train": f"(S ({'A' * 90} {'x' * 200}))", "iterations": 1},
    ],
)
def test_long_names_and_tiny_problems_get_an_orderly_picture(start, keys):
    user = start(edited(Source(""), keys))
    user.press("End")
    assert faults_of_canvas(user.space.stage) == []


@pytest.mark.parametrize(("lesson", "index"), [("eine-katze", 2), ("grammar-em", 1), ("hidden-case", 5)])
def test_an_iteration_writes_out_one_probability_and_the_count_that_it_is_made_of(start, lesson, index):
    working = at(start(lesson_source(lesson)), index).session.working()
    probability, count = (nested.step for nested in working.where)
    numerator, denominator = probability.expression.operands
    assert numerator.quantity == count.quantity
    assert float(probability.value) == pytest.approx(float(count.value / denominator.number))


def test_states_that_end_up_alike_have_one_colour_in_all_restarts(start):
    run = start(lesson_source("local-optima")).player.run
    first, second = run.scenes[0].panels(len(run) - 1)
    colours = []
    for panel in (first, second):
        parts = [part for _, words in panel.states for part in words if part.label == "sees"]
        colours.append(max(parts, key=lambda part: part.share).colour)
    assert colours[0] == colours[1]


def test_the_rules_of_a_subsymbol_keep_their_order_while_em_runs(start):
    family = next(scene for scene in start(lesson_source("hidden-case")).player.run.scenes if scene.name == "family")
    orders = {tuple(rule.quantity.key for rule in family.members(index, ())[-1].rules) for index in range(1, 9)}
    assert len(orders) == 1
