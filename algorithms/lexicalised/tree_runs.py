"""One tree: its heads from the bottom up, and its probability factor by factor."""

from collections import Counter
from functools import lru_cache

from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.lexicalised.heads import Headed, HeadFinder, default_table, marked, name_of
from algorithms.lexicalised.terms import Terms
from algorithms.pcfg.scenes import Drawn, Mark, Offer, TreeScene
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Ref, product
from algorithms.steps.quantities import Role, Symbol, abridged
from algorithms.steps.runs import Cells, Run, Step, Summary
from algorithms.steps.tables import Edits
from algorithms.steps.worksheets import Sheet, Worksheet

_HEADS = (
    mark("for each constituent, from the bottom up:"),
    mark("  above a word, the head is that word"),
    mark("  else a mark or the table picks a daughter,"),
    mark("    and her head is passed up"),
)
_FACTORS = (
    mark("for each constituent, from the top down:"),
    mark("  if it is not its mother's head: · p(d | D, C, h)"),
    mark("  if it is no tag: · p(r | C, h, Cp)"),
)
_HEAD, _WORD, _PRODUCT = (
    Symbol("head", "h", probability=False),
    Symbol("word", "w", Role.EMISSION, False),
    Symbol("product", "P"),
)


def head_notes(tree: Headed) -> dict[int, str]:
    """A tag stands right above its word, and needs none."""
    return {place: f":{head}" for place, head in enumerate(tree.heads) if tree.tree.rules[place].word is None}


def with_heads(tree: Headed) -> str:
    """In brackets."""
    pieces = []
    for place, part in tree.tree.walk():
        pieces.append(
            ")" if part is None else f" ({part}:{tree.heads[place]}" if isinstance(part, str) else f" {part.text}"
        )
    return "".join(pieces).lstrip()


def _marking(finder: HeadFinder, rule: Rule, place: int) -> Edits:
    lines = finder.block.text.rstrip("\n").split("\n") if finder.block.text.strip() else []
    _, offset = finder.marks.get((rule.left, *map(name_of, rule.right)), (0, len(lines)))
    lines[offset : offset + 1] = [marked(rule, place)]
    return {"heads": "\n".join(lines) + "\n"}


def heads_run(tree: Headed, finder: HeadFinder, editable: bool) -> Run:
    sheet, order, refs, alike = Sheet(), tree.bottom_up(), dict[int, Ref](), Counter[tuple[str, int, int]]()
    sheet.begin(tr("percolate"))
    for place in order:
        (rule, start, end, _), found = tree.constituents[place], finder.find(tree.tree.rules[place])
        daughter, head = tree.daughters[place][found.place], (tree.heads[place],)
        quantity = _HEAD(start, end, index=[rule.left + "′" * alike[rule.left, start, end]])
        alike[rule.left, start, end] += 1
        source = Ref(_WORD(*[end] * (end == start + 1)), head) if daughter is None else refs[daughter]
        caption = Caption(
            mark("{category} takes its head from {daughter}. {why}"),
            category=rule.left,
            daughter=name_of(rule.right[found.place]),
            why=found.why,
        )
        if rule.word is not None:
            caption = Caption(mark("The head of a tag is its word."))
        refs[place] = sheet.add(Step(quantity, head, source, caption, 1 if rule.word is not None else 3))
        words = abridged(tree.tree.words[start:end], 8)
        sheet.reprompt(Caption(mark("Which word is the head of {label} over {words}?"), label=rule.left, words=words))
    notes = head_notes(tree)

    def content(index: int) -> TreeScene.Content:
        place, rule = order[index], tree.tree.rules[order[index]]
        marks = {place: Mark.CURRENT} | {
            each: Mark.LIT for each in [tree.daughters[place][tree.head_places[place]]] if each is not None
        }
        others = (n for n in range(len(rule.right)) if n != tree.head_places[place])
        offers = [
            Offer(tr("make {name} the head", name=name_of(rule.right[n])), _marking(finder, rule, n), stay=True)
            for n in others
        ]
        if not finder.has_table:
            offers.append(
                Offer(tr("copy the table into Source"), {"heads": default_table() + finder.block.text}, stay=True)
            )
        done = {each: notes[each] for each in order[: index + 1] if each in notes}
        return TreeScene.Content(
            [Drawn(tree.tree, marks=marks, notes=done, room=notes)], offers=offers if editable else ()
        )

    return Worksheet(tr("Heads"), _HEADS, sheet, [TreeScene(content)], summary=[[[with_heads(tree)]]])


def factors_run(tree: Headed, terms: Terms, title: str = "") -> Run:
    sheet, factors, whole = Sheet(), list(terms.model.treebank.factors(tree)), list[Ref]()
    sheet.begin(tr("factors"))
    for number, (_, factor) in enumerate(factors, 1):
        ref, line = terms.ref(factor), 2 if isinstance(factor.outcome, Rule) else 1
        whole = [
            sheet.let(
                _PRODUCT(number), product(*whole, ref), terms.caption(factor), line, ref.quantity, tr("the factor")
            )
        ]
    notes = head_notes(tree)

    @lru_cache(maxsize=2)
    def content(index: int) -> TreeScene.Content:
        place, factor = factors[index]
        marks = (
            {place: Mark.CURRENT}
            if isinstance(factor.outcome, Rule)
            else {place: Mark.LIT, tree.constituents[place].parent: Mark.LIT}
        )
        return TreeScene.Content([Drawn(tree.tree, marks=marks, notes=notes, focus=place)])

    table = terms.table([factor for _, factor in factors])
    rows: Cells = [[row[0], table.ref(row, "p").number] for row in table.rows]
    summary: Summary = [rows, Caption(mark("The tree's probability: {p}"), p=whole[0])]
    return Worksheet(title or tr("Factors"), _FACTORS, sheet, [TreeScene(content)], [table], summary, terms.explain)
