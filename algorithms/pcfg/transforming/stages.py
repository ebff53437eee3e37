"""A treebank after so many transformations, and what those have done to the probabilities of a tree's rules."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from algorithms.engines.forest.rules import Rule, Tree
from algorithms.language import mark
from algorithms.pcfg.annotation.census import COVERAGE, ONCE, RULES, SYMBOLS, Census, shown_rule
from algorithms.pcfg.annotation.changes import Change, Origins
from algorithms.pcfg.estimate_run import TreebankGrammar
from algorithms.pcfg.models.grammar import Grammar
from algorithms.pcfg.scenes.trees import LedgerLine, Section, probability_line, ratio_note
from algorithms.problems.readers.grammars.treebanks import Treebank
from algorithms.steps.captions import Caption
from algorithms.steps.quantities import Symbol
from algorithms.steps.recurrences import Recurrence

_MOST_VARIANTS = 4
_MOST_RULES = 12


@dataclass(frozen=True, eq=False)
class Stage:
    """The trees as they are read, which is stage 0, or after one more transformation."""

    number: int
    name: str
    title: str
    treebank: Treebank
    origins: Origins
    changes: Sequence[Change]
    """What the transformation does to the one tree that is shown."""
    census: Census

    @property
    def figures(self) -> dict[Symbol, Recurrence[()]]:
        census = self.census
        return {SYMBOLS: census.symbols, RULES: census.rules, ONCE: census.once, COVERAGE: census.coverage}

    @cached_property
    def counted(self) -> TreebankGrammar:
        return TreebankGrammar(self.treebank, origins=self.origins)

    @cached_property
    def grammar(self) -> Grammar:
        """Its probabilities have the name of the stage as their subscript."""
        counted = self.counted
        return Grammar(counted.rules, counted.logs, counted.exact, stamp=(self.name,), origin=lambda: counted.counting)

    def plain(self, rule: Rule) -> Rule:
        """Return a rule without its annotations."""
        right = tuple(self.origins.get(part) or part if isinstance(part, str) else part for part in rule.right)
        return Rule(self.origins.get(rule.left) or rule.left, right)

    @cached_property
    def variants(self) -> dict[Rule, list[Rule]]:
        """For each plain rule, the rules of this stage that annotate it, from the most frequent on."""
        variants = defaultdict(list)
        for rule in sorted(self.counted.counts, key=lambda rule: -self.counted.counts[rule]):
            variants[self.plain(rule)].append(rule)
        return variants

    def section(self, title: Caption, rules: Iterable[Rule], current: Rule | None = None) -> Section:
        """List the probabilities of some rules, each with the counts that it is the ratio of."""
        lines: list[LedgerLine] = []
        different = list(dict.fromkeys(rules))
        for rule in different[:_MOST_RULES]:
            if rule in self.counted.counts:
                line = probability_line(shown_rule(rule), self.grammar.ref(rule), is_current=rule == current)
                lines.append(line._replace(note=ratio_note(self.counted.counts[rule], self.counted.totals[rule.left])))
            else:
                lines.append(LedgerLine(shown_rule(rule), share=0, note=Caption(mark("never seen"))))
        return Section(title, lines, len(different) - len(lines), reveals_answers=True)


def phrasal_rules(tree: Tree) -> list[Rule]:
    return [rule for rule in tree.rules if rule.word is None]


def most_changed(plain: Stage, stage: Stage, tree: Tree) -> Rule:
    """Return the rule of an annotated tree whose probability is farthest from that in the plain grammar."""

    def change(rule: Rule) -> float:
        return float(abs(stage.counted.exact[rule] - plain.counted.exact[stage.plain(rule)]))

    return max(phrasal_rules(tree) or tree.rules, key=change)


def split_of(plain: Stage, stage: Stage, rule: Rule) -> list[Section]:
    """Set an annotated rule and the other variants of its plain rule beside that plain rule."""
    all_variants = stage.variants[stage.plain(rule)]
    variants = all_variants[:_MOST_VARIANTS]
    if rule not in variants:
        variants[-1] = rule
    after = stage.section(Caption(mark("What becomes of it")), variants, current=rule)
    return [
        plain.section(Caption(mark("One rule of the plain grammar")), [stage.plain(rule)]),
        after._replace(left_out=len(all_variants) - len(variants)),
    ]


def cut_of(before: Stage, stage: Stage, rule: Rule, pieces: Sequence[Rule]) -> list[Section]:
    """Set a long rule beside the pieces that it is cut into."""
    return [
        before.section(Caption(mark("The long rule")), [rule]),
        stage.section(Caption(mark("Its pieces")), pieces),
    ]
