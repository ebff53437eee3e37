"""The View menu's choices, which are kept between starts."""

from dataclasses import replace

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QObject, QTranslator, Signal

from algorithms.display.formats import MAX_DIGITS, Base, Mode, NumberFormat
from algorithms.language import LANGUAGES, language, set_language, tr
from algorithms.notation import set_notation
from gui.drawing.theme import load_theme
from gui.state.settings import Settings
from gui.workspace import Workspace


def speak(choice: str) -> None:
    """In this language, or else the system's. Qt's own buttons and dialogs follow."""
    spoken = (name[:2] for name in QLocale.system().uiLanguages())
    set_language(choice if choice in LANGUAGES else next((code for code in spoken if code in LANGUAGES), "en"))
    app = QCoreApplication.instance()
    assert app is not None
    translator = app.findChild(QTranslator) or QTranslator(app)
    app.removeTranslator(translator)
    if translator.load(f"qtbase_{language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
        app.installTranslator(translator)
    QLocale.setDefault(QLocale(language()))


class Preferences(QObject):
    language_changed = Signal()
    """Widgets have their texts from the start, so the window must be built again."""

    def __init__(self, workspace: Workspace, settings: Settings) -> None:
        super().__init__(workspace)
        self._workspace, self._session, self.settings = workspace, workspace.session, settings

    def apply(self) -> None:
        settings = self.settings
        mode = next((mode for mode in Mode if mode.value == settings.numbers), Mode.DECIMAL)
        base = next((base for base in Base if base.value == settings.base), Base.E)
        self.set_theme(settings.theme)
        self._session.set_numbers(NumberFormat(mode, max(1, min(settings.digits, MAX_DIGITS)), base))
        self._workspace.stage.animated = settings.animate

    def note_numbers(self) -> None:
        numbers, settings = self._session.numbers, self.settings
        settings.numbers, settings.digits, settings.base = numbers.mode.value, numbers.digits, numbers.base.value

    def set_mode(self, mode: Mode) -> None:
        self._session.set_numbers(replace(self._session.numbers, mode=mode))

    def set_digits(self, digits: int) -> None:
        self._session.set_numbers(replace(self._session.numbers, digits=digits))

    def set_base(self, base: Base) -> None:
        self._session.set_numbers(replace(self._session.numbers, base=base))

    def set_theme(self, name: str) -> None:
        self.settings.theme = name
        self._session.set_theme(load_theme(name))

    def set_notation(self, name: str) -> None:
        self.settings.notation = name
        set_notation(name)
        self._session.solve()

    def set_language(self, choice: str) -> None:
        if self._session.attempt and not self._session.attempt.finished:
            self._session.told.emit(tr("The language cannot be changed during practice. End it first."))
            return
        before, self.settings.language = language(), choice
        speak(choice)
        if language() != before:
            self.language_changed.emit()

    def toggle_animation(self) -> None:
        self.settings.animate = self._workspace.stage.animated = not self.settings.animate
