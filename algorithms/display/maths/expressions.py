"""An expression as mathematics, in letters or in numbers."""

import re
from collections.abc import Sequence
from string import Formatter

from algorithms.display.maths.spelling import attach, from_line, name, number, spelled, symbol
from algorithms.display.maths.tree import (
    SPACE,
    Binomial,
    Brace,
    Fraction,
    Glyphs,
    Limits,
    Math,
    Node,
    Part,
    Root,
    Scripts,
    bracketed,
    faint,
    is_sum,
    outer_signs,
    separated,
    unstacked,
    word,
)
from algorithms.display.typesetting import BIG_SIGNS, Typesetter, needs_brackets, sign_of
from algorithms.language import comma, translate
from algorithms.steps.calculation import FUNCTIONS
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import (
    CHOOSING,
    Case,
    Cases,
    Condition,
    Constant,
    Expression,
    Operation,
    Operator,
    Over,
    Ref,
)
from algorithms.steps.quantities import Quantity, shown

Bound = tuple[str, ...] | None
"""In a general term, the variables of the sums round it. Anywhere else, None."""
_LOGARITHMS = (Operator.LN, Operator.LOG2, Operator.BITS)
_SELF_CONTAINED = (Operator.BINOMIAL, Operator.EXP, Operator.ERFC)
"""These end in a bracket of their own, and so take an exponent as they are."""


def in_letters(expression: Expression, typesetter: Typesetter, log: bool = False, bound: Bound = None) -> Math:
    """The expression with the names of its quantities. In a general term, they stand for no one number."""
    match expression:
        case Constant():
            return number(str(expression.value).replace("-", "−"))
        case Ref():
            log_sign = (*spelled(typesetter.numbers.base.log), SPACE) if log else ()
            content = (*log_sign, *name(expression.quantity, bound or ()))
            return (Part(content, expression.quantity.symbol.role, expression if bound is None else None),)
        case Cases():
            return (Brace(tuple(_case(line, typesetter, log, bound) for line in expression.lines)),)
        case Operation():
            parts = [in_letters(part, typesetter, log, bound) for part in expression.operands]
            return _operation(expression, parts, log)
    return _over(expression, typesetter, log, bound)


def _case(line: Case, typesetter: Typesetter, log: bool, bound: Bound) -> tuple[Math, Math]:
    """A case that does not apply is faint."""
    formula = in_letters(line.expression, typesetter, log, bound if line.holds else bound or ())
    condition = _condition(line.condition, typesetter)
    return (formula, condition) if line.holds or bound is not None else (faint(formula), faint(condition))


def _over(over: Over, typesetter: Typesetter, log: bool, bound: Bound) -> Math:
    if over.has_cases:
        lines = [
            (in_letters(term.expression, typesetter, log, bound), faint(word(shown(term.label)))) for term in over.terms
        ]
        return (*spelled(BIG_SIGNS[over.operator]), SPACE, Brace(tuple(lines)))
    below = _condition(over.below, typesetter) if over.below else spelled(over.variable)
    above = _condition(over.above, typesetter) if over.above else ()
    variables = (*(bound or ()), over.variable, *re.split("[,()∈ ]+", over.variable))
    pattern = in_letters(over.pattern, typesetter, log, variables)
    if log and over.operator is Operator.SUM:
        log_sign = spelled(typesetter.numbers.base.log)
        return (*log_sign, SPACE, Limits("Σ", below, above), *undo_log(pattern, typesetter))
    if is_sum(pattern):
        pattern = bracketed(pattern)
    sign = BIG_SIGNS[Operator.SUM if log and over.operator is Operator.PRODUCT else over.operator]
    return (Limits(sign, below, above), *pattern)


def undo_log(exponent: Math, typesetter: Typesetter) -> Math:
    """exp(x), or the base of the reader's logarithms to the power of x."""
    exp = typesetter.numbers.base.exp
    if exp.endswith("^"):
        return (Glyphs(exp[:-1]), Scripts(high=exponent))
    return (*spelled(exp), *bracketed(exponent))


def _condition(condition: Condition, typesetter: Typesetter) -> Math:
    """The limit of a sum, or the condition of a case. `Over.with_limits` says how it is written."""
    nodes: list[Node] = []
    for literal, key, _, _ in Formatter().parse(translate(condition.template)):
        content = _condition_part(condition, key, typesetter) if key else ()
        if key and literal.endswith(("_", "^")):
            content = (Scripts(low=content) if literal[-1] == "_" else Scripts(high=content),)
            literal = literal[:-1]
        for node in (*spelled(literal), *content):
            attach(nodes, node)
    return tuple(nodes)


def _condition_part(condition: Condition, key: str, typesetter: Typesetter) -> Math:
    part = condition.parts[key]
    if isinstance(part, Caption):
        return _condition(part, typesetter)
    if isinstance(part, Quantity):
        return name(part)
    if isinstance(part, str | int):
        return symbol(part)
    line = typesetter.caption(Caption("{part}", part=part))
    return from_line(tuple(span._replace(strong=False) for span in line), is_prose=False)


def in_numbers(expression: Expression, typesetter: Typesetter, log: bool = False) -> Math:
    """The expression with numbers in the place of its names."""
    if not isinstance(expression, Operation):
        return from_line(typesetter.figures(expression, log), is_prose=False)
    parts = []
    for place, operand in enumerate(expression.operands):
        part = in_numbers(operand, typesetter, log)
        if not isinstance(operand, Operation) and _blurs(typesetter.text(operand, log), expression.operator, place):
            part = bracketed(part)
        parts.append(part)
    return _operation(expression, parts, log)


def _blurs(text: str, operator: Operator, place: int) -> bool:
    """Whether a number needs brackets, since its own sign, stroke or power of ten would blur into the operator's."""
    if operator is Operator.POWER:
        return place == 0 and not text.replace(".", "").replace(",", "").isdecimal()
    if operator in _LOGARITHMS:
        return "·" in text or text.startswith(("−", "≈"))
    is_infix = operator in (Operator.SUM, Operator.DIFFERENCE, Operator.PRODUCT)
    return is_infix and place > 0 and text.startswith("−")


def _operation(operation: Operation, parts: Sequence[Math], log: bool) -> Math:
    operator = operation.operator
    first = operation.operands[0]
    match operator:
        case Operator.CASES:
            return parts[0]
        case Operator.RATIO if not log:
            return (Fraction(parts[0], parts[1]),)
        case Operator.ROOT:
            return (Root(parts[0]),)
        case Operator.BINOMIAL:
            return (Binomial(parts[0], parts[1]),)
        case Operator.POWER:
            return (*_base(first, parts[0]), Scripts(high=unstacked(parts[1])))
        case Operator.FACTORIAL:
            return (*_base(first, parts[0]), Glyphs("!"))
    if operator in _LOGARITHMS and not (outer_signs(parts[0]) or _is_bracketed(parts[0])):
        return (*spelled(operator.value), SPACE, *parts[0])
    if operator in _LOGARITHMS and not isinstance(first, Operation | Over):
        return (*spelled(operator.value), *parts[0])
    if operator in (*CHOOSING, *FUNCTIONS):
        function = BIG_SIGNS.get(operator, operator.value)
        return (*spelled(function), *bracketed(separated(parts, Glyphs(comma()))))
    operands = [bracketed(part) if _is_loose(operation, place, log) else part for place, part in enumerate(parts)]
    sign = sign_of(operator, log)
    if operator in (Operator.RATIO, Operator.SUM, Operator.DIFFERENCE):
        operands[1:] = [bracketed(operand) if _is_negative(operand) else operand for operand in operands[1:]]
    return separated(operands, word(sign)[0] if operator is Operator.UNION else Glyphs(sign))


def _is_bracketed(math: Math) -> bool:
    return math[0] == Glyphs("(")


def _is_negative(math: Math) -> bool:
    first = math[0]
    return _is_negative(first.content) if isinstance(first, Part) else first == Glyphs("−")


def _base(operand: Expression, math: Math) -> Math:
    """What stands under an exponent, or before the sign of a factorial."""
    is_compound = isinstance(operand, Operation) and operand.operator not in _SELF_CONTAINED
    return bracketed(math) if is_compound or isinstance(math[0], Limits) else math


def _is_loose(operation: Operation, place: int, log: bool) -> bool:
    """Whether an operand of a sum, a difference or a product needs brackets."""
    operand = operation.operands[place]
    if not isinstance(operand, Operation) or (operand.operator is Operator.RATIO and not log):
        return False
    has_factor_after = operation.operator is Operator.PRODUCT and place < len(operation.operands) - 1
    if operand.operator in _LOGARITHMS and has_factor_after:
        return True
    return needs_brackets(operation.operator, operand.operator, place)
