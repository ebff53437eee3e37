"""Setting bookmarks in the open problem, and going to them."""

from dataclasses import replace

from PySide6.QtCore import QObject

from algorithms.language import tr
from algorithms.problems.bookmarks import Bookmark
from algorithms.steps.runs import Run
from gui.state.session import Session


def _place(bookmark: Bookmark) -> tuple[int, ...]:
    """A key that sorts bookmarks in the order in which the player passes them."""
    return bookmark.item, bookmark.step, *bookmark.inside


class Bookmarks(QObject):
    """The bookmarks of the open problem. They are stored in its text, so Undo covers them too."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._destination: Bookmark | None = None
        """The bookmark to jump to as soon as its run has been solved."""
        self._placed_for: tuple[Run | None, list[Bookmark]] | None = None
        self.placed: dict[Bookmark, Bookmark] = {}
        """Maps each bookmark of the current run, at the step where its quantity is now, to the stored bookmark."""
        session.solved.connect(self._update)

    @property
    def all(self) -> list[Bookmark]:
        return self._session.problem.bookmarks if self._session.problem else []

    @property
    def here(self) -> Bookmark | None:
        """A new bookmark for the current step, without a note."""
        session = self._session
        if not session.outcome or not session.player.levels:
            return None
        return Bookmark.at(session.player.levels, session.outcome.algorithm.name, session.item)

    @property
    def current(self) -> Bookmark | None:
        """The stored bookmark of the current step, if it has one."""
        here = self.here if self.placed else None
        if here is None:
            return None
        return next((stored for placed, stored in self.placed.items() if _place(placed) == _place(here)), None)

    def _is_of_this_run(self, bookmark: Bookmark) -> bool:
        outcome = self._session.outcome
        if outcome is None or bookmark.item != self._session.item + 1:
            return False
        return (bookmark.algorithm or outcome.problem.algorithm_name) == outcome.algorithm.name

    def _update(self) -> None:
        """Place the bookmarks in the new run, and make the jump that was waiting for it."""
        session = self._session
        run = None
        if session.is_solved and session.outcome:
            solution = session.outcome.solution
            run = solution.runs[solution.run_number(session.item)]
        if self._placed_for != (run, self.all):
            self._placed_for = (run, self.all)
            self.placed = self._placed_in(run) if run else {}
            session.stepped.emit()
        if self._destination and not session.worker.progress:
            destination = self._destination
            self._destination = None
            if run and self._is_of_this_run(destination):
                session.player.jump(destination.levels_in(run))

    def _placed_in(self, run: Run) -> dict[Bookmark, Bookmark]:
        bookmarks = filter(self._is_of_this_run, self.all)
        return {replace(bookmark, step=bookmark.index_in(run) + 1): bookmark for bookmark in bookmarks}

    def set(self, note: str) -> None:
        """Bookmark the current step, or change the note of its bookmark."""
        if here := self.here:
            bookmarks = [*self._all_but(self.current), replace(here, note=note.strip())]
            self._write(sorted(bookmarks, key=lambda bookmark: (bookmark.algorithm, _place(bookmark))))

    def remove(self) -> None:
        """Remove the bookmark of the current step."""
        if current := self.current:
            self._write(self._all_but(current))

    def _all_but(self, excluded: Bookmark | None) -> list[Bookmark]:
        return [bookmark for bookmark in self.all if bookmark != excluded]

    def _write(self, bookmarks: list[Bookmark]) -> None:
        self._session.annotate({"bookmarks": [bookmark.stored for bookmark in bookmarks] or None})

    def go(self, bookmark: Bookmark) -> None:
        """Jump to a bookmark. If it belongs to another input line or algorithm, that is solved first."""
        session = self._session
        self._destination = bookmark
        if self._is_of_this_run(bookmark) or not session.problem:
            self._update()
        else:
            session.item = bookmark.item - 1
            session.choose_algorithm(bookmark.algorithm or session.problem.algorithm_name)

    def turn(self, direction: int) -> None:
        """Go to the next (1) or the previous (−1) bookmark: within this run first, then in the order of the file."""
        bookmarks = self.all[::direction]
        here = self.here if bookmarks else None
        if here is None:
            self._session.remarked.emit(tr("This problem has no bookmarks. Ctrl+B sets one."))
            return
        in_order = sorted(self.placed, key=_place, reverse=direction < 0)
        if direction > 0:
            ahead = [bookmark for bookmark in in_order if _place(bookmark) > _place(here)]
        else:
            ahead = [bookmark for bookmark in in_order if _place(bookmark) < _place(here)]
        if ahead:
            self.go(self.placed[ahead[0]])
            return
        of_this_run = [number for number, bookmark in enumerate(bookmarks) if self._is_of_this_run(bookmark)]
        following = max(of_this_run, default=-1) + 1
        self.go(bookmarks[following % len(bookmarks)])
