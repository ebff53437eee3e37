"""Exercises on parsing, on annotating a treebank and on heads."""

from random import Random

from algorithms.language import mark
from algorithms.practice.generators.drafts import EASY, HARD, NOUNS, VERBS, Draft, block, shares, written

_HEAD_RULES = ("S left VP", "VP left V", "NP right N", "NP left NP", "PP left P")


def parsing(rng: Random, level: int) -> Draft:
    """A sentence whose prepositional phrase may attach to the verb or to the object."""
    nouns = rng.sample(NOUNS, 3)
    verb = rng.choice(VERBS)
    right_sides = {
        "S": ["NP VP"],
        "VP": ["V NP", "V NP PP" if level == EASY else "VP PP"],
        "NP": ["NP PP", *nouns],
        "PP": ["P NP"],
        "V": [verb],
        "P": ["with"],
    }
    rules = []
    for left, rights in right_sides.items():
        for right, p in zip(rights, shares(rng, len(rights)), strict=True):
            rules.append(f"{left} → {right}  " + written(f"{p:g}"))
    keys = {"kind": "pcfg", "input": f"{nouns[0]} {verb} {nouns[1]} with {nouns[2]}", "grammar": block(rules)}
    if level == HARD:
        task = mark("The sentence is ambiguous. Find the inside and outside probabilities, and the posteriors γ.")
        return Draft({**keys, "algorithm": "inside-outside"}, task)
    task = mark("The sentence is ambiguous. Find its best parse with the Viterbi algorithm.")
    return Draft({**keys, "algorithm": "viterbi"}, task)


def _noun_phrase(rng: Random) -> str:
    before_the_noun = rng.choice(["", "(D the) ", "(D the) (A old) "])
    return f"(NP {before_the_noun}(N {rng.choice(NOUNS)}))"


def _tree(rng: Random, phrases: int) -> str:
    """A bracketed tree with so many prepositional phrases, of which at most one attaches to the verb."""
    direct_object = _noun_phrase(rng)
    on_the_verb = ""
    for _ in range(phrases):
        preposition = rng.choice(["with", "near"])
        phrase = f"(PP (P {preposition}) {_noun_phrase(rng)})"
        if on_the_verb or rng.random() < 0.5:
            direct_object = f"(NP {direct_object} {phrase})"
        else:
            on_the_verb = f" {phrase}"
    subject = _noun_phrase(rng)
    return f"(S {subject} (VP (V {rng.choice(VERBS)}) {direct_object}{on_the_verb}))"


def parent_annotation(rng: Random, level: int) -> Draft:
    first_tree = _tree(rng, phrases=0 if level == EASY else 1)
    further_trees = [_tree(rng, phrases=0) for _ in range(2 if level == HARD else 1)]
    keys = {
        "kind": "pcfg",
        "algorithm": "transform",
        "vertical": 2,
        "annotate_tags": False,
        "tree": 1,
        "ask": "label symbols rules",
        "train": block([first_tree, *further_trees]),
    }
    task = mark("Annotate the phrases of the first tree with their parents, like NP/S. How does the grammar grow?")
    return Draft(keys, task)


def heads(rng: Random, level: int) -> Draft:
    keys = {
        "kind": "pcfg",
        "algorithm": "heads",
        "model": "lexicalised",
        "heads": block(_HEAD_RULES),
        "train": block([_tree(rng, phrases=level - 1)]),
    }
    return Draft(keys, mark("Find the head word of each constituent."))
