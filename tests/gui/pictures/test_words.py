"""The pictures of words, pairs, language models and smoothing."""

import pytest

from algorithms.course.lessons import lesson_source
from algorithms.problems.source import edited
from gui.drawing.ink import Ink
from tests.gui.legibility import faults_of_canvas, painted
from tests.gui.test_practice import answer, right_answer


def hits_of(user, name):
    gliding = user.space.stage.gliding
    gliding.setCurrentTime(gliding.duration())
    user.space.stage.repaint()
    return [hit.rect for hit in user.space.stage.hits if hit.ref and hit.ref.quantity.name == name]


def width_of(user, name):
    """The widest place that answers for a number is its bar."""
    return max(rect.width() for rect in hits_of(user, name))


def texts(user):
    return [text for text, _ in painted(user.space.stage)[0].sizes]


def test_the_bars_of_a_backoff_chain_share_a_scale_and_lead_to_their_steps(start):
    user = start(lesson_source("trigram-backoff"))
    user.go_to("prefix(3)")
    in_any_context = width_of(user, "p(Manchester)")
    assert width_of(user, "p(Manchester|schlägt)") / in_any_context == pytest.approx((0.12 + 0.32 / 17) * 17)
    user.click(user.space.stage, user.place_of(user.space.stage, "backoff(schlägt)"))
    assert float(user.player.step.value) == pytest.approx(0.32)


@pytest.mark.parametrize(
    ("smoothing", "name"), [("interpolated", "different_contexts"), ("kneser-ney", "continuations")]
)
def test_san_has_four_contexts_and_francisco_one(start, smoothing, name):
    user = start(edited(lesson_source("san-francisco"), {"smoothing": smoothing}))
    user.press("Right")
    assert {"in", "to", "from", "near"} <= set(texts(user))
    assert hits_of(user, f"{name}(Francisco)")
    user.click(user.space.stage, user.place_of(user.space.stage, f"{name}(San)"))
    assert user.player.step.value == 4


def test_with_an_end_symbol_each_length_begins_where_the_shorter_ones_end(start):
    user = start(lesson_source("end-symbol"))
    assert not hits_of(user, "of_length(without,2)")
    user.press("End")
    assert hits_of(user, "of_length(without,2)")[0].left() == pytest.approx(
        hits_of(user, "of_length(without,1)")[0].right()
    )
    first, second = (hits_of(user, f"of_length(with,{length})")[0] for length in (0, 1))
    assert second.left() == pytest.approx(first.right())
    assert first.width() == pytest.approx(width_of(user, "of_length(without,3)") / 3)
    user.click(user.space.stage, user.place_of(user.space.stage, "up_to_length(without,6)"))
    assert user.player.step.value == 7


def test_a_zero_is_announced_at_its_step_and_no_earlier(start):
    user = start(lesson_source("one-zero"))
    user.go_to("prefix(4)")
    assert "× 0" not in texts(user)
    user.press("Right")
    assert {"× 0", "After a factor of 0, the product stays 0."} <= set(texts(user))


def test_in_practice_a_product_has_no_bar_before_it_is_answered(start, monkeypatch):
    user = start(lesson_source("one-zero"))
    user.press("F6")
    user.space.tutor.worker.wait()
    user.settle()
    for _ in range(12):
        if user.step == "prefix(2)":
            break
        answer(user, right_answer(user.session.attempt.question))
        user.settle()
    assert user.step == "prefix(2)"
    colours = []
    monkeypatch.setattr(Ink, "fill", lambda ink, rect, colour: colours.append(colour == ink.theme.earlier))
    assert {"0.75", "?"} <= set(texts(user))
    assert sum(colours) == 1
    assert "0.188" not in texts(user)


def test_all_generated_sentences_show_at_the_end(start):
    user = start(edited(lesson_source("sliding-window"), {"algorithm": "generate", "draws": 3}))
    user.press("End")
    written = " ".join(texts(user))
    assert all(sentence["text"] in written for sentence in user.session.outcome.solution.result["sentences"])


def test_the_grid_of_a_pattern_shows_the_score_of_the_first_step_alone(start):
    user = start(lesson_source("tag-patterns"))
    assert hits_of(user, "llr(fresh,bread)")
    assert not hits_of(user, "llr(strong,tea)")
    assert {"ADJ", "NOUN"} <= set(texts(user))
    assert faults_of_canvas(user.space.stage) == []


@pytest.mark.parametrize(
    ("smoothing", "by_occurrences", "by_contexts"),
    [("interpolated", "p", "different_contexts_share"), ("kneser-ney", "all_occurrences_share", "p")],
)
def test_san_and_francisco_are_level_by_occurrences_and_four_to_one_by_contexts(
    start, smoothing, by_occurrences, by_contexts
):
    user = start(edited(lesson_source("san-francisco"), {"smoothing": smoothing}))
    user.press("Right")
    san = width_of(user, f"{by_occurrences}(San)")
    assert width_of(user, f"{by_occurrences}(Francisco)") == pytest.approx(san)
    assert width_of(user, f"{by_contexts}(San)") == pytest.approx(san * (4 / 16) / (5 / 24))
    assert width_of(user, f"{by_contexts}(Francisco)") == pytest.approx(san * (1 / 16) / (5 / 24))
    user.click(user.space.stage, user.place_of(user.space.stage, f"{by_contexts}(San)"))
    assert float(user.player.step.value) == pytest.approx(4 / 16)


def test_kneser_neys_shortest_context_stands_beside_the_counted_one(start):
    user = start(lesson_source("kneser-ney"))
    user.go_to("p(b)")
    assert {"0.75", "0.25", "0.667", "0.333"} <= set(texts(user))


def test_a_drawn_slice_begins_at_the_sum_of_those_before_it(start):
    user = start(lesson_source("made-up-text"))
    assert {"Called", "b = 0.628", "c = 0.64"} <= set(texts(user))
    user.click(user.space.stage, user.place_of(user.space.stage, "beginning(1)"))
    step = user.player.step
    assert sum(term.expression.number for term in step.expression.terms) == pytest.approx(step.value)
    assert step.expression.below is not None


def test_a_pair_appears_in_all_rankings_at_its_first_step(start):
    user = start(lesson_source("collocations"))
    assert texts(user).count("can be") == 5
    assert "of the" not in texts(user)
    user.press("Right")
    assert texts(user).count("of the") == 5
    assert not hits_of(user, "frequency(of,the)")


def test_the_inherited_part_of_a_backoff_bar_is_labelled_with_its_length(start):
    user = start(lesson_source("trigram-backoff"))
    user.go_to("prefix(3)")
    assert "α · p = 0.32 · 0.0588 = 0.0188" in "".join(texts(user))


def test_tied_pairs_share_a_place_and_an_empty_place_says_that_it_waits(start):
    user = start(lesson_source("collocations"))
    assert "still to come" in texts(user)
    user.press("End")
    assert "still to come" not in texts(user)
    assert "place 1" in texts(user)
