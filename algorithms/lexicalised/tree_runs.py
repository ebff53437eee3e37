"""Two runs about one tree: its heads from the bottom up, and its probability factor by factor."""

from collections import Counter
from collections.abc import Mapping

from algorithms.engines.forest.rules import Rule
from algorithms.language import mark, tr
from algorithms.lexicalised import tree_scenes
from algorithms.lexicalised.interpolation_run import ExplainedModel
from algorithms.lexicalised.model.headed_tree import TOP, HeadedTree
from algorithms.lexicalised.model.heads import HeadFinder, marked, name_of
from algorithms.lexicalised.model.treebank import Factor
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import NO_FACTOR, Expression, Ref
from algorithms.steps.pseudocode import Pseudocode
from algorithms.steps.quantities import Role, Symbol, abridged, figure, shown
from algorithms.steps.runs import Cells, Run, Step, Summary
from algorithms.steps.tables import Entry, Table, table_of
from algorithms.steps.worksheets import Sheet, Worksheet

_HEADS_PSEUDOCODE = Pseudocode(
    constituents=mark("for each constituent, from the bottom up:"),
    word=mark("  above a word, the head is that word"),
    choose=mark("  else a mark or the table picks a daughter,"),
    pass_up=mark("    and her head is passed up"),
)
_FACTORS_PSEUDOCODE = Pseudocode(
    start=mark("P = 1"),
    constituents=mark("for each constituent, from the top down:"),
    is_dependent=mark("  if it is a dependent D, with the head d, of C:h:"),
    dependent=mark("    P = P · p(d | D, C, h)"),
    is_phrase=mark("  if it is a phrase C:h under Cp, with the rule r:"),
    rule=mark("    P = P · p(r | C, h, Cp)"),
)
_HEAD = figure("head", "h")
_WORD = figure("word", "w", Role.EMISSION)
_HEAD_RULE = figure("head_rule", mark("head rule"))
_PRODUCT = Symbol("product", "P")
_QUOTED_WORDS = 8


def factors_run(tree: HeadedTree, explained: ExplainedModel) -> Run:
    """Each step multiplies the product so far by one more factor."""
    factors = list(explained.model.treebank.factors(tree))
    sheet = Sheet()
    sheet.begin(tr("factors"))
    so_far: Expression = NO_FACTOR
    refs = [explained.p(factor) for _, factor in factors]
    products = []
    for number, ((_, factor), p) in enumerate(zip(factors, refs, strict=True), 1):
        line = "rule" if isinstance(factor.outcome, Rule) else "dependent"
        caption = _describe_factor(factor)
        so_far = sheet.let(_PRODUCT(number), so_far * p, caption, line, opens=p.quantity, nested_title=tr("the factor"))
        sheet.write_out(p.quantity)
        products.append(so_far)

    table = explained.table([factor for _, factor in factors])
    rows: Cells = [[row[0], table.ref(row, "p").number] for row in table.rows]
    summary: Summary = [rows, Caption(mark("The tree's probability: {p}"), p=products[-1])]
    scene = tree_scenes.factors_in_tree(tree, factors, refs, products)
    return Worksheet(tr("Factors"), _FACTORS_PSEUDOCODE, sheet, [scene], [table], summary, explained.explain)


def _describe_factor(factor: Factor) -> Caption:
    if isinstance(factor.outcome, Rule):
        category, head, _ = factor.given
        return Caption(mark("The rule that expands {category}:{head}."), category=category, head=head)
    dependent, category, head = factor.given
    if category == TOP:
        return Caption(mark("The head of the whole sentence, {word}, depends on nothing."), word=factor.outcome)
    template = mark("The dependent {category} of {parent}:{head} has the head {word}.")
    return Caption(template, word=factor.outcome, category=dependent, head=head, parent=category)


def heads_run(tree: HeadedTree, finder: HeadFinder, editable: bool) -> Run:
    """Each step gives one constituent its head. If the head rules are `editable`, the picture offers other heads."""
    sheet = Sheet()
    sheet.begin(tr("percolate"))
    heads: dict[int, Ref] = {}
    namesakes = Counter[tuple[str, int, int]]()
    for place in tree.bottom_up():
        rule, start, end, _ = tree.constituents[place]
        head = (tree.heads[place],)
        daughter = tree.head_daughter(place)
        word = _WORD(end) if end == start + 1 else _WORD()
        source = Ref(word, head) if daughter is None else heads[daughter]
        # In a unary chain, the same category can stand over the same words twice. Primes tell them apart.
        quantity = _HEAD(start, end, index=[rule.left + "′" * namesakes[rule.left, start, end]])
        namesakes[rule.left, start, end] += 1
        line = "pass_up" if rule.word is None else "word"
        words = abridged(tree.tree.words[start:end], _QUOTED_WORDS)
        prompt = Caption(mark("Which word is the head of {label} over {words}?"), label=rule.left, words=words)
        step = Step(quantity, head, source, caption=_describe_head(rule, finder), line=line, prompt=prompt)
        heads[place] = sheet.add(step)
    brackets: Cells = [[tree.in_brackets()]]
    scene = tree_scenes.percolation(tree, finder, editable)
    return Worksheet(tr("Heads"), _HEADS_PSEUDOCODE, sheet, [scene], _head_tables(tree, finder, heads), [brackets])


def _describe_head(rule: Rule, finder: HeadFinder) -> Caption:
    if rule.word is not None:
        return Caption(mark("The head of a tag is its word."))
    choice = finder.choose(rule)
    template = mark("{category} takes its head from {daughter}. {why}")
    return Caption(template, category=rule.left, daughter=name_of(rule.right[choice.place]), why=choice.why)


def _head_tables(tree: HeadedTree, finder: HeadFinder, heads: Mapping[int, Ref]) -> list[Table]:
    """A row for each phrase of the tree, with the head rule that applies to it and the head word that it gets."""
    cells: dict[Entry, Ref] = {}
    for place, head in heads.items():
        rule, start, end, _ = tree.constituents[place]
        if rule.word is None:
            row = (f"{head.quantity.index[0]}({start},{end})",)
            line = finder.choose(rule).line or shown(marked(rule, tree.head_places[place]))
            cells[row, tr("head rule")] = Ref(_HEAD_RULE(*row), (line,))
            cells[row, tr("head")] = head
    legend = tr("* marks the head daughter")
    return [table_of(tr("Head rules"), legend, Role.EMISSION, cells)] if cells else []
