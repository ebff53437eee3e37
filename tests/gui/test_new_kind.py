"""A kind of problem that the window has never heard of gets its menus, help, input row and controls."""

import sys
from dataclasses import replace
from fractions import Fraction

import pytest

from algorithms import catalogue
from algorithms.course.lessons import Chapter, chapters
from algorithms.problems.keys import Algorithm, Key, Kind, Type
from algorithms.problems.readers.corpora.sentences import per_sentence, read_sentences
from algorithms.problems.source import Source
from algorithms.reports import reference
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Symbol
from algorithms.steps.worksheets import Sheet, Worksheet
from gui.actions import files, menus
from gui.dialogs import forms
from gui.dialogs import help as help_dialog

PRICE = Symbol("price", "c")
LETTERS = Symbol("letters", "n")
TOTAL = Symbol("total", "C")
TELEGRAM = Kind(
    "telegram",
    "A telegram",
    keys=[Key("price", Type.INTEGER, 2, "Price of a letter")],
    algorithms=[Algorithm("cost", "Cost", "telegram:cost", needs=[("input",)])],
)


def cost(problem, notices):
    """A solution with no picture and no tables."""
    sentences = read_sentences(problem, notices)

    def run(item):
        letters = Ref.exactly(LETTERS(), Fraction(len("".join(sentences.words[item]))))
        price = Ref.exactly(PRICE(), Fraction(problem["price"]))
        sheet = Sheet()
        sheet.begin("cost")
        sheet.let(TOTAL(), letters * price, Caption("Every letter is paid for."))
        return Worksheet("Cost", Pseudocode(total="C = n · c"), sheet)

    solution = per_sentence(problem, sentences, run, lambda item: {})
    return replace(solution, options={"price": problem["price"]}, prompt="Type a message")


@pytest.fixture
def user(start, monkeypatch):
    """A user who has chosen the new kind from the New menu."""
    monkeypatch.setitem(sys.modules, "algorithms.telegram", sys.modules[__name__])
    for module in (catalogue, menus, help_dialog):
        monkeypatch.setattr(module, "KINDS", (*module.KINDS, TELEGRAM))
    for module in (files, reference):
        monkeypatch.setattr(module, "template", lambda kind: Source('kind = "telegram"\ninput = "come home"\n'))
    user = start()
    user.menu("A telegram")
    return user


def test_its_input_and_its_options_can_be_changed_in_the_window(user):
    assert user.player.step.value == 16
    assert user.space.sentence.field.placeholderText() == "Type a message"
    user.model.options.controls["price"].setValue(3)
    user.menu("Type a sentence")
    user.type("stay")
    user.press("Return")
    assert user.player.step.value == 12
    user.menu("Undo")
    assert user.player.step.value == 24


def test_the_help_lists_its_keys(user):
    user.menu("The file format")
    page = user.window.findChild(help_dialog.HelpDialog).page
    assert "Price of a letter" in page.toPlainText()


def test_it_can_be_practised(user):
    user.menu("Every step")
    user.space.tutor.worker.wait()
    user.settle()
    user.type("16")
    user.press("Return")
    assert user.session.attempt.score == 1


def test_a_chapter_without_a_generator_is_not_offered_for_exercises(user, monkeypatch):
    monkeypatch.setattr(forms, "chapters", lambda: [*chapters(), Chapter("telegrams", "Telegrams", [])])
    assert forms.ExerciseForm(user.window, "telegrams").chapter.findData("telegrams") == -1
    exam = forms.ExamForm(user.window, ["telegrams"])
    assert "telegrams" not in exam.items
    assert not exam.accept_button.isEnabled()
