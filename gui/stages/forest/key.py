"""The lists beside a forest or a chart: the rivals of the step with their shares, and the expected counts."""

from collections.abc import Sequence
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF

from algorithms.display.formats import percent_text
from algorithms.engines.forest.chart import Node
from algorithms.engines.forest.rules import Rule
from algorithms.language import tr
from algorithms.pcfg.forest.focus import Contest, Focus, Rival
from algorithms.pcfg.forest.symbols import DELTA, GAMMA, WAYS
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, leaves
from gui.drawing.ink import Align, Ink
from gui.drawing.lettering import SMALLEST_TEXT, line_width, text_width
from gui.stages.forest.marks import BADGE_RADIUS, NodeMarks

LINE = 20
_INDENT = 2 * BADGE_RADIUS + 6
_BAR_HEIGHT = 9
_SHORT_BAR = 44
_GAP = 8
_WIDEST_TERM = 110
_TICK = "✓"
_NEGLIGIBLE_SHARE = 1e-6


def heading(marks: NodeMarks, focus: Focus, room: float) -> str:
    """Return what the rivals of a focus are, or in little room only what they belong to."""
    text = _long_heading(marks, focus)
    if isinstance(focus.subject, Node) and text_width(text, SMALLEST_TEXT) > room:
        return marks.terms.name(focus.subject)
    return text


def _long_heading(marks: NodeMarks, focus: Focus) -> str:
    subject = focus.subject
    if not isinstance(subject, Node):
        return tr("Where {rule} is used", rule=marks.terms.rule_text(subject))
    name = marks.terms.name(subject)
    if focus.contest is Contest.USES:
        return tr("Where {node} is used", node=name) if focus.rivals else tr("Nothing lies outside {node}", node=name)
    if not focus.rivals:
        return name
    if len(focus.rivals) == 1:
        return tr("The only analysis of {node}", node=name)
    return tr("Rival analyses of {node}", node=name)


def leading(marks: NodeMarks, focus: Focus, most: int) -> list[Rival]:
    """Return the rivals that a list of limited length shows. The analysis of the step itself is always among them."""
    if not marks.shows_shares:
        return list(focus.rivals[:most])
    current = marks.view.current.key
    kept = sorted(focus.rivals, key=lambda rival: (rival.analysis != current, -rival.share))[:most]
    return [rival for rival in focus.rivals if rival in kept]


def rest_text(marks: NodeMarks, focus: Focus, shown: Sequence[Rival]) -> str:
    """Return what is said of the rivals that a list leaves out, if it leaves out any."""
    rest = 1 - sum(rival.share for rival in shown)
    is_sum = focus.symbol != DELTA
    is_all = focus.is_complete and len(shown) == len(focus.rivals)
    if not shown or (is_all and not (is_sum and rest > _NEGLIGIBLE_SHARE)):
        return ""
    if is_sum and marks.shows_shares:
        return tr("all others: {share}", share=percent_text(max(rest, _NEGLIGIBLE_SHARE)))
    return tr("and others")


def term_text(marks: NodeMarks, rival: Rival) -> str:
    """Return the value of a rival's term, unless it is not known yet or is all of the result."""
    view = marks.view
    if not marks.shows_shares or len(marks.rivals) == 1:
        return ""
    if isinstance(rival.term, Ref):
        return view.text(rival.term) if view.known(rival.term.quantity) else ""
    if any(view.hides(ref.quantity) for ref in leaves(rival.term)):
        return ""
    return marks.rounded_to_fit(view.typesetter.text(rival.term), rival.term, _WIDEST_TERM)


def verdict_text(marks: NodeMarks, focus: Focus, rival: Rival) -> str:
    """Return the mark of a maximum's winner, or a rival's share of a sum."""
    if not marks.shows_shares or len(focus.rivals) == 1 or focus.symbol == WAYS:
        return ""
    if focus.symbol == DELTA:
        return f"{_TICK} " + tr("best") if rival.is_best else ""
    return percent_text(rival.share)


def source_of(marks: NodeMarks, rival: Rival) -> Ref:
    """Return the number that a click on a rival leads to: its γ if the step has that, and else its rule."""
    if isinstance(rival.term, Ref) and rival.term.quantity.key == rival.analysis:
        return rival.term
    return marks.terms.forest.grammar.ref(rival.analysis.rule)


def draw_rule(ink: Ink, marks: NodeMarks, focus: Focus, rival: Rival, text: str, line: QRectF) -> None:
    """Write a rival as `text` or else as its bare rule, and its probability if that fits. Counting trees needs none."""
    ref = marks.terms.forest.grammar.ref(rival.analysis.rule)
    probability = "" if focus.symbol == WAYS else marks.view.text(ref)
    room = line.width() - text_width(probability, SMALLEST_TEXT) - _GAP
    if text_width(text, SMALLEST_TEXT, bold=True) > room:
        text = marks.terms.rule_text(rival.analysis.rule)
    y = line.center().y()
    colour = marks.colour(ink.theme, rival.analysis)
    if ink.text(line.left(), y, text, SMALLEST_TEXT, colour, bold=True, fit=line.width()) <= room:
        width = ink.text(line.right(), y, probability, SMALLEST_TEXT, ink.theme.transition, Align.RIGHT)
        ink.hit(QRectF(line.right() - width, line.top(), width, line.height()), ref)


def draw_heading(ink: Ink, text: str, room: QRectF) -> None:
    ink.text(room.left(), room.top() + LINE / 2, text, SMALLEST_TEXT, ink.theme.muted, fit=room.width())


def draw_rivals(ink: Ink, marks: NodeMarks, focus: Focus, room: QRectF) -> float:
    """List rivals under a heading, on two lines each if they all fit so, and else on one. Return the height used."""
    lines = int(room.height() // LINE) - 1
    lines_each = 2 if 2 * len(focus.rivals) + (not focus.is_complete) <= lines else 1
    rivals = leading(marks, focus, lines)
    if rest_text(marks, focus, rivals) and len(rivals) == lines > 1:
        rivals = leading(marks, focus, lines - 1)
    draw_heading(ink, heading(marks, focus, room.width()), room)
    if lines_each == 1:
        values = [_brief_value(marks, focus, rival) for rival in rivals]
    else:
        values = [f"{term_text(marks, rival)}  {verdict_text(marks, focus, rival)}".strip() for rival in rivals]
    value_width = max((text_width(value, SMALLEST_TEXT) for value in values), default=0)
    rules = _RuleTexts(marks, focus)
    y = room.top() + LINE
    for rival, value in zip(rivals, values, strict=True):
        rect = QRectF(room.left(), y, room.width(), LINE * lines_each)
        _draw_rival(ink, marks, focus, rival, rect, value, value_width, rules)
        y = rect.bottom()
    rest = rest_text(marks, focus, rivals)
    if rest and y + LINE <= room.bottom():
        draw_heading(ink, rest, QRectF(room.left() + _INDENT, y, room.width() - _INDENT, LINE))
        y += LINE
    return y - room.top()


def _brief_value(marks: NodeMarks, focus: Focus, rival: Rival) -> str:
    """Return the term of a maximum or of a count, or the share of a sum of probabilities."""
    verdict = verdict_text(marks, focus, rival)
    if focus.symbol not in (DELTA, WAYS):
        return verdict
    return term_text(marks, rival) + (f" {_TICK}" if verdict else "")


class _RuleTexts:
    """The rules of all rivals of a focus, measured once for the whole list."""

    def __init__(self, marks: NodeMarks, focus: Focus) -> None:
        self._marks = marks
        self._focus = focus

    @cached_property
    def least_width(self) -> float:
        """The width of the longest bare rule."""
        rules = [rival.analysis.rule for rival in self._focus.rivals]
        return max(text_width(self._marks.terms.rule_text(rule), SMALLEST_TEXT, bold=True) for rule in rules)

    @cached_property
    def _daughters(self) -> list[str]:
        return [self._marks.terms.names(rival.analysis.parts) for rival in self._focus.rivals]

    def within(self, rival: Rival, room: float) -> str:
        """Return a rival's rule. Where all have room for it, it has its daughters' spans, which tell its uses apart."""
        terms = self._marks.terms
        if self._focus.contest is Contest.ANALYSES:
            for left_side in (f"{self._marks.label(rival.analysis.node)} → ", "→ "):
                if all(text_width(left_side + names, SMALLEST_TEXT, bold=True) <= room for names in self._daughters):
                    return left_side + terms.names(rival.analysis.parts)
        return terms.rule_text(rival.analysis.rule)


def _draw_rival(
    ink: Ink,
    marks: NodeMarks,
    focus: Focus,
    rival: Rival,
    rect: QRectF,
    value: str,
    value_width: float,
    rules: _RuleTexts,
) -> None:
    terms = marks.terms
    analysis = rival.analysis
    colour = marks.colour(ink.theme, analysis)
    ink.hit(rect, source_of(marks, rival))
    first = QRectF(rect.left(), rect.top(), rect.width(), LINE)
    if analysis in marks.places:
        marks.draw_badge(ink, QPointF(first.left() + BADGE_RADIUS, first.center().y()), marks.places[analysis])
        first.setLeft(first.left() + _INDENT)
    y = rect.bottom() - LINE / 2
    bar = QRectF(first.left(), y - _BAR_HEIGHT / 2, first.width() - value_width - _GAP, _BAR_HEIGHT)
    if rect.height() > LINE:
        left_side = marks.label(analysis.node) if focus.contest is Contest.ANALYSES else terms.name(analysis.node)
        draw_rule(ink, marks, focus, rival, f"{left_side} → {terms.names(analysis.parts)}", first)
    else:
        bar.setLeft(bar.right() - _SHORT_BAR)
        room = bar.left() - first.left() - _GAP
        if rules.least_width > room:
            draw_rule(ink, marks, focus, rival, terms.rule_text(analysis.rule), first)
            return
        text = rules.within(rival, room)
        ink.text(first.left(), y, text, SMALLEST_TEXT, colour, bold=True, fit=room)
    if marks.shows_shares and len(focus.rivals) > 1:
        ink.bar(bar, ink.glide(("share", analysis), rival.share), colour)
    ink.text(bar.right() + _GAP, y, value, SMALLEST_TEXT)


def draw_given(ink: Ink, marks: NodeMarks, room: QRectF) -> None:
    """List the numbers that a question needs, over whatever lies there."""
    view = marks.view
    captions = [Caption("{name} = {value}", name=ref.quantity, value=ref) for ref in marks.given]
    lines = [view.caption(caption) for caption in captions[: int(room.height() // LINE)]]
    width = max((line_width(line, SMALLEST_TEXT) for line in lines), default=0)
    ink.cover(QRectF(room.left(), room.top(), width + 2 * _GAP, len(lines) * LINE))
    for place, line in enumerate(lines):
        ink.line(room.left() + _GAP, room.top() + (place + 0.5) * LINE, line, SMALLEST_TEXT)


def draw_posterior(ink: Ink, marks: NodeMarks, room: QRectF) -> float:
    """At the step of a node's γ, draw that as a part of all parses. Return the height used."""
    step = marks.view.working.step
    node = step.quantity.key
    if step.quantity.symbol != GAMMA or not isinstance(node, Node) or not marks.shows_shares:
        return 0
    posterior = float(step.ref.number)
    name = marks.terms.name(node)
    if marks.terms.forest.can_repeat(node):
        return 0
    draw_heading(ink, tr("Parses with {node}", node=name), room)
    y = room.top() + 1.5 * LINE
    ink.text(room.right(), y, percent_text(posterior), SMALLEST_TEXT, align=Align.RIGHT, bold=True)
    width = room.width() - text_width("> 100 %", SMALLEST_TEXT, bold=True)
    ink.bar(QRectF(room.left(), y - _BAR_HEIGHT / 2, width, _BAR_HEIGHT), ink.glide("γ", posterior), ink.theme.text)
    ink.hit(QRectF(room.left(), y - LINE / 2, room.width(), LINE), step.ref)
    return 2 * LINE + _GAP


def draw_counts(ink: Ink, marks: NodeMarks, room: QRectF) -> None:
    """List the largest expected counts so far as bars on one scale. That of the step is always among them."""
    view = marks.view
    counts = marks.frame.counts
    most = int(room.height() // LINE) - 1
    if most < 1:
        return
    shown = list(counts[:most])
    step = view.working.step
    if marks.is_counting and all(ref.quantity != step.quantity for ref in shown) and len(counts) > most:
        shown[-1] = step.ref
    shown = [ref for ref in shown if view.known(ref.quantity)]
    title = tr("Expected counts") if len(counts) <= most else tr("The largest expected counts")
    draw_heading(ink, title, room)
    names = [marks.terms.rule_text(ref.quantity.key) for ref in shown if isinstance(ref.quantity.key, Rule)]
    value_width = max((text_width(view.text(ref), SMALLEST_TEXT) for ref in shown), default=0)
    name_width = max((text_width(name, SMALLEST_TEXT, bold=True) for name in names), default=0)
    name_width = min(name_width, room.width() - value_width - _SHORT_BAR - 2 * _GAP)
    full = max([1.0, *(float(ref.number) for ref in shown)])
    for place, (ref, name) in enumerate(zip(shown, names, strict=True), start=1):
        y = ink.glide(("count", ref.quantity), room.top() + (place + 0.5) * LINE)
        is_current = ref.quantity == step.quantity
        colour = ink.theme.transition if is_current else ink.theme.text
        left = room.left() + name_width + _GAP
        bar = QRectF(left, y - _BAR_HEIGHT / 2, room.right() - value_width - _GAP - left, _BAR_HEIGHT)
        ink.text(room.left(), y, name, SMALLEST_TEXT, colour, bold=is_current, fit=name_width)
        ink.bar(bar, float(ref.number) / full, colour if is_current else ink.theme.muted)
        ink.text(bar.right() + _GAP, y, view.text(ref), SMALLEST_TEXT, colour)
        ink.hit(QRectF(room.left(), y - LINE / 2, room.width(), LINE), ref)
