"""The picture of a scored parse: the gold tree and the parse, with the spans that the step counts marked in both."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from algorithms.engines.forest.rules import Tree
from algorithms.language import mark, translate
from algorithms.learning.scoring import FN, FP, PRECISION, RECALL, TP
from algorithms.pcfg.evaluation.measures import CROSSED, LENIENT_PRECISION, LENIENT_RECALL, ParsedTest
from algorithms.pcfg.evaluation.scoring import Span
from algorithms.pcfg.scenes.trees import Bracket, Drawn, LedgerLine, Mark, Section, TreeScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import Symbol

MARKS = {TP: Mark.MATCHED, FP: Mark.EXTRA, FN: Mark.MISSING, CROSSED: Mark.CROSSING}
_COUNT_LABELS = {TP: mark("matched"), FP: mark("extra"), FN: mark("missing"), CROSSED: mark("crossing")}
_OF_PRECISION = ((), (Mark.MATCHED, Mark.EXTRA))
_OF_RECALL = ((Mark.MATCHED, Mark.MISSING), ())
MARKS_BEHIND: dict[Symbol, tuple[Collection[Mark], Collection[Mark]]] = {
    TP: ((Mark.MATCHED,), (Mark.MATCHED,)),
    FP: ((), (Mark.EXTRA,)),
    FN: ((Mark.MISSING,), ()),
    CROSSED: ((), (Mark.CROSSING,)),
    PRECISION: _OF_PRECISION,
    LENIENT_PRECISION: _OF_PRECISION,
    RECALL: _OF_RECALL,
    LENIENT_RECALL: _OF_RECALL,
}
"""The marks in the gold tree and in the parse that a quantity is made of, unless it is made of all."""
_BRACKET_ROWS = 2
_ROOM_FOR_SIGN = "+✕ "


def marked_trees(
    test: ParsedTest, item: int, in_gold: Collection[Mark], in_parse: Collection[Mark], ledger: Sequence[Section]
) -> TreeScene.Content:
    """Only the kinds of marks `in_gold` and `in_parse` are shown. Each wrong span has a bracket under its words."""
    comparison = test.comparison(item)
    title = Caption(mark("Gold tree {number} of {count}"), number=item + 1, count=len(test))
    marks = {place: Mark.MISSING if place in comparison.missing else Mark.MATCHED for place in comparison.gold}
    gold = _drawn(test.gold[item], title, comparison.gold, marks, in_gold)
    gold = replace(gold, gaps=comparison.gaps)
    parse = test.parses[item]
    if parse is None:
        footer = Caption(mark("The sentence has no parse, so all its spans are missing."))
        return TreeScene.Content([gold], footer, ledger=ledger)
    marks = dict.fromkeys(comparison.extra, Mark.EXTRA) | dict.fromkeys(comparison.matched, Mark.MATCHED)
    crossed = []
    if Mark.CROSSING in in_parse:
        marks |= dict.fromkeys(comparison.crossing, Mark.CROSSING)
        crossing = [comparison.parsed[place] for place in comparison.crossing]
        places = [place for place, span in comparison.gold.items() if any(map(span.crosses, crossing))]
        crossed = _brackets(test.gold[item], comparison.gold, dict.fromkeys(places, Mark.MISSING))
    parsed = _drawn(parse, Caption(mark("Parse")), comparison.parsed, marks, in_parse)
    parsed = replace(parsed, gaps=comparison.gaps, brackets=[*parsed.brackets, *crossed])
    return TreeScene.Content([gold, parsed], ledger=ledger)


def _drawn(
    tree: Tree, title: Caption, spans: Mapping[int, Span], marks: Mapping[int, Mark], kinds: Collection[Mark]
) -> Drawn:
    """Every scored label keeps room for its sign, so that the tree stands still from step to step."""
    showing = {place: kind for place, kind in marks.items() if kind in kinds}
    wrong = {place: kind for place, kind in showing.items() if kind is not Mark.MATCHED}
    room = {place: "✓ " if kind is Mark.MATCHED else _ROOM_FOR_SIGN for place, kind in marks.items()}
    brackets = _brackets(tree, spans, wrong)
    return Drawn(
        tree, title, showing, room=room, focus=min(wrong, default=None), brackets=brackets, bracket_rows=_BRACKET_ROWS
    )


def _brackets(tree: Tree, spans: Mapping[int, Span], marks: Mapping[int, Mark]) -> list[Bracket]:
    nodes = tree.constituents()
    return [Bracket(nodes[place].start, nodes[place].end, spans[place].name, marks[place]) for place in sorted(marks)]


def count_section(title: Caption, counts: Sequence[Ref], current: Symbol) -> Section:
    """TP, FP, FN and C. A full bar stands for all the spans of the parse or of the gold tree, whichever has more."""
    matched, extra, missing, _ = (float(count.number) for count in counts)
    whole = matched + max(extra, missing) or 1
    lines = []
    for symbol, count in zip(MARKS, counts, strict=True):
        label = f"{symbol.letter}  {translate(_COUNT_LABELS[symbol])}"
        share = float(count.number) / whole
        lines.append(LedgerLine(label, count, share, is_current=symbol == current, mark=MARKS[symbol]))
    return Section(title, lines)
