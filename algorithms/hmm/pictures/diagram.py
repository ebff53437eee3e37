"""An HMM as a graph of states, cut down to what a picture can hold."""

from collections.abc import Iterable
from dataclasses import dataclass

import networkx as nx
import numpy as np

from algorithms.hmm.models.model import TRANSITION
from algorithms.hmm.trellis import Trellis
from algorithms.steps.expressions import Ref
from algorithms.steps.quantities import END, Quantity
from algorithms.steps.tables import Label

MAX_STATES = 10
_SEARCHED = 60
_WORDS = 3


@dataclass(frozen=True)
class StateGraph:
    states: list[Label]
    """From the start to the end, with likely successors side by side."""
    arcs: dict[tuple[Label, Label], Ref]
    emissions: dict[Label, list[Ref]]
    whole: bool
    """Whether these are all the states that can be reached."""


def successor(context: Label, tag: str) -> Label:
    """The state after a transition. All end states are drawn as one."""
    return (END,) if tag == END else (*context[1:], tag)


def state_graph(trellis: Trellis, wanted: Iterable[Quantity] = ()) -> StateGraph:
    """The whole model if it is small. Otherwise the states of the `wanted` transitions, and the likeliest others."""
    model = trellis.model
    start = model.contexts[0]
    reachable: nx.DiGraph[Label] = nx.DiGraph()
    reachable.add_node(start)
    frontier = [start]
    while frontier and len(reachable) <= _SEARCHED:
        state = frontier.pop(0)
        row = model.log_transitions[tuple(model.numbers[tag] for tag in state)]
        for tag in np.argsort(-row, kind="stable")[: np.count_nonzero(row > -np.inf)].tolist():
            target = successor(state, model.labels[tag])
            if target not in reachable and target != (END,):
                frontier.append(target)
            reachable.add_edge(state, target)
    whole = not frontier and len(reachable) <= MAX_STATES
    # Successors were added likeliest first, so a depth-first walk follows the model's main road.
    states = list(nx.dfs_preorder_nodes(reachable, start))
    if not whole:
        ends = [(q.given, successor(q.given, str(q.arguments[0]))) for q in wanted if q.symbol == TRANSITION]
        states = list(dict.fromkeys([*(end for pair in ends for end in pair), *states]))[: MAX_STATES - 3]
    states.sort(key=lambda state: (state != start, state == (END,)))
    arcs = {
        (state, target): ref
        for state in states
        for target in states
        if state != (END,) and target[-1] in model.outcomes and successor(state, target[-1]) == target
        if (ref := model.transition(state, target[-1])).value
    }
    words = list(dict.fromkeys(trellis.words))[:200] if model.gives_scores else list(model.vocabulary)
    lexical = model.log_lexical(words)
    emissions = {}
    for state in states:
        if state[-1] in model.tags:
            column = lexical[:, model.numbers[state[-1]]]
            best = [place for place in np.argsort(-column, kind="stable")[:_WORDS] if column[place] > -np.inf]
            emissions[state] = [model.emission(words[place], state[-1]) for place in best]
    return StateGraph(states, arcs, emissions, whole)
