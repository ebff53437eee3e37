"""The View menu's choices, which are kept between starts."""

from dataclasses import replace

from PySide6.QtCore import QCoreApplication, QLibraryInfo, QLocale, QObject, QTranslator, Signal

from algorithms.display.formats import MAX_DIGITS, Base, Mode, NumberFormat
from algorithms.language import LANGUAGES, best_language, language, set_language, tr
from algorithms.notation import set_notation
from gui.state.settings import Settings
from gui.state.theme import load_theme
from gui.workspace import Workspace


def apply_language(choice: str) -> None:
    """Switch to this language, or else to the system's. Qt's own buttons and dialogs are switched too."""
    set_language(choice if choice in LANGUAGES else best_language(QLocale.system().uiLanguages()))
    app = QCoreApplication.instance()
    assert app is not None
    translator = app.findChild(QTranslator) or QTranslator(app)
    app.removeTranslator(translator)
    is_loaded = translator.load(f"qtbase_{language()}", QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath))
    if is_loaded:
        app.installTranslator(translator)
    QLocale.setDefault(QLocale(language()))


class Preferences(QObject):
    """Applies each choice to the session, and notes it in the settings."""

    language_changed = Signal()
    """The window must be built again, since widgets get their texts when they are made."""

    def __init__(self, workspace: Workspace, settings: Settings) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._session = workspace.session
        self.settings = settings

    def apply(self) -> None:
        """Apply the stored settings. A value that is not known is replaced by its default."""
        settings = self.settings
        mode = next((mode for mode in Mode if mode.value == settings.numbers), Mode.DECIMAL)
        base = next((base for base in Base if base.value == settings.base), Base.E)
        self.set_theme(settings.theme)
        self._session.set_numbers(NumberFormat(mode, max(1, min(settings.digits, MAX_DIGITS)), base))
        workspace = self._workspace
        workspace.set_animated(settings.animate)
        workspace.lessons.drawer.pin.setChecked(settings.lessons_pinned)
        workspace.tabs.drawer.pin.setChecked(settings.model_pinned)
        workspace.sentence.pseudocode.setChecked(settings.pseudocode)

    def note_panels(self) -> None:
        """Copy into the settings which panels stay open."""
        workspace = self._workspace
        self.settings.lessons_pinned = workspace.lessons.drawer.is_pinned
        self.settings.model_pinned = workspace.tabs.drawer.is_pinned
        self.settings.pseudocode = workspace.sentence.pseudocode.isChecked()

    def note_numbers(self) -> None:
        """Copy the session's format of numbers into the settings."""
        numbers = self._session.numbers
        settings = self.settings
        settings.numbers = numbers.mode.value
        settings.digits = numbers.digits
        settings.base = numbers.base.value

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
            self._session.remarked.emit(tr("The language cannot be changed during practice. End it first."))
            return
        old_language = language()
        self.settings.language = choice
        apply_language(choice)
        if language() != old_language:
            self.language_changed.emit()

    def toggle_animation(self) -> None:
        self.settings.animate = not self.settings.animate
        self._workspace.set_animated(self.settings.animate)
