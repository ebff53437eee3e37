import pytest
from PySide6.QtWidgets import QFileDialog

from algorithms.catalogue import open_file
from algorithms.course.lessons import lesson_source
from algorithms.problems.source import edited
from tests.gui.legibility import faults_of_canvas
from tests.gui.test_counting import result, spot
from tests.gui.test_pictures import Mode, walk


def choose(user, key, value):
    control = user.model.options.controls[key]
    control.setCurrentIndex(control.findData(value))
    user.settle()


def test_a_factor_opens_into_its_chain_and_survives_every_change_of_method_and_order(start):
    user = start(lesson_source("san-francisco"))
    user.press("Right")
    user.press("Return")
    assert (user.step, user.space.stage.stage.scene.name) == ("p(Francisco|sunny)", "chain")
    for method in ("kneser-ney", "katz", "absolute", "add", "none", "interpolated"):
        choose(user, "smoothing", method)
        assert user.step == "p(Francisco|sunny)"
        assert faults_of_canvas(user.space.stage) == []
    user.model.options.controls["order"].setCurrentText("unigram")
    user.settle()
    assert len(user.player.levels) == 1


def test_the_slider_moves_the_mass_and_a_bar_says_where_it_came_from(start):
    user = start(lesson_source("kneser-ney"))
    user.press("End")
    user.model.options.sliders["discount"].setValue(90)
    user.settle()
    assert result(user)["probabilities"]["b"]["a"] == pytest.approx(0.3)
    user.click(user.space.stage, spot(user, "taken(b|b)"))
    assert float(user.player.step.value) == pytest.approx(0.9)


def test_the_race_follows_typing_and_a_file_adds_a_language(start, tmp_path, monkeypatch):
    user = start(lesson_source("language-guesser"))
    user.press("End")
    user.menu("Type a sentence")
    user.type("toki pona li pona")
    user.press("Return")
    assert user.step == "best"
    (path := tmp_path / "Toki Pona.txt").write_text("mi toki e toki pona\nona li pona\nsina pona tawa mi")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    user.click(user.model.options.controls["languages"])
    assert user.best == "Toki-Pona"


def test_the_columns_of_a_table_are_picked_in_the_window(start, tmp_path):
    rows = [f"{'ab'[n % 2]};{'xyz'[n % 3]};some words {n} here" for n in range(12)]
    (path := tmp_path / "data.csv").write_text("\n".join(["one;other;words", *rows]))
    user = start(open_file(path, sample=True))
    assert list(result(user)["items"][0]["posteriors"]) == ["a", "b"]
    choose(user, "label_column", "other")
    assert list(result(user)["items"][0]["posteriors"]) == ["x", "y", "z"]


@pytest.mark.parametrize(
    ("lesson", "keys"),
    [
        ("one-zero", {"input": "the unknown " + "x" * 300 + " cat" * 300, "order": 6}),
        ("language-guesser", {"smoothing": "none"}),
        ("language-guesser", {"input": "x"}),
        ("hahn", {"smoothing": "none"}),
        ("hahn", {"smoothing": "none", "algorithm": "linear"}),
        ("hahn", {"input": "tropft kräht " * 40}),
        ("sliding-window", {"algorithm": "generate", "smoothing": "add", "vocabulary": 1000}),
    ],
    ids=range(7),
)
def test_extreme_problems_are_legible(start, lesson, keys):
    walk(start(edited(lesson_source(lesson), keys)), [Mode.DECIMAL])
