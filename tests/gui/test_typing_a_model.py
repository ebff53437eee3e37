"""What is typed into the model's tables stays there."""

from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog, QToolButton

from algorithms.course.lessons import lesson_source, template
from algorithms.problems.source import Source, edited


def click_link(user, text):
    user.settle()
    links = user.model.findChildren(QToolButton)
    user.click(next(link for link in links if link.text() == text and link.isVisible()))


def type_into(user, table, row, column, text):
    user.click_cell(table, row, column)
    user.type(text)
    user.press("Return")


def numbers_in(table):
    columns = range(len(table.columns))
    return [[float(table.cell(row, column).number) for column in columns] for row in range(len(table.rows))]


@pytest.fixture
def add_weight(monkeypatch):
    """Returns the text that the dialog began with."""

    def add(user, text):
        offered = []
        monkeypatch.setattr(QInputDialog, "getText", lambda *_, **keys: offered.append(keys["text"]) or (text, True))
        click_link(user, "Add a weight")
        return offered

    return add


@pytest.mark.parametrize(
    ("table", "row", "column", "key"), [(0, 6, 6, "Tab"), (1, 5, -1, "Tab"), (1, 0, 0, "Backtab"), (0, 0, 0, "Backtab")]
)
def test_typing_on_past_the_end_of_a_table_overwrites_nothing(user, table, row, column, key):
    column %= len(user.session.tables[table].columns)
    user.click_cell(table, row, column)
    user.type("0.125")
    user.press(key)
    typed = user.text
    assert numbers_in(user.session.tables[table])[row][column] == 0.125
    assert not user.model.grids[table].hasFocus()
    for _ in range(2):
        user.type("0.875")
        user.press(key)
    user.space.commit_typing()
    assert user.text == typed


def test_an_arrow_key_chooses_a_cell_of_a_table_that_tab_has_led_to(user):
    user.click_cell(0, 0, 0)
    user.press("Tab")
    user.type("1")
    assert "Choose a cell first" in user.space.banner.message.text()
    user.press("Down")
    user.type("0.5")
    user.press("Tab")
    user.type("0.25")
    user.press("Return")
    assert numbers_in(user.session.tables[1])[0][:2] == [0.5, 0.25]


def test_a_weight_brings_its_new_tags_into_a_crf(start, add_weight):
    user = start(template("crf"))
    for weight in ("TT ART NN = 2", "TW ADJ old = 1", "TT PRON V = 3"):
        add_weight(user, weight)
        assert user.session.is_solved
        assert (weight.partition(" =")[0],) in user.session.tables[0].rows
    assert set(user.model.options.controls["tagset"].text().split()) == {"N", "V", "NN", "ART", "ADJ", "PRON"}


def test_a_weight_switches_its_template_on(start, add_weight):
    user = start(edited(template("crf"), {"features": ["TT", "TW"]}))
    add_weight(user, "suffix N sh = 9")
    assert (user.best, user.session.outcome.notices) == (["N", "N"], ())


@pytest.mark.parametrize(
    ("kind", "weight", "cause"),
    [
        ("crf", "TX N a = 1", "no template “TX”"),
        ("crf", "tt-N-V = 3", "has a weight already"),
        ("crf", "# a remark", "has no weight"),
        ("linear", "one two three = 1", "Write all weights"),
    ],
)
def test_a_weight_that_does_not_fit_is_refused_and_offered_again(start, add_weight, kind, weight, cause):
    user = start(template(kind))
    before = user.text
    add_weight(user, weight)
    assert (user.text, user.session.error) == (before, None)
    assert cause in user.space.banner.message.text()
    assert add_weight(user, "") == [weight]


def test_no_weight_is_asked_for_while_it_could_not_be_added(start, add_weight):
    user = start(template("crf"))
    user.session.document.rewrite(user.text + "ordr = 2\n")
    assert add_weight(user, "TW N dog = 1") == []
    assert "until the source is valid" in user.space.banner.message.text()


def test_normalise_keeps_the_numbers_just_typed(user):
    type_into(user, 0, 1, 4, "0.1")
    click_link(user, "Normalise")
    assert numbers_in(user.session.tables[0])[1] == [0.15, 0.15, 0.15, 0.15, 0.1, 0.15, 0.15]
    type_into(user, 0, 1, 0, "0.2")
    user.session.document.rewrite(user.text.replace("0.15", "0.25", 1))
    user.session.solve()
    user.settle()
    click_link(user, "Normalise")
    rest = Fraction(55, 70)
    assert numbers_in(user.session.tables[0])[1] == pytest.approx(
        [0.2, 0.25, 0.15 * rest, 0.15 * rest, 0.1 * rest, 0.15 * rest, 0.15 * rest]
    )


def test_normalise_keeps_a_rule_just_typed(start):
    user = start(Source("kind = 'pcfg'\ninput = 'a'\ngrammar = '''\nS -> a 0.5\nS -> b 0.3\nS -> c 0.2\n'''\n"))
    type_into(user, 0, 0, 0, "0.9")
    click_link(user, "Normalise")
    assert "S -> a 0.9\nS -> b 0.06\nS -> c 0.04" in user.text


def test_a_row_can_be_divided_by_its_sum_where_nothing_can_make_up_for_the_typed(start):
    user = start(lesson_source("i-can-can"))
    user.session.document.rewrite(user.text.replace("0.94", "1.94"))
    user.session.solve()
    user.settle()
    click_link(user, "Divide by the sum")
    assert numbers_in(user.session.tables[0])[1][4] == 0.97


def test_undo_still_works_from_the_keyboard_when_the_link_that_had_the_focus_is_rebuilt(start, add_weight):
    user = start(template("crf"))
    before = user.text
    user.settle()
    links = user.model.findChildren(QToolButton)
    next(link for link in links if link.text() == "Add a weight" and link.isVisible()).setFocus()
    add_weight(user, "TT ART NN = 2")
    assert user.text != before
    assert user.model.hasFocus()
    user.press("Z", Qt.KeyboardModifier.ControlModifier)
    assert user.text == before


def test_a_grammar_from_a_file_says_where_its_numbers_are_changed(start, tmp_path):
    (tmp_path / "rules.txt").write_text("S -> a [1.0]")
    user = start(Source("kind = 'pcfg'\ngrammar_file = 'rules.txt'\ninput = 'a'", "own.toml", tmp_path))
    assert "edit the file “rules.txt”" in user.model.status.text()
