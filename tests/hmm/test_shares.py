import numpy as np
import pytest

from algorithms.catalogue import parse, solve
from algorithms.course.lessons import lesson_source
from algorithms.hmm.pictures.rows import StateRows
from algorithms.hmm.pictures.shares import shares_of, ways_in, ways_on
from algorithms.hmm.pictures.ties import nearest_best_path
from algorithms.language import translate
from tests.samples import hmm_text, janet_text, seven_tags_text, solved

LONGEST_LINE = 56


def lesson_run(name, algorithm=None):
    return solve(parse(lesson_source(name)), algorithm).solution.runs[0]


def shares_at(run, name):
    index = next(index for index, step in enumerate(run) if step.quantity.name == name)
    frame = run.scenes[0].frame(index)
    return frame.shares or shares_of(run.trellis, frame.layer, index)


def test_a_share_stays_the_same_while_its_column_fills():
    run = lesson_run("i-can-can")
    whole = np.array([0.0075, 0.0045, 0.000075]) / 0.012075
    assert shares_at(run, "delta(AUX,2)").cells(2) == pytest.approx(whole[:1])
    assert shares_at(run, "delta(NN,2)").cells(2) == pytest.approx(whole[:2])
    assert shares_at(run, "delta(NN,2)").edges(3) == {}


@pytest.mark.parametrize("algorithm", ["viterbi", "forward-backward"])
def test_in_practice_a_column_has_no_shares_until_it_is_complete(algorithm):
    run = lesson_run("i-can-can", algorithm)
    layer = run.scenes[0].layers[0]
    filling, complete = (shares_of(run.trellis, layer, index, in_practice=True) for index in (3, 4))
    assert filling.cells(2).tolist() == [0, 0]
    assert not any(filling.edges(2).values())
    assert complete.cells(2).sum() == pytest.approx(1)


def test_of_tied_best_paths_the_nearest_is_drawn():
    text = hmm_text("A B\n<s> 0.5 0.5\nA 0.9 0.1\nB 0.1 0.9", "a\nA 1\nB 1", "a a a")
    trellis = solved(text).solution.runs[0].trellis
    assert trellis.ties == 2
    assert nearest_best_path(trellis, (0, 1, 0, 1)) == (0, 1, 1, 1)
    assert nearest_best_path(trellis, (0, 0, 0, 1)) == (0, 0, 0, 0)


def test_each_edge_into_a_cell_of_two_tags_has_its_score_written_out():
    step = next(step for step in lesson_run("hallo") if step.quantity.name == "delta(</s>,2)")
    assert [quantity.name for quantity in step.where] == ["edge(INJ,</s>,2)", "edge(XY,</s>,2)"]


def test_pruning_compares_edges_and_accuracy_but_no_short_times():
    run = lesson_run("pruning")
    assert [chart.title for chart in run.scenes[-1].charts(len(run) - 1)] == ["Edges to score", "Accuracy"]
    assert not run[-1].where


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
    assert stops[-1] == len(run) - 1 > 2 * len(stops)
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
