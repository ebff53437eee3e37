"""One go at a list of questions: where the student is, what they have with_answer, and what must still be hidden."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from algorithms.display.formats import NumberFormat
from algorithms.display.working import Working
from algorithms.language import tr
from algorithms.practice.hints import NO_HINT, NUMBERS, UNKNOWN, hinted, sources
from algorithms.practice.marking import Marker
from algorithms.practice.questions import Question
from algorithms.practice.slips.names import CUT_OFF, FEW_DIGITS, FOLLOW_THROUGH, ROUNDED_EARLY
from algorithms.practice.verdicts import THE_ANSWER, Verdict, with_answer
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Quantity, Symbol
from algorithms.steps.runs import Level

_REMEMBERED_QUANTITIES = 20_000


def points(verdict: Verdict) -> float:
    """Half a point is for the right way with the wrong numbers."""
    if verdict.correct:
        return 1.0
    return 0.5 if verdict.codes and verdict.codes[0] in (FOLLOW_THROUGH, ROUNDED_EARLY, CUT_OFF) else 0.0


class Attempt:
    """A student's way through some questions. A question is known by its place in the list."""

    def __init__(
        self,
        questions: Sequence[Question],
        numbers: NumberFormat,
        at_once: bool = False,
        marked: Callable[[Verdict], None] = lambda verdict: None,
    ) -> None:
        """With `at_once`, nothing is marked until `hand_in`. `marked` is called with the verdict on every answer."""
        self.questions = questions
        self.at_once = at_once
        self.marker = Marker(numbers)
        self.position = 0
        self.finished = False
        self.entries: dict[int, str] = {}
        self.verdicts: dict[int, Verdict] = {}
        self._marked = marked
        self._hints: dict[int, int] = {}
        self._places: dict[Quantity, list[int]] = {}
        """The questions that ask for a quantity."""
        self._parameters: dict[Symbol, list[int]] = {}
        """The questions that lead into a short run for one number of the model, by that number's family."""
        for place, question in enumerate(questions):
            self._places.setdefault(question.quantity, []).append(place)
            if question.levels[-1].opened_for == question.quantity:
                self._parameters.setdefault(question.quantity.symbol, []).append(place)
        self._sources = lru_cache(maxsize=1)(sources)
        self._index = lru_cache(maxsize=_REMEMBERED_QUANTITIES)(lambda run, quantity: run.find(quantity))

    @property
    def question(self) -> Question:
        return self.questions[self.position]

    @property
    def verdict(self) -> Verdict | None:
        return self.verdicts.get(self.position)

    @property
    def hint(self) -> int:
        return self._hints.get(self.position, NO_HINT)

    @property
    def score(self) -> float:
        return sum(map(points, self.verdicts.values()))

    @property
    def marked_count(self) -> int:
        return len(self.verdicts)

    def place_of(self, quantity: Quantity) -> int | None:
        return next(iter(self._places.get(quantity, ())), None)

    def is_open(self, place: int) -> bool:
        """Whether a question can still be answered."""
        return not self.finished and place not in self.verdicts and (self.at_once or place >= self.position)

    @property
    def is_covered(self) -> bool:
        """Whether something of the current step is still to be answered."""
        near = range(self.position, min(self.position + 2, len(self.questions)))
        return any(self.is_open(place) and self.questions[place].levels == self.question.levels for place in near)

    @property
    def levels(self) -> Sequence[Level]:
        """Where the picture stands."""
        if self.at_once and not self.finished:
            return self.questions[0].levels
        return self.question.levels

    def hides(self, quantity: Quantity) -> bool:
        """Whether the window must not show a quantity's value yet."""
        if self.finished:
            return False
        for level in reversed(self.levels):
            index: int | None = self._index(level.run, quantity)
            if index is None:
                continue
            if index == level.index and level is self.levels[-1]:
                return self._is_asked(quantity, default=self.is_covered)
            return index >= level.index
        return self._is_asked(quantity, default=self._may_reveal_a_parameter(quantity))

    def _may_reveal_a_parameter(self, quantity: Quantity) -> bool:
        """A parameter beside one that is to be worked out may have the same value, as unseen events do."""
        is_open = any(map(self.is_open, self._parameters.get(quantity.symbol, ())))
        return is_open and all(ref.quantity != quantity for ref in self._sources(self.question))

    def _is_asked(self, quantity: Quantity, default: bool) -> bool:
        return any(map(self.is_open, self._places[quantity])) if quantity in self._places else default

    def entered(self, quantity: Quantity) -> str:
        """What the student has written for it, while that is not marked."""
        for place in self._places.get(quantity, ()):
            if self.is_open(place):
                return self.entries.get(place, "")
        return ""

    def _mask(self, ref: Ref) -> str | None:
        """A number that is not asked may be given, unless it is a copy of one that is."""
        if not self.hides(ref.quantity):
            return None
        if ref.quantity in self._places:
            return self.entered(ref.quantity) or UNKNOWN
        open_questions = (question for place, question in enumerate(self.questions) if self.is_open(place))
        is_copy = any(question.ref.value == ref.value for question in open_questions)
        return UNKNOWN if is_copy and ref.value not in (0, 1) else None

    def working(self, most: int, page: int = 0) -> Working:
        """What is shown of the step while it `is_covered`."""
        return hinted(self.question, self.marker.numbers, self.hint, self._mask, most, page)

    def give_hint(self) -> None:
        self._hints[self.position] = min(self.hint + 1, NUMBERS)

    def answer(self, text: str) -> None:
        """Take an answer. If it cannot be read or has too few digits, raise ValueError and change nothing."""
        text = self._spelt_out(text)
        if not text.strip() and not self.at_once:
            raise ValueError(tr("Type an answer, or ask for a hint."))
        if self.at_once:
            self.enter(text)
            self.go(self.position + 1)
            return
        verdict = self.marker.mark(self.question, text)
        if verdict.codes[:1] == [FEW_DIGITS]:
            raise ValueError(tr("Give at least two significant digits."))
        self.entries[self.position] = text.strip()
        self.verdicts[self.position] = verdict
        self._marked(verdict)
        if verdict.correct:
            self.go_on()

    def enter(self, text: str) -> None:
        """Write an answer down without marking it. Raises ValueError if it cannot be read."""
        text = self._spelt_out(text)
        if text.strip():
            self.marker.check(self.question, text)
        self.entries[self.position] = text.strip()

    def _spelt_out(self, text: str) -> str:
        """Options may be given by their numbers."""
        options = {str(number): option for number, option in enumerate(self.question.options, 1)}
        numbers = text.replace(",", " ").replace(";", " ").split()
        by_number = all(number in options and number not in options.values() for number in numbers)
        return "; ".join(options[number] for number in numbers) if by_number else text

    def give_up(self, place: int | None = None) -> None:
        place = self.position if place is None else place
        self.verdicts[place] = Verdict(False, with_answer(self.questions[place], self.marker.numbers, THE_ANSWER))

    def go_on(self) -> None:
        self.finished = self.finished or self.position == len(self.questions) - 1
        self.position = min(self.position + 1, len(self.questions) - 1)

    def go(self, place: int) -> None:
        """Step by step there is no way back; what is skipped does not count."""
        least = 0 if self.at_once or self.finished else self.position
        self.position = max(least, min(place, len(self.questions) - 1))

    def hand_in(self) -> None:
        """Mark all that was written down, and go to the first mistake."""
        for place, question in enumerate(self.questions):
            if text := self.entries.get(place):
                self.verdicts[place] = self.marker.mark(question, text)
                self._marked(self.verdicts[place])
            else:
                self.give_up(place)
        self.finished = True
        self.position = next((place for place, verdict in self.verdicts.items() if not verdict.correct), 0)
