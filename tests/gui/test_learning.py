import itertools

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QFileDialog

from algorithms.course.lessons import lesson_source
from algorithms.problems.source import Source, edited


def point_of(canvas, name):
    """Where the pointer finds a quantity in a picture of many points or cells."""
    canvas.repaint()
    for x, y in itertools.product(range(0, canvas.width(), 6), range(0, canvas.height(), 6)):
        if (hit := canvas.hit_at(QPointF(x, y))) and hit.ref and hit.ref.quantity.name == name:
            return QPointF(x, y).toPoint()
    raise AssertionError(f"{name} is not in the picture")


def test_a_click_on_a_curve_goes_to_that_iteration(start):
    user = start(lesson_source("eine-katze"))
    user.click(user.space.stage, point_of(user.space.stage, "likelihood(5)"))
    assert user.player.index == 5


def test_an_iteration_opens_into_its_sentences_and_those_into_their_trellises(start):
    user = start(lesson_source("eine-katze"))
    for key in ("Right", "Return", "Right", "Return"):
        user.press(key)
    assert [level.run.title for level in user.player.levels] == ["EM", "Iteration 1", "Sentence 2"]
    assert user.space.stage.stage.scene.name == "trellis"
    user.press("Backspace")
    user.press("Backspace")
    assert user.step == "likelihood(1)"


def test_a_clicked_parameter_gets_a_curve(start):
    user = start(lesson_source("eine-katze"))
    user.click_cell(1, 0, 0)
    view = user.session.view()
    (series,) = user.space.stage.stage.scene.curves.plots(view.index, view.watched)[-1].traces
    assert (series.label, series.y[0], len(series.y)) == ("p(eine | ART)", 1 / 3, 9)


def test_use_this_model_opens_an_editable_problem(start):
    user = start(lesson_source("eine-katze"))
    user.press("End")
    user.menu("Use this model")
    assert user.best == ["ART", "NN", "VVFIN", "ART", "NN"]
    assert user.model.grids[0].cells.editable
    assert not user.session.document.modified


def test_saving_under_a_new_name_keeps_the_training(start, tmp_path, monkeypatch):
    user = start(lesson_source("eine-katze"))
    user.session.choose_algorithm("viterbi-em")
    user.settle()
    outcome = user.session.outcome
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "mine.toml"), ""))
    user.menu("Save")
    user.bot.wait(300)
    assert user.session.outcome is outcome
    assert 'algorithm = "viterbi-em"' in (tmp_path / "mine.toml").read_text(encoding="utf-8")


def test_curves_grow_during_training_and_cancel_keeps_them(start):
    user = start(lesson_source("eine-katze"))
    user.session.open(edited(lesson_source("eine-katze"), {"iterations": 100_000}))
    user.bot.waitUntil(lambda: bool(user.player.levels))
    seen = len(user.player.run)
    user.bot.waitUntil(lambda: len(user.player.run) > seen)
    assert user.space.banner.bar.isVisible()
    user.click(user.space.banner.buttons[0])
    assert user.session.outcome.solution.result["stopped"] == "cancelled"
    assert seen < len(user.player.run) < 100_000


def test_a_cell_of_the_confusion_matrix_opens_its_sentences_and_their_trellises(start):
    user = start(lesson_source("evaluation"))
    user.space.stage.choose("confusion")
    user.click(user.space.stage, point_of(user.space.stage, "confusion(VERB,NOUN)"))
    assert (user.player.run.title, len(user.player.run)) == ("VERB as NOUN", 2)
    user.press("Return")
    assert user.space.stage.stage.scene.name == "trellis"
    assert user.player.step.value == ("NOUN",)


def test_a_nested_run_is_left_when_an_edit_takes_all_its_steps_away(start):
    keys = {"kind": "hmm", "algorithm": "evaluate", "train": "owls/N hunt/V", "test": "owls/V hunt/V"}
    user = start(edited(Source(""), keys))
    player = user.player
    errors = next(step.opens for step in player.run if step.opens and step.opens.name == "errors")
    player.open(errors)
    user.settle()
    assert len(player.levels) == 2
    user.session.edit({"test": "owls/N hunt/V"})
    user.settle()
    assert len(player.levels) == 1
    assert not player.open(errors)
