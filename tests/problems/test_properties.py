"""Round trips, and for any text a result or our own error."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from algorithms.catalogue import parse
from algorithms.practice.answers import read_number
from algorithms.problems.editing.table_edits import with_cells
from algorithms.problems.messages import Block
from algorithms.problems.numbers import parse_number, total
from algorithms.problems.readers.grammars.treebanks import read_treebank
from algorithms.problems.readers.tables.tables import read_table
from algorithms.problems.readers.tables.weights import read_weights, written
from algorithms.problems.source import Source, edited
from tests.fuzzing.targets import PIECES, TARGETS, attempt
from tests.problems.readers import READERS

quick = settings(max_examples=40)
texts = st.lists(st.sampled_from(PIECES), max_size=25).map("".join)
symbols = st.text(',;|&#"\\()=-1aä<>/', min_size=1, max_size=3)
trees = st.recursive(
    st.text("abä,.'$", min_size=1, max_size=3).map("(N {})".format),
    lambda inner: st.tuples(st.sampled_from(["S", "NP", "PRP$", ","]), st.lists(inner, min_size=1, max_size=3)).map(
        lambda node: f"({node[0]} {' '.join(node[1])})"
    ),
    max_leaves=8,
)


@st.composite
def damaged(draw):
    text = draw(st.sampled_from([reader.text for reader in READERS.values()]))
    place = draw(st.integers(0, len(text)))
    return text[:place] + draw(st.sampled_from(PIECES)) + text[place + draw(st.integers(0, 3)) :]


@settings(max_examples=120)
@given(texts | damaged())
def test_any_text_gives_every_reader_a_result_or_our_own_error(text):
    for name in TARGETS:
        attempt(name, text)


@pytest.mark.parametrize(("name", "text"), [("labelled", "a;b;\rc,25")])
def test_what_fuzzing_found_gives_a_result_or_our_own_error(name, text):
    attempt(name, text)


@quick
@given(st.integers(-9999, 9999), st.integers(-30, 30), st.sampled_from(["{}e{}", "{}·10^{}", "{} × 10^({})"]))
def test_a_number_and_an_answer_read_every_spelling_alike(digits, exponent, form):
    plain = form.format(mantissa := Decimal(digits).scaleb(-2), exponent)
    for text in (plain, plain.replace(".", ",").replace("-", "−"), plain.replace("-", "–")):
        assert parse_number(text) == Fraction(read_number(text)[0].value) == Fraction(mantissa.scaleb(exponent))


@quick
@given(st.tuples(*[st.integers(1, 99)] * 4))
def test_a_calculation_has_the_usual_precedence(numbers):
    a, b, c, d = numbers
    assert float(read_number(f"-{a}^2 + {b}/{c}*({d} - {a})")[0].value) == pytest.approx(-(a**2) + b / c * (d - a))


@quick
@given(trees, st.sampled_from([" ", "\n  ", "\t"]))
def test_a_tree_reads_back_as_itself(tree, space):
    assert [*map(str, read_treebank(Block(f"( {tree.replace(' ', space)} )")).trees)] == [tree]


@quick
@given(st.lists(symbols, min_size=1, max_size=3), st.fractions(-100, 100, max_denominator=1000))
def test_a_written_weight_reads_back_as_itself(names, value):
    (weight,) = read_weights(Block(f"{written(names)} = {value}"))
    assert (list(weight.symbols), weight.value) == (names, value)


@quick
@given(st.sampled_from(["grid", "grid with spaces", "list"]), symbols, symbols, st.fractions(0, 1, max_denominator=99))
def test_a_cell_that_is_put_into_a_table_reads_back_and_leaves_the_others(name, row, column, value):
    def values(text):
        return {entry: cell.value for entry, cell in read(text).cells.items() if cell.value}

    def read(text):
        return read_table(Block(text), lambda sides: "rows")

    text = READERS[name].text
    entry = ((row,), column)
    assert values(with_cells(read(text), {entry: str(value)})) == values(text) | ({entry: value} if value else {})


@quick
@given(texts)
def test_any_value_reads_back_from_the_toml(text):
    assert parse(edited(Source("kind = 'hmm'\n"), {"about": text}))["about"].rstrip("\n") == text.rstrip("\n")


def test_an_empty_weight_is_zero():
    assert [weight.value for weight in read_weights(Block("a = \nb = -"))] == [0, 0]


def test_a_sum_of_very_unlike_fractions_stays_small_and_close():
    summed = total(Fraction(1, 10**30 + n) for n in range(1000))
    assert summed.denominator.bit_length() < 21_000
    assert abs(summed * 10**27 - 1) < 1e-25
