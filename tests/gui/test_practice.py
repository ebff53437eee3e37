import json
import re
from decimal import Decimal

import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication, QFileDialog

from algorithms.course.lessons import lesson_names, lesson_source
from algorithms.display.formats import decimal_text
from algorithms.problems.source import edited
from algorithms.steps.expressions import leaves
from gui.drawing.ink import Ink
from gui.state.settings import home
from tests.gui.legibility import faults_of_canvas

CONTROL = Qt.KeyboardModifier.ControlModifier


def begin(user, way=None):
    if way:
        user.menu(way)
    else:
        user.press("F6")
    user.space.tutor.worker.wait()
    user.settle()
    return user.session.attempt


def right_answer(question):
    value = question.ref.value
    if question.is_number:
        return f"{value:.3e}"
    labels = value if question.wants_all else value[:1]
    return " ".join(str(question.options.index(label) + 1) for label in labels) if question.options else labels[0]


def wrong_answer(question):
    if question.is_number:
        return f"{question.ref.value * Decimal('1.7') + (not question.ref.value):.3e}"
    others = [str(n) for n, option in enumerate(question.options, 1) if option not in question.ref.value]
    return others[0] if others else "-"


def answer(user, text):
    """Without painting, which would take most of the time."""
    field = QApplication.focusWidget()
    if text.isascii():
        user.bot.keyClicks(field, text)
    else:
        field.insert(text)
    user.bot.keyClick(field, Qt.Key.Key_Return)


@pytest.mark.parametrize("lesson", sorted(lesson_names()))
def test_every_lesson_is_practised_to_the_end_by_keyboard(start, lesson):
    user = start(lesson_source(lesson))
    user.window.setUpdatesEnabled(False)
    counts = []
    for give, correct in ((right_answer, True), (wrong_answer, False)):
        attempt = begin(user)
        for place, question in enumerate(attempt.questions):
            answer(user, give(question))
            assert attempt.verdicts[place].correct is correct, (question.quantity.name, give(question))
            if not correct:
                answer(user, "")
        assert attempt.finished
        counts.append(len(attempt.questions))
        user.press("F6")
    (topic,) = json.loads((home() / "progress.json").read_text())["topics"].values()
    assert topic == {"asked": sum(counts), "right": counts[0]}


def texts_on(canvas):
    image = QImage(canvas.size(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        ink = Ink(painter, canvas.session.theme)
        ink.labels = []
        canvas.draw(ink, QRectF(canvas.rect()))
    return [text for text, _ in ink.labels]


@pytest.mark.parametrize("lesson", sorted(lesson_names()))
def test_nothing_on_the_screen_has_the_answer(start, lesson):
    """Tried on the answers that have three digits, and are not a number that was there before."""
    user = start(lesson_source(lesson))
    user.window.setUpdatesEnabled(False)
    attempt = begin(user)
    before = set()
    tried = set()
    for place, question in enumerate(attempt.questions):
        before |= {decimal_text(ref.value) for ref in leaves(question.step.expression) if question.is_number}
        text = decimal_text(question.ref.value) if question.is_number else ""
        is_telling = "." in text and len(re.sub(r"\D", "", text.partition("·")[0]).lstrip("0")) >= 3
        if is_telling and text not in before and question.quantity.symbol not in tried:
            tried.add(question.quantity.symbol)
            user.space.tutor.do(lambda attempt, place=place: attempt.go(place))
            for _ in range(4):
                canvases = user.space.stage, user.space.working, user.space.practice.feedback, user.space.tabs.answers
                shown = [drawn for canvas in canvases for drawn in texts_on(canvas)]
                shown.append(user.space.working.accessibleDescription())
                assert not [drawn for drawn in shown if re.search(rf"(?<![\d.]){re.escape(text)}(?!\d)", drawn)], text
                assert faults_of_canvas(user.space.working) == []
                user.press("H", CONTROL)
            assert attempt.hides(question.quantity)
        before.add(text)
    tabs = user.space.tabs
    assert not any(tabs.isTabVisible(tabs.indexOf(panel)) for panel in (tabs.source, tabs.about))
    assert not user.space.sentence.pseudocode.isVisible()


def test_a_back_pointer_is_clicked_and_a_slip_is_marked_in_the_working(user):
    attempt = begin(user)
    place = next(n for n, question in enumerate(attempt.questions) if question.quantity.name == "psi(VB,3)")
    user.space.tutor.do(lambda attempt: attempt.go(place))
    user.click(user.space.stage, user.place_of(user.space.stage, "delta(AUX,2)"))
    assert attempt.verdicts[place].correct
    answer(user, "0,00705")
    assert [quantity.name for quantity in attempt.verdict.marked] == ["emission(can|VB)"]
    assert "left out the emission" in user.space.practice.feedback.accessibleDescription()
    assert "7.05·10⁻⁴" in user.session.working().text


def test_hints_come_in_stages(user):
    attempt = begin(user)
    user.space.tutor.do(lambda attempt: attempt.go(2))
    seen = []
    for _ in range(4):
        working = user.session.working()
        seen.append((bool(working.symbols), bool(working.refs), bool(working.figures or working.rows)))
        user.press("H", CONTROL)
    assert seen == [(False, False, False), (True, False, False), (True, True, False), (True, True, True)]
    assert not attempt.verdicts


def test_the_player_and_the_model_stay_still_and_an_unreadable_answer_costs_nothing(user):
    attempt = begin(user)
    text = user.text
    index = user.player.index
    user.press("PageDown")
    user.menu("Last step")
    assert not user.session.edit({"input": "he will read"})
    answer(user, "0.1.5")
    assert (user.player.index, user.text, attempt.verdicts) == (index, text, {})
    assert "cannot be read" in user.space.practice.feedback.accessibleDescription()


def test_typing_on_after_a_wrong_answer_switches_nothing_on(user):
    attempt = begin(user)
    answer(user, "0.123")
    for key in ".ab":
        user.type(key)
        assert not user.space.audience.asked
    assert attempt.entries == {0: "0.123"}


def test_the_whole_table_is_marked_only_when_it_is_checked(user):
    attempt = begin(user, "All at once")
    for text in ("0.075", "0.0123"):
        answer(user, text)
    user.settle()
    assert not attempt.verdicts
    assert "0.0123" in texts_on(user.space.stage)
    user.click(user.space.stage, user.place_of(user.space.stage, "delta(VB,3)"))
    user.type("0.00116")
    user.press("Return", CONTROL)
    assert (attempt.score, attempt.position) == (1.5, 1)


def test_a_sample_is_a_few_of_the_steps(user):
    assert len(begin(user, "A sample of steps").questions) == 8


def test_a_path_is_clicked_together(user):
    user.menu("Why not mine?")
    user.click(user.space.stage, user.place_of(user.space.stage, "delta(VB,2)"))
    user.click(user.space.stage, user.place_of(user.space.stage, "delta(AUX,3)"))
    assert user.session.outcome.solution.result["items"][0]["mine"] == ["PP", "VB", "AUX"]


def dialog(user, item):
    user.menu(item)
    return QApplication.activeModalWidget()


def test_a_mock_exam_ends_in_a_score_and_a_review(user):
    form = dialog(user, "A mock exam …")
    form.items["parsing"].setCheckState(Qt.CheckState.Checked)
    form.seed.setValue(1)
    form.accept()
    user.window.activateWindow()
    user.settle()
    for give in (right_answer, lambda _: ""):
        assert not user.space.practice.hint.isVisible()
        for question in user.session.attempt.questions:
            answer(user, give(question))
        user.press("Return", CONTROL)
    review = QApplication.activeModalWidget()
    assert review.score.text() == "5 of 10 points"
    review.tree.itemActivated.emit(review.tree.topLevelItem(0).child(2), 0)
    assert (user.session.problem.kind.name, user.session.attempt.position) == ("hmm", 2)
    assert dialog(user, "Your progress …").exams.topLevelItem(0).text(1) == "5 of 10 points"


def test_a_fresh_exercise_starts_at_once(user):
    form = dialog(user, "A fresh exercise …")
    form.chapter.setCurrentIndex(form.chapter.findData("smoothing"))
    form.accept()
    user.session.wait()
    user.space.tutor.worker.wait()
    assert user.session.attempt.question.quantity.name == "discount(1)"


def test_a_formula_is_built_by_keys(user):
    builder = dialog(user, "Build the formula …").builder
    for part in builder.formula.right:
        user.bot.keyClicks(builder, str(builder.formula.parts.index(part) + 1))
    user.bot.keyClick(builder, Qt.Key.Key_Return)
    assert (builder.formula.name, builder.verdict.correct) == ("viterbi", True)
    assert faults_of_canvas(builder) == []


@pytest.mark.parametrize("lesson", ["i-can-can", "candy-bar", "kneser-ney"])
def test_a_sheet_and_its_solution_are_saved_as_pdf(start, tmp_path, monkeypatch, lesson):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "x.pdf"), ""))
    form = dialog(start(edited(lesson_source(lesson), {})), "An exercise sheet …")
    form.variants.setValue(2)
    form.accept()
    for name in ("x.pdf", "x-solution.pdf"):
        assert len(re.findall(rb"/Type /Page\b", (tmp_path / name).read_bytes())) >= 2
