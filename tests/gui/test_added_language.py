import pytest

from algorithms.language import catalogues
from gui.actions.preferences import apply_language

CATALOGUE = """msgid ""
msgstr "Language-Team: Zorbish\\n"

msgid "&File"
msgstr "&Zile"
"""


@pytest.fixture
def zorbish(tmp_path, monkeypatch):
    (tmp_path / "qaa.po").write_text(CATALOGUE, encoding="utf-8")
    monkeypatch.setattr(catalogues, "FOLDER", tmp_path)


def test_a_dropped_in_catalogue_is_in_the_menu(zorbish, user):
    user.menu("Zorbish")
    window = user.window.successor
    window.session.wait()
    titles = [action.text() for action in window.menuBar().actions()]
    window.close()
    apply_language("en")
    assert titles[:2] == ["&Zile", "&Edit"]
