"""Quantities, numbers, expressions and sentences as spans of styled text.

A user's symbols are only ever the `text` of a span, so no renderer can mistake them for markup.
"""

import re
from collections.abc import Iterable, Sequence
from copy import copy
from decimal import Decimal
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from string import Formatter
from typing import NamedTuple, Self

from algorithms.display.formats import Mode, NumberFormat, decimal_text, number_text, percent_text
from algorithms.display.numerals import Numeral, Style
from algorithms.display.precision import Calculation, Equation, ExtraDigits, Inequality, calculation_of, extra_digits
from algorithms.language import Wording, comma, tr, translate
from algorithms.notation import notation
from algorithms.steps.calculation import FUNCTIONS, number_of
from algorithms.steps.captions import Caption
from algorithms.steps.exact import Fractions
from algorithms.steps.expressions import CHOOSING, Cases, Constant, Expression, Operation, Operator, Over, Ref
from algorithms.steps.quantities import TO, Form, Quantity, Role, Symbol, shown
from algorithms.steps.runs import Run


class Span(NamedTuple):
    text: str
    role: Role = Role.PLAIN
    strong: bool = False
    low: bool = False
    """A subscript."""
    ref: Ref | None = None
    """What the span stands for, so that pointing at it can light up its source."""
    high: bool = False
    """An exponent."""
    quantity: Quantity | None = None
    """The quantity whose name it is a part of, so that the name can be typeset as mathematics."""


Line = tuple[Span, ...]

_SIGNS = {Operator.SUM: " + ", Operator.DIFFERENCE: " − ", Operator.PRODUCT: " · ", Operator.RATIO: " / "}
_LOG_SIGNS = {Operator.PRODUCT: " + ", Operator.RATIO: " − "}
BIG_SIGNS = {
    Operator.SUM: "Σ",
    Operator.PRODUCT: "Π",
    Operator.MAX: "max",
    Operator.MIN: "min",
    Operator.ARGMAX: "arg max",
    Operator.ARGMIN: "arg min",
    Operator.UNION: "∪",
}
_LOOSE = (Operator.SUM, Operator.DIFFERENCE)
_MOST_CHOICES = 6
_LONG_WORD = re.compile(r"(\S{30})\S{3,}")


def plain(line: Iterable[Span]) -> str:
    """A line as unstyled text."""
    parts = []
    for high, spans in groupby(line, attrgetter("high")):
        text = "".join([f"[{span.text}]" if span.low and span.text else span.text for span in spans])
        if high:
            text = f"^{text}" if text.isalnum() else f"^({text})"
        parts.append(text)
    return "".join(parts)


def joined(lines: Iterable[Line], separator: str) -> Line:
    between = Span(separator)
    spans: list[Span] = []
    for line in lines:
        spans += (between, *line) if spans else line
    return tuple(spans)


def one_sign(line: Iterable[Span]) -> Line:
    """Before a rounded value, ≈ takes the place of =.

    >>> plain(one_sign([Span("χ² = "), Span("≈1.55")]))
    'χ² ≈ 1.55'
    """
    spans: list[Span] = []
    for span in line:
        if span.text[:1] == "≈" and spans and spans[-1].text.endswith("= "):
            spans[-1] = spans[-1]._replace(text=spans[-1].text[:-2] + "≈ ")
            span = span._replace(text=span.text[1:])
        spans.append(span)
    return tuple(spans)


def shortened(text: str) -> str:
    """A corpus has web addresses for words; in a formula their beginning is enough."""
    return _LONG_WORD.sub(r"\1…", text) if len(text) > 32 else text


class Punctuation(str):
    """What the program puts between the parts of a name, as against a user's symbol."""


class NameParts(NamedTuple):
    """The name of a quantity in the reader's notation: a letter with two scripts, and what is inside its brackets."""

    letter: str
    raised: list[str | int]
    lowered: list[str | int]
    inside: list[str | int]


def _listed(parts: Sequence[str | int], separator: str) -> list[str | int]:
    """The parts with a separator between them. An arrow is its own separator, unless they are arguments."""
    if len(parts) < 2:
        return list(parts)
    listed: list[str | int] = []
    for place, part in enumerate(parts):
        is_at_arrow = separator == "," and TO in parts[1:-1] and TO in (part, parts[place - 1])
        if listed and not is_at_arrow:
            listed.append(Punctuation(separator))
        listed.append(part)
    return listed


def name_parts(quantity: Quantity) -> NameParts:
    letter = quantity.symbol.letter
    form = quantity.symbol.form
    raised: list[str | int] = []
    lowered = _listed(quantity.index, ",")
    arguments = (*quantity.arguments, Punctuation("·")) if form is Form.TOTAL else quantity.arguments
    inside = _listed(arguments, ", ")
    if form is Form.CELL and notation().time_first and lowered and inside:
        position = inside
        inside = lowered
        lowered = position
    elif form is Form.TRANSITION and notation().matrices:
        letter = "a"
        raised = lowered
        lowered = _listed([*quantity.given, *quantity.arguments], ",")
        inside = []
    elif form is Form.EMISSION and notation().matrices:
        letter = "b"
        raised = lowered
        lowered = _listed(quantity.given, ",")
    elif quantity.given:
        inside += [Punctuation(" | "), *_listed(quantity.given, " ")]
    if subscript := quantity.symbol.subscript:
        lowered = [Punctuation(subscript), Punctuation(","), *lowered] if lowered else [Punctuation(subscript)]
    return NameParts(letter, raised, lowered, inside)


def _text_of(parts: Sequence[str | int]) -> str:
    if not parts:
        return ""
    return "".join([part if isinstance(part, Punctuation) else shown(part) for part in parts])


def quantity_line(quantity: Quantity, role: Role = Role.PLAIN, ref: Ref | None = None) -> Line:
    """letter_index(arguments | given)."""
    parts = name_parts(quantity)
    spans = [Span(parts.letter, role, ref=ref, quantity=quantity)]
    if raised := _text_of(parts.raised):
        spans.append(Span(raised, role, ref=ref, high=True, quantity=quantity))
    if lowered := _text_of(parts.lowered):
        spans.append(Span(lowered, role, low=True, ref=ref, quantity=quantity))
    if inside := _text_of(parts.inside):
        spans.append(Span(f"({shortened(inside)})", role, ref=ref, quantity=quantity))
    return tuple(spans)


def choice_text(labels: Iterable[str]) -> str:
    """Tied alternatives, or a dash for none."""
    names = [shown(label) for label in labels]
    if len(names) > _MOST_CHOICES:
        names[_MOST_CHOICES - 1 :] = [tr("{count} more", count=len(names) - _MOST_CHOICES + 1)]
    return tr(" or ").join(names) or "–"


def multiplicative(expression: Expression) -> bool:
    """Whether taking logarithms turns it into sums and differences of logarithms."""
    match expression:
        case Ref():
            return expression.quantity.symbol.probability
        case Cases():
            return all(multiplicative(line.expression) for line in expression.lines)
        case Operation():
            return expression.operator in _LOG_SIGNS and all(map(multiplicative, expression.operands))
        case Over() if expression.has_cases:
            return all(multiplicative(term.expression) for term in expression.terms)
        case Over():
            return multiplicative(expression.pattern)
    return False


def _is_count(value: Decimal, symbol: Symbol | None) -> bool:
    if symbol is None or symbol.probability or not value.is_finite():
        return False
    return abs(value) < 10**9 and value == round(value)


@lru_cache(maxsize=1024)
def _template_parts(template: str) -> list[tuple[str, str | None]]:
    """The stretches of plain text in a template, each with the name of the placeholder after it."""
    return [(literal, name) for literal, name, _, _ in Formatter().parse(template)]


class Typesetter:
    """Writes one run's numbers in one format."""

    def __init__(self, run: Run, numbers: NumberFormat) -> None:
        self.run = run
        self.numbers = numbers
        self._fractions = Fractions(run)
        self._extra: ExtraDigits = {}

    def in_logs(self, expression: Expression) -> bool:
        return self.numbers.mode is Mode.LOG and multiplicative(expression)

    def text(self, expression: Expression, log: bool | None = None) -> str:
        """The value of an expression, as a logarithm if `log` says so or else if the format does."""
        if isinstance(expression, Ref) and not isinstance(expression.value, Decimal):
            return choice_text(expression.value)
        if isinstance(expression, Ref) and self.numbers.mode is Mode.DECIMAL and not log and not self._extra:
            symbol = expression.quantity.symbol
            if not symbol.percent and not symbol.tenths:  # A picture prints hundreds of these plain decimals.
                return decimal_text(expression.number, self.numbers.digits)
        return self.printed(self.numeral(expression, self.in_logs(expression) if log is None else log))

    def printed(self, numeral: Numeral) -> str:
        return numeral.text(self._extra.get(numeral.value, 0))

    def numeral(self, expression: Expression, log: bool) -> Numeral:
        """The value of an expression, in the style in which it is printed."""
        value = number_of(expression)
        symbol = expression.quantity.symbol if isinstance(expression, Ref) else None
        if log:
            return Numeral(value, Style.LOG, self.numbers)
        if self.numbers.mode is Mode.FRACTION and not _is_count(value, symbol):
            return Numeral(value, Style.FRACTION, self.numbers, self._fractions.of(expression))
        if symbol and symbol.percent:
            return Numeral(value, Style.PERCENT, self.numbers)
        return Numeral(value, Style.TENTHS if symbol and symbol.tenths else Style.DECIMAL, self.numbers)

    def calculation(self, expression: Expression, log: bool) -> Calculation | Numeral:
        """The numbers that `figures` prints, and what the reader is to do with them."""
        return calculation_of(expression, lambda part: self.numeral(part, log))

    def sharpened(self, claims: Sequence[Equation | Inequality]) -> Self:
        """A typesetter that prints the numbers of these claims with the digits that it takes to check them."""
        extra = extra_digits(claims)
        if not extra and not self._extra:
            return self
        sharper = copy(self)
        sharper._extra = extra
        return sharper

    def symbols(self, expression: Expression, log: bool = False, general: bool = False) -> Line:
        """The expression in letters. In a `general` term the letters stand for no one number."""
        match expression:
            case Constant():
                return (Span(str(expression.value)),)
            case Ref():
                role = expression.quantity.symbol.role
                ref = None if general else expression
                name = quantity_line(expression.quantity, role, ref)
                return (Span(self.numbers.base.log + " ", role, ref=ref), *name) if log else name
            case Operation():
                return _operation(expression, [self.symbols(part, log, general) for part in expression.operands], log)
        if expression.has_cases:
            return self.symbols(expression.pattern, log, general)
        pattern = self.symbols(expression.pattern, log, general=True)
        variable = Span(expression.variable, low=True)
        if log and expression.operator is Operator.SUM:
            return (
                Span(f"{self.numbers.base.log} Σ"),
                variable,
                Span(f" {self.numbers.base.exp}("),
                *pattern,
                Span(")"),
            )
        sign = BIG_SIGNS[Operator.SUM if log and expression.operator is Operator.PRODUCT else expression.operator]
        return (Span(sign), variable, Span("  "), *pattern)

    def figures(self, expression: Expression, log: bool = False) -> Line:
        """The expression with numbers in place of letters."""
        if isinstance(expression, Ref):
            return (Span(self.text(expression, log), expression.quantity.symbol.role, ref=expression),)
        if isinstance(expression, Operation):
            parts = [self.operand(part, place, expression, log) for place, part in enumerate(expression.operands)]
            return _operation(expression, parts, log)
        return (Span(self.text(expression, log)),)

    def operand(self, part: Expression, place: int, whole: Operation, log: bool) -> Line:
        """`figures`, with brackets round a number whose own sign or stroke would blur into the operator's."""
        line = self.figures(part, log)
        text = line[0].text
        blurs = (place > 0 and text.startswith("−")) or (whole.operator is Operator.RATIO and "/" in text)
        if whole.operator is Operator.POWER:
            blurs = place == 0 and not re.fullmatch("[0-9.,]+", text)
        elif whole.operator in FUNCTIONS:
            blurs = False
        signed = place > 0 and text[:1] == "−" and line[0].ref is not None
        return (line[0]._replace(text=f"({text})"), *line[1:]) if blurs and (len(line) == 1 or signed) else line

    def caption(self, caption: Caption) -> Line:
        """A caption in the reader's language, with its parts filled in."""
        spans: list[Span] = []
        for literal, name in _template_parts(translate(caption.template)):
            if literal:
                spans.append(Span(literal))
            match caption.parts[name] if name else None:
                case Caption() as inner:
                    spans += self.caption(inner)
                case Quantity() as quantity:
                    spans += quantity_line(quantity, quantity.symbol.role)
                case Ref() as ref if ref.quantity.symbol.percent:
                    spans.append(Span(percent_text(float(ref.number), self.numbers.digits - 1), strong=True, ref=ref))
                case Ref() as ref:
                    spans.append(Span(self.text(ref, log=False), strong=True, ref=ref))
                case Decimal() as number:
                    spans.append(Span(decimal_text(number, self.numbers.digits), strong=True))
                case str() as symbol:
                    spans.append(Span(shown(symbol) if isinstance(symbol, Wording) else shortened(symbol), strong=True))
                case int() as count:
                    spans.append(Span(number_text(count) if count < 10**12 else decimal_text(Decimal(count))))
        return one_sign(spans)


def as_text(caption: Caption) -> str:
    """For a message or a report, in the default format."""
    return plain(Typesetter(Run(), NumberFormat()).caption(caption))


def sign_of(operator: Operator, log: bool) -> str:
    return tr(" or ") if operator is Operator.UNION else (_LOG_SIGNS if log else _SIGNS)[operator]


def _operation(operation: Operation, parts: list[Line], log: bool) -> Line:
    if operation.operator is Operator.CASES:
        return parts[0]
    if operation.operator in (Operator.POWER, Operator.FACTORIAL):
        base = (Span("("), *parts[0], Span(")")) if isinstance(operation.operands[0], Operation) else parts[0]
        raised = [span._replace(high=True) for part in parts[1:] for span in part]
        return (*base, *(raised or [Span("!")]))
    if operation.operator in (*CHOOSING, Operator.BINOMIAL, *FUNCTIONS):
        return (Span(f"{operation.operator.value}("), *joined(parts, comma()), Span(")"))
    for place, operand in enumerate(operation.operands):
        if isinstance(operand, Operation) and needs_brackets(operation.operator, operand.operator, place):
            parts[place] = (Span("("), *parts[place], Span(")"))
    return joined(parts, sign_of(operation.operator, log))


def needs_brackets(outer: Operator, inner: Operator, place: int) -> bool:
    if inner is Operator.CASES:
        return True
    if inner is Operator.BITS:
        return place > 0
    if outer is Operator.SUM or inner in (*CHOOSING, Operator.POWER, Operator.BINOMIAL, *FUNCTIONS):
        return False
    if outer is Operator.DIFFERENCE:
        return place > 0 and inner in _LOOSE
    return inner in _LOOSE or (outer is Operator.RATIO and place > 0)
