"""A leftmost derivation, rule by rule: of the best parse, by chance, or by the user's choice."""

import math
import random
import re
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Any

from algorithms.display.typesetting import as_text
from algorithms.engines.forest.rules import EMPTY, Part, Rule, Tree, Word, parts_text
from algorithms.language import mark, tr
from algorithms.pcfg.models.grammar import Grammar
from algorithms.pcfg.scenes import Drawn, Mark, Offer, TreeScene
from algorithms.problems.messages import Block, Notice, excerpt
from algorithms.problems.readers.grammars.grammars import ARROW
from algorithms.problems.readers.symbols import input_text
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Constant, Ref, product
from algorithms.steps.quantities import Quantity, Symbol, abridged, shown
from algorithms.steps.runs import Phase, Run, Scene, Step, Summary
from algorithms.steps.tables import Table
from algorithms.steps.values import from_log, json_log, log_of

MAX_SAMPLED = 300
PRODUCT = Symbol("derivation", "P")
_OFFERED = 60


def derived(start: str, choose: Callable[[str, int], Rule | None]) -> Tree:
    """Expand the leftmost category, until none is left or `choose` has no rule for it and for that step."""
    pending, rules = [start], list[Rule]()
    while pending and (rule := choose(pending.pop(), len(rules))):
        rules.append(rule)
        pending += [part for part in reversed(rule.right) if isinstance(part, str)]
    return Tree(tuple(rules), start)


def options(grammar: Grammar, category: str) -> list[Rule]:
    return [grammar.rules.rules[number] for number in grammar.rules.of_category[category]]


def sampled(grammar: Grammar, seed: int) -> Tree:
    chance = random.Random(seed)

    def draw(category: str, done: int) -> Rule | None:
        logs = grammar.logs[grammar.rules.of_category[category]]
        if done == MAX_SAMPLED or logs.max(initial=-math.inf) == -math.inf:
            return None
        return chance.choices(options(grammar, category), [math.exp(log) for log in logs - logs.max()])[0]

    return derived(grammar.start, draw)


def chosen(grammar: Grammar, block: Block, notices: list[Notice]) -> Tree:
    """A rule a line. One that does not fit ends the derivation there, so that editing the grammar never fails."""
    lines = [(offset, line) for offset, line in enumerate(block.text.split("\n")) if line.strip()]

    def bare(text: str) -> list[str]:
        return [re.sub(r"""^(['"])(.+)\1$""", r"\2", part) for part in re.sub(ARROW, " ", text, count=1).split()]

    def look_up(category: str, done: int) -> Rule | None:
        if done == len(lines):
            return None
        texts = {grammar.rules.text(rule): rule for rule in options(grammar, category)}
        offset, line = lines[done]
        rule = texts.get(line.strip()) or next((texts[text] for text in texts if bare(text) == bare(line)), None)
        if rule is None:
            message = tr("“{text}” is no rule of {symbol}, which is next.", text=excerpt(line), symbol=category)
            notices.append(block.notice(offset, message))
        return rule

    tree = derived(grammar.start, look_up)
    if len(tree.rules) < len(lines) and tree.next_category is None:
        notices.append(block.notice(lines[len(tree.rules)][0], tr("The derivation is complete before this rule.")))
    return tree


class DerivationRun(Run):
    pseudocode = (
        mark("begin with the start symbol, and P = 1"),
        mark("while the sentential form has a category:"),
        mark("  replace the leftmost by one of its rules"),
        mark("  P = P · p(rule)"),
    )

    def __init__(self, grammar: Grammar, tree: Tree, is_sampled: bool = False, reason: Caption | None = None) -> None:
        """`reason` says why there is no derivation of the sentence that was asked for."""
        self._reason = reason
        self.title, self._grammar, self._tree, self._is_sampled = tr("Derivation"), grammar, tree, is_sampled
        self._refs = [*map(grammar.ref, tree.rules)]
        self._logs = [0.0, *accumulate(log_of(ref.number) for ref in self._refs)]
        super().__init__(Phase(tr("leftmost derivation"), [1] * len(self._logs), lambda done, _: self._step(done)))

    def _product(self, done: int) -> Ref:
        return Ref(PRODUCT(index=[str(done)]), from_log(self._logs[done]))

    def _so_far(self, done: int) -> Tree:
        return Tree(self._tree.rules[:done], self._grammar.start)

    def _step(self, done: int) -> Step:
        ref = self._product(done)
        if not done:
            caption = Caption(mark("Every derivation begins with the start symbol {start}."), start=self._grammar.start)
            return Step(ref.quantity, ref.value, Constant(1), self._reason or caption, 0)
        template = mark("{category} was the leftmost category, and {rule} has replaced it.")
        if done == len(self) - 1 and self._tree.next_category is None:
            template = mark("After {rule}, only words are left. The product is the probability of the tree.")
        elif done == MAX_SAMPLED and self._is_sampled:
            template = mark("Sampling stops at this limit. With these probabilities, a tree may grow for ever.")
        rule = self._refs[done - 1]
        caption = Caption(template, category=self._tree.rules[done - 1].left, rule=shown(rule.quantity.arguments[0]))
        return Step(ref.quantity, ref.value, product(self._product(done - 1), rule), caption, 3)

    def find(self, quantity: Quantity) -> int | None:
        return done if quantity.symbol == PRODUCT and (done := int(quantity.index[0])) < len(self) else None

    def explain(self, quantity: Quantity) -> Run | None:
        return self._grammar.explain(quantity)

    def tables(self, index: int) -> Sequence[Table]:
        return (self._grammar.table,)

    def _form_text(self, form: Sequence[Part]) -> str:
        return abridged([parts_text([part], self._grammar.rules.categories) for part in form], 24) or EMPTY

    def _offers(self, tree: Tree) -> list[Offer]:
        grammar, category = self._grammar, tree.next_category
        if category is None:
            parse = {"input": input_text([tree.words]), "algorithm": "forest"}
            return [Offer(tr("Find all parses of this sentence"), parse)] * bool(tree.words)
        before = "".join(grammar.rules.text(rule) + "\n" for rule in tree.rules)
        rules = sorted(options(grammar, category), key=lambda rule: -grammar.logs[grammar.rules.numbers[rule]])
        texts = {grammar.rules.text(rule): rule for rule in rules[:_OFFERED]}
        return [
            Offer(shown(text), {"derivation": "chosen", "choices": f"{before}{text}\n"}, grammar.ref(rule))
            for text, rule in texts.items()
        ]

    def _content(self, done: int) -> TreeScene.Content:
        so_far, marks = self._so_far(done), {done - 1: Mark.CURRENT}
        drawn = Drawn(self._tree, marks=marks, numbers=self._refs.__getitem__, reached=done)
        footer = Caption(mark("Sentential form:   {form}"), form=self._form_text(so_far.form()))
        return TreeScene.Content([drawn], footer, self._offers(so_far))

    @cached_property
    def scenes(self) -> Sequence[Scene]:
        return (TreeScene(lru_cache(maxsize=2)(self._content)),)

    def summary(self) -> Summary:
        rows: list[list[Any]] = [[tr("rule"), "p", "P", tr("sentential form")], ["", "", "1", self._grammar.start]]
        for done, ref in enumerate(self._refs, 1):
            form = self._form_text(self._so_far(done).form())
            rows.append([shown(ref.quantity.arguments[0]), ref.number, self._product(done).number, form])
        return [self._reason] if self._reason else [rows, [[str(self._tree)]]]

    def result(self) -> dict[str, Any]:
        return {
            "rules": [*map(self._grammar.rules.text, self._tree.rules)],
            "form": [part.text if isinstance(part, Word) else part for part in self._tree.form()],
            "tree": str(self._tree),
            "log_score": json_log(self._logs[-1]),
            "complete": self._tree.next_category is None,
        } | ({"log_score": None, "reason": as_text(self._reason)} if self._reason else {})
