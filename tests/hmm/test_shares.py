import numpy as np
import pytest

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.hmm.pictures.rows import StateRows
from algorithms.hmm.pictures.shares import shares_of, ways_in, ways_on
from algorithms.language import translate
from tests.samples import janet_text, seven_tags_text, solved

LONGEST_LINE = 56


def lesson_run(name, algorithm=None):
    return solve(parse(lesson_source(name)), algorithm).solution.runs[0]


def shares_at(run, name):
    index = next(index for index, step in enumerate(run) if step.quantity.name == name)
    frame = run.scenes[0].frame(index)
    return frame.shares or shares_of(run.trellis, frame.layer, index)


def test_a_share_counts_only_the_cells_that_are_known():
    run = lesson_run("i-can-can")
    assert shares_at(run, "delta(AUX,2)").cells(2).tolist() == [1]
    assert shares_at(run, "delta(NN,2)").cells(2) == pytest.approx([0.0075 / 0.012, 0.0045 / 0.012])
    assert shares_at(run, "delta(NN,2)").edges(3) == {}


@pytest.mark.parametrize(("name", "cells", "end"), [("alpha(V V,3)", 3, 1), ("beta(V N,2)", 2, 0)])
def test_the_edges_of_a_cell_add_up_to_its_share(name, cells, end):
    shares = shares_at(lesson_run("trigram", "forward-backward"), name)
    totals = np.zeros(len(shares.cells(cells)))
    for link, share in shares.edges(3).items():
        totals[link[end]] += share
    assert totals == pytest.approx(shares.cells(cells))


def test_the_ways_through_all_cells_of_a_column_make_up_the_gamma_of_every_edge():
    trellis = lesson_run("trigram", "forward-backward").trellis
    posteriors = trellis.posteriors
    totals = {}
    for state, gamma in enumerate(np.exp(posteriors.gamma[2])):
        flows = ways_in(trellis, (2, state), 0, most=9) | ways_on(trellis, (2, state), trellis.last, most=9)
        for i, flow in flows.items():
            for link, share in flow.items():
                totals[i, link] = totals.get((i, link), 0) + gamma * share
    assert sum(totals.values()) == pytest.approx(trellis.last)
    assert totals == pytest.approx({(i, link): np.exp(posteriors.of_edge(i, *link)) for i, link in totals})


@pytest.mark.parametrize("run", [solved(janet_text()).solution.runs[0], lesson_run("trigram")], ids=["tags", "pairs"])
def test_a_state_keeps_its_row_and_shares_it_with_none_in_its_column(run):
    trellis = run.trellis
    rows = StateRows(trellis)
    row_of = {}
    for i in range(1, trellis.n + 1):
        assert len(set(rows.of(i))) == trellis.lattice.sizes[i]
        for state, row in zip(trellis.states(i), rows.of(i), strict=True):
            assert row_of.setdefault(state, row) == row
    assert rows.count == max(trellis.lattice.sizes)


def major_steps(run, direction):
    indices = [0 if direction > 0 else len(run) - 1]
    while (index := run.nearest_major_step(indices[-1], direction)) != indices[-1]:
        indices.append(index)
    return indices


@pytest.mark.parametrize("algorithm", ["viterbi", "forward-backward"])
def test_skipping_stops_at_the_same_steps_in_both_directions_and_on_the_best_path(algorithm):
    run = solved(seven_tags_text(has_end=True), algorithm).solution.runs[0]
    stops = major_steps(run, 1)
    assert stops == major_steps(run, -1)[::-1]
    assert stops[-1] == len(run) - 1 > len(stops)
    names = {run[index].quantity.name for index in stops}
    letter = "delta" if algorithm == "viterbi" else "gamma"
    best = run.trellis.tags_of(run.trellis.best.first)
    assert {f"{letter}({tag},{i})" for i, tag in enumerate(best, 1)} <= names


def test_a_toy_has_nothing_to_skip():
    assert not lesson_run("i-can-can").has_minor_steps


@pytest.mark.parametrize(
    ("lesson", "algorithm", "lines"),
    [
        (
            "i-can-can",
            "viterbi",
            {
                "delta(<s>,0)": "δ(start, 0) = 1",
                "delta(VB,3)": "δ(t, i) = max",
                "best": "δ* =",
                "tag(2)": "its tag = ψ",
                "path(1)": "return",
            },
        ),
        (
            "ice-cream",
            "forward-backward",
            {
                "alpha(<s>,0)": "α(start, 0) = 1",
                "alpha(hot,2)": "α(t, i) = Σ",
                "total": "Z =",
                "beta(hot,5)": "β = 1",
                "beta(hot,2)": "β(t, i) = Σ",
                "gamma(hot,2)": "γ(t, i) =",
                "gamma(hot->cold,2)": "γ(t′→t, i) =",
                "likeliest(1)": "largest γ",
                "decoded": "Viterbi",
            },
        ),
        ("i-can-can", "every-path", {"paths": "N =", "path(2)": "P =", "largest": "largest P", "sum": "sum of all"}),
        ("hallo", "viterbi", {"delta(<s>,0)": "δ(start, 0) = 0", "delta(INJ,1)": "δ(t, i) = max"}),
        ("hallo", "probability", {"alpha(INJ,1)": "α(t, i) = Σ", "score(y)": "s(y) =", "probability(y|x)": "p(y | x)"}),
        ("pruning", "prune", {"gamma0(DET,1)": "γ⁰ =", "gamma0(ADJ,1)": "drop", "edges": "Viterbi"}),
        ("intention-execution", "align", {"distance(0,0)": "D(0, 0)", "distance(1,1)": "min", "edit(9,9)": "follow B"}),
    ],
)
def test_each_kind_of_step_lights_its_line_of_the_pseudocode(lesson, algorithm, lines):
    run = lesson_run(lesson, algorithm)
    lit = {step.quantity.name: translate(run.pseudocode[run.lit_line(step)]) for step in run}
    assert {name: part for name, part in lines.items() if part in lit[name]} == lines
    assert max(len(translate(line)) for line in run.pseudocode) <= LONGEST_LINE
