"""The grammar of a calculation, read by recursive descent into a tree.

sum     = product { (+ | -) product }
product = signed { [* | /] signed }       the sign may be left out beside a bracket or before a name
signed  = (+ | -) signed | power
power   = atom [!] [^ signed]
atom    = number | constant | function atom | function (sum, sum, …) | (sum) | (sum choose sum)
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext

from algorithms.practice.answers import functions
from algorithms.practice.answers.readings import Reading
from algorithms.practice.answers.tokens import Token
from algorithms.steps.values import WIDE

_E = WIDE.exp(1)
BASES = (Decimal(2), _E, Decimal(10))
"""What `log` may mean, if it does not say."""
_CONSTANTS = {"e": _E, "∞": Decimal("Infinity"), "inf": Decimal("Infinity"), "infinity": Decimal("Infinity")}
_CHOOSE_BETWEEN = ("choose", "über", "ncr")
_DEEPEST = 40


@dataclass(frozen=True)
class _Call:
    function: Callable[..., Decimal]
    arguments: tuple["_Node", ...]


_Node = Reading | Decimal | _Call


@dataclass(frozen=True)
class Calculation:
    """A typed calculation, which can be worked out again with other numbers."""

    tree: _Node
    literals: Sequence[Reading]
    """The numbers that were typed, from left to right and without their signs."""

    def value(self, numbers: Sequence[Decimal] | None = None) -> Decimal:
        """What it comes to, perhaps with other numbers in the places of its literals. Raises ArithmeticError."""
        if numbers is None:
            numbers = [literal.value for literal in self.literals]
        with localcontext(WIDE):
            return _evaluate(self.tree, iter(numbers))


def _evaluate(node: _Node, numbers: Iterator[Decimal]) -> Decimal:
    if isinstance(node, Reading):
        return next(numbers)
    if isinstance(node, Decimal):
        return node
    return node.function(*[_evaluate(argument, numbers) for argument in node.arguments])


def parse_calculation(tokens: Sequence[Token], base: Decimal) -> Calculation:
    """`base` is that of a logarithm that states none. Raises SyntaxError."""
    tree = _Parser(tokens, base).whole()
    return Calculation(tree, [token for token in tokens if isinstance(token, Reading)])


def _multiply(*factors: Decimal) -> Decimal:
    result = Decimal(1)
    for factor in factors:
        result *= factor
    return result


def _reciprocal(number: Decimal) -> Decimal:
    return 1 / number


class _Parser:
    """It has a method for each rule of the grammar."""

    def __init__(self, tokens: Sequence[Token], base: Decimal) -> None:
        self._tokens = tokens
        self._base = base
        self._place = 0
        self._depth = 0

    def whole(self) -> _Node:
        tree = self._sum()
        if self._place < len(self._tokens):
            raise SyntaxError
        return tree

    def _next(self) -> Token:
        return self._tokens[self._place] if self._place < len(self._tokens) else ""

    def _take(self, *signs: str) -> str:
        """Go past the next token and return it, if it is one of these signs. Otherwise return an empty string."""
        token = self._next()
        if isinstance(token, Reading) or token not in signs:
            return ""
        self._place += 1
        return token

    def _expect(self, sign: str) -> None:
        if self._next() != sign:
            raise SyntaxError
        self._place += 1

    def _sum(self) -> _Node:
        terms = [self._product()]
        while self._next() in ("+", "-"):
            terms.append(self._product())  # The sign is read as the term's own.
        return terms[0] if len(terms) == 1 else _Call(functions.add, tuple(terms))

    def _product(self) -> _Node:
        factors = [self._signed()]
        while True:
            sign = self._take("/", "*")
            if sign == "/":
                factors.append(_Call(_reciprocal, (self._signed(),)))
            elif sign == "*" or self._is_times_left_out():
                factors.append(self._signed())
            else:
                return factors[0] if len(factors) == 1 else _Call(_multiply, tuple(factors))

    def _is_times_left_out(self) -> bool:
        """Whether a product goes on without a sign, as in 2(3), (2)3 and 2 ln 3, but not in 2 3."""
        token = self._next()
        if isinstance(token, Reading):
            return self._tokens[self._place - 1] in (")", "!")
        if token == "e":
            return self._tokens[self._place + 1 : self._place + 2] == ["^"]  # 2e is a number that is cut short.
        return token not in _CHOOSE_BETWEEN and (token in ("(", "√") or token[:1].isalpha())

    def _signed(self) -> _Node:
        self._descend()
        sign = self._take("-", "+")
        if sign == "-":
            node: _Node = _Call(operator.neg, (self._signed(),))
        elif sign == "+":
            node = self._signed()
        else:
            node = self._power()
        self._depth -= 1
        return node

    def _descend(self) -> None:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise SyntaxError

    def _power(self) -> _Node:
        node = self._atom()
        if self._take("!"):
            node = _Call(functions.factorial, (node,))
        if self._take("^"):
            node = _Call(functions.power, (node, self._signed()))
        return node

    def _atom(self) -> _Node:
        token = self._next()
        self._place += 1
        if isinstance(token, Reading):
            return token
        if token in _CONSTANTS:
            return _CONSTANTS[token]
        if token == "(":
            return self._bracket()
        self._descend()
        call = self._call(token)
        self._depth -= 1
        return call

    def _bracket(self) -> _Node:
        node = self._sum()
        if self._take(*_CHOOSE_BETWEEN):
            node = _Call(functions.choose, (node, self._sum()))
        self._expect(")")
        return node

    def _call(self, name: str) -> _Node:
        if name in functions.OF_ONE_NUMBER:
            return _Call(functions.OF_ONE_NUMBER[name], (self._atom(),))
        if name.startswith("log_"):
            return _Call(functions.logarithm, (self._atom(), Decimal(name.removeprefix("log_"))))
        if name == "log" and self._next() != "(":
            return _Call(functions.logarithm, (self._atom(), self._base))
        arguments = self._arguments()
        if name == "log" and len(arguments) == 1:
            return _Call(functions.logarithm, (*arguments, self._base))
        if name == "log" and len(arguments) == 2:
            return _Call(functions.logarithm, arguments)
        if name in functions.NAMES_OF_CHOOSE and len(arguments) == 2:
            return _Call(functions.choose, arguments)
        if name in functions.OF_MANY_NUMBERS and len(arguments) > 1:
            return _Call(functions.OF_MANY_NUMBERS[name], arguments)
        raise SyntaxError

    def _arguments(self) -> tuple[_Node, ...]:
        self._expect("(")
        arguments = [self._sum()]
        while self._take(",", ";"):
            arguments.append(self._sum())
        self._expect(")")
        return tuple(arguments)
