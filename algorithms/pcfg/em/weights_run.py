"""Where the weights of a sentence's parses come from, under one model of a training."""

from algorithms.engines.arrays import logs
from algorithms.engines.forest.rules import Rule, Tree
from algorithms.language import mark, tr
from algorithms.pcfg.em.parses import RivalParses
from algorithms.pcfg.forest.symbols import TREE
from algorithms.pcfg.forest.trees import tree_name
from algorithms.pcfg.models.grammar import RULE
from algorithms.steps.captions import Caption
from algorithms.steps.expressions import Expression, Ref
from algorithms.steps.formulas import Values, Variable, is_general, product_over
from algorithms.steps.quantities import shown
from algorithms.steps.runs import Run, Step
from algorithms.steps.worksheets import Aside


def weights_run(parent: Run, parses: RivalParses, model: int, sentence: int, line: str) -> Run:
    """Two steps for each parse that the picture shows: its probability, and its share of the sentence's.

    They light this `line` of the parent's pseudocode.
    """
    examples = parses.training.examples
    steps = []
    for place, tree in enumerate(parses.of(sentence).trees):
        name = tree_name(place)
        quantity = TREE(name, examples.name(sentence), index=[str(model)])
        caption = Caption(mark("The probability of the parse {name} is the product of its rules."), name=name)
        probability = Step.of(quantity, _product_of_rules(parses, model, tree), caption, line)
        weight = parses.weight(model, sentence, place)
        share = probability.ref / examples.probability(model, sentence)
        caption = Caption(mark("The weight of {name} is its share of the probability of the sentence."), name=name)
        steps += [probability, Step(weight.quantity, weight.value, share, caption=caption, line=line)]
    return Aside(parent, tr("Weights of the parses"), steps)


def _product_of_rules(parses: RivalParses, model: int, tree: Tree) -> Expression:
    grammar = parses.models.grammar(model)
    rules = parses.training.rules
    probabilities = parses.training.history[model].parameters[[rules.numbers[rule] for rule in tree.rules]]

    def p(rule: Rule) -> Ref:
        return Ref(RULE(Variable("r"), index=[str(model)])) if is_general(rule) else grammar.ref(rule)

    factors = Values(tree.rules, label=lambda rule: shown(rules.text(rule)), scores=logs(probabilities))
    return product_over("r", factors, p)
