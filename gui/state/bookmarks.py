"""Setting bookmarks in the open problem, and going to them."""

from dataclasses import replace

from PySide6.QtCore import QObject

from algorithms.language import tr
from algorithms.problems.bookmarks import Bookmark
from gui.state.session import Session


def _place(mark: Bookmark) -> tuple[int, ...]:
    return mark.item, mark.step, *mark.inside


class Bookmarks(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._wanted: Bookmark | None = None
        self._key: object = None
        self.placed: dict[Bookmark, Bookmark] = {}
        """Those of the current run: where each is now, and how the file has it."""
        session.solved.connect(self._solved)

    @property
    def all(self) -> list[Bookmark]:
        return self._session.problem.bookmarks if self._session.problem else []

    @property
    def here(self) -> Bookmark | None:
        """One for the current step, without a note."""
        session = self._session
        if not session.outcome or not session.player.levels:
            return None
        return Bookmark.at(session.player.levels, session.outcome.algorithm.name, session.item)

    @property
    def current(self) -> Bookmark | None:
        here = self.here if self.placed else None
        return next((own for now, own in self.placed.items() if here and _place(now) == _place(here)), None)

    def _is_of_this_run(self, mark: Bookmark) -> bool:
        outcome = self._session.outcome
        if outcome is None or mark.item != self._session.item + 1:
            return False
        return (mark.algorithm or outcome.problem.algorithm_name) == outcome.algorithm.name

    def _solved(self) -> None:
        session = self._session
        run = (
            session.outcome.solution.runs[session.item * bool(session.outcome.solution.items)]
            if session.is_solved and session.outcome
            else None
        )
        if (key := (run, self.all)) != self._key:
            self._key, own = key, filter(self._is_of_this_run, self.all)
            self.placed = {replace(each, step=each.index_in(run) + 1): each for each in own} if run else {}
            session.stepped.emit()
        if self._wanted and not session.worker.progress:
            wanted, self._wanted = self._wanted, None
            if run and self._is_of_this_run(wanted):
                session.player.jump(wanted.levels_in(run))

    def set(self, note: str) -> None:
        if here := self.here:
            old, new = self.current, replace(here, note=note.strip())
            others = [each for each in self.all if each != old]
            self._write(sorted([*others, new], key=lambda each: (each.algorithm, _place(each))))

    def remove(self) -> None:
        if old := self.current:
            self._write([each for each in self.all if each != old])

    def _write(self, marks: list[Bookmark]) -> None:
        self._session.annotate({"bookmarks": [each.stored for each in marks] or None})

    def go(self, mark: Bookmark) -> None:
        session, self._wanted = self._session, mark
        if self._is_of_this_run(mark) or not session.problem:
            self._solved()
        else:
            session.item = mark.item - 1
            session.choose_algorithm(mark.algorithm or session.problem.algorithm_name)

    def turn(self, direction: int) -> None:
        """To the next or the previous: first of this run, then in the order of the file."""
        if not (marks := self.all[::direction]) or not (here := self.here):
            self._session.told.emit(tr("This problem has no bookmarks. Ctrl+B sets one."))
            return
        ahead = [
            now
            for now in self.placed
            if _place(now) != _place(here) and (_place(now) > _place(here)) == (direction > 0)
        ]
        if ahead:
            self.go(self.placed[(min if direction > 0 else max)(ahead, key=_place)])
        else:
            last = max((n for n, each in enumerate(marks) if self._is_of_this_run(each)), default=-1)
            self.go(marks[(last + 1) % len(marks)])
