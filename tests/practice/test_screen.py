"""What the screen prints is accepted, and what it gives leads to an accepted answer."""

import pytest

from algorithms.display.formats import Base, Mode, NumberFormat
from algorithms.display.typesetting import Typesetter, plain
from algorithms.display.working import work_out
from algorithms.language import set_language
from algorithms.practice.hints import NO_HINT, NUMBERS, hinted
from algorithms.practice.marking import Marker
from algorithms.steps.calculation import number_of
from tests.calculator import calculate
from tests.practice.course import lesson_questions

LANGUAGES = ["en", "de"]
FORMATS = [
    NumberFormat(),
    NumberFormat(Mode.FRACTION),
    NumberFormat(Mode.LOG),
    NumberFormat(Mode.LOG, 2, Base.TWO),
    NumberFormat(Mode.LOG, 4, Base.TEN),
    NumberFormat(digits=2),
    NumberFormat(digits=1),
]


def one_of_each_sort():
    """Of each lesson, the last question about each family of quantities."""
    for questions in lesson_questions().values():
        yield from {question.quantity.symbol: question for question in questions}.values()


def printed_answers(question, numbers):
    """The result as it stands in the worked line and in a table, and the line's figures."""
    typesetter = Typesetter(question.run, numbers)
    working = work_out(question.step, typesetter)
    yield plain(working.value)
    yield typesetter.text(question.ref)
    if not question.step.system and not working.in_words and (working.figures or working.rows):
        yield plain(working.line[: -len(working.result)]).rpartition(" = ")[2]


def refused(questions, numbers):
    for question in questions:
        for text in dict.fromkeys(printed_answers(question, numbers)):
            try:
                is_right = Marker(numbers).mark(question, text).correct
            except ValueError:
                is_right = False
            if not is_right:
                yield f"{question.quantity.name} = {text}"


def out_of_reach(questions):
    """The questions whose last hint, or whose given numbers with those of the tables, lead to a wrong answer."""
    numbers = NumberFormat()
    for question in questions:
        typesetter = Typesetter(question.run, numbers)
        first = hinted(question, numbers, NO_HINT, lambda ref: None, 50, 0)
        last = hinted(question, numbers, NUMBERS, lambda ref: None, 50, 0)
        in_hint = [*last.figures, *(span for row in last.rows for factor in row.factors for span in factor)]
        for spans in (first.note, in_hint):
            texts = {span.ref.quantity: span.text.rpartition("=")[2] for span in spans if span.ref}

            def as_read(ref, texts=texts, typesetter=typesetter):
                return calculate((texts.get(ref.quantity) or typesetter.text(ref)).strip("\xa0<>"))

            text = f"{number_of(question.step.expression, as_read):.2e}"
            if question.ref.number == question.ref.number.to_integral_value() and abs(question.ref.number) >= 1000:
                text = f"{number_of(question.step.expression, as_read):f}"
            if not Marker(numbers).mark(question, text).correct:
                yield f"{question.quantity.name} = {text}"


@pytest.mark.parametrize("code", LANGUAGES)
@pytest.mark.parametrize("numbers", FORMATS, ids=lambda numbers: f"{numbers.mode.value}-{numbers.digits}")
def test_the_printed_result_and_the_printed_figures_are_accepted(numbers, code):
    """Each case takes another fifth of the questions. The benchmark `practice` takes all."""
    first = (FORMATS.index(numbers) + LANGUAGES.index(code)) % 5
    questions = list(one_of_each_sort())[first::5]
    set_language(code)
    assert list(refused(questions, numbers)) == []


def test_the_numbers_that_are_given_lead_to_an_accepted_answer():
    assert list(out_of_reach(one_of_each_sort())) == []
