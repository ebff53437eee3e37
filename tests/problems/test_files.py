import os
import unicodedata

import pytest

from algorithms import ProblemError, run
from algorithms.catalogue import parse
from algorithms.language import set_language
from algorithms.problems.files import decode, read_text, write_atomically
from algorithms.problems.messages import Block
from algorithms.problems.readers.corpora.corpora import read_tagged
from algorithms.problems.source import Source, edited, moved
from tests.samples import hmm_text, solved

GERMAN = hmm_text("p(Ä | <s>) = 1\np(Ä | Ä) = 1", "p(Bär | Ä) = 0,5\np(süß | Ä) = 0,5", "Bär süß")
CONLLU = (
    "# text = I'm #1\n1-2\tI'm\t_\t_\t_\t_\t_\t_\t_\t_\n1\tI\tI\tPRON\tPRP\t_\t0\troot\t_\t_\n"
    "2\t'm\tbe\tAUX\tVBP\t_\t1\tcop\t_\t_\n2.1\tgone\tgo\tVERB\tVBN\t_\t_\t_\t_\t_\n3\t#1\t#1\tNUM\tCD\t_\t1\tx\t_\t_\n"
)


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_any_encoding_and_line_end_gives_the_same_result(tmp_path, encoding, newline):
    (tmp_path / "a.toml").write_bytes(GERMAN.replace("\n", newline).encode(encoding))
    report = run(tmp_path / "a.toml")
    assert report["result"] == solved(GERMAN).solution.result
    is_guessed = encoding in ("cp1252", "utf-16-be")
    assert [encoding in warning for warning in report["warnings"]] == ([True] if is_guessed else [])


def test_another_code_page_is_recognised():
    text = "собака/N громко/ADV лает/V\nкошка/N спит/V на/P большом/A окне/N\n" * 5
    assert decode(text.encode("cp1251"), "a").text == text


def test_decomposed_accents_are_the_same_words():
    assert (
        solved(GERMAN, input=unicodedata.normalize("NFD", "Bär süß")).solution.result == solved(GERMAN).solution.result
    )


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        ("kind = 'hmm'\n\nemisions = ''", 3, "Did you mean “emissions”?"),
        ("format = 2\nkind = 'new'", 1, "format 2"),
        ("title = 'x'", 1, "does not say its kind"),
        ("# c\nkind = 'hm'", 2, "Did you mean “hmm”?"),
        ("kind = hmm", 1, "Text needs quotes"),
        ("kind = “hmm", 1, "curly"),
        ("kind = 'counts'\ntrials = 10.000", 2, "may be 10 or 10000"),
        ("kind = 'hmm'\nabout = \"C:\\data\\x.txt\"", 2, "single quotes"),
        ("kind = 'hmm'\ntransitions = '''\na\nb\n", 2, "not closed"),
        ("kind = 'hmm'\ntransitions = '''\na\nemissions = '''\nb c\n'''", 2, "not closed"),
        ("kind = 'hmm'\nabout = '''\norder = 1\n'''\norder = 7", 5, "from 1 to 3"),
        ("kind = 'hmm'\norder = true", 2, "not true"),
        ("kind = 'hmm'\ntrain = 'a/B'\ntrain_file = 'x'", 3, "not both"),
        ("kind = 'hmm'\ntrain_file = 'nowhere.txt'", 2, "no file “nowhere.txt”"),
        ("kind = 'hmm'\ntrain = 'corpus.conllu'", 2, "add _file"),
        ("kind = 'hmm'\nalgorithm = 'vitterbi'", 2, "Did you mean “viterbi”?"),
        ("kind = 'hmm'\ninput = 'a'\ntransitions = 'p(A | <s>) = 1'", 3, "needs both"),
        ("kind = 'hmm'\ntrain = '''\na/A b/B\nc/C d e/E\n'''", 4, "“d” has no tag"),
    ],
)
def test_a_faulty_problem_is_reported_at_its_line(text, line, said):
    with pytest.raises(ProblemError) as raised:
        solved(text)
    assert str(raised.value).startswith(f"test.toml:{line}: ")
    assert said in str(raised.value)


def test_a_fault_in_a_named_file_names_that_file(tmp_path):
    (tmp_path / "c.conllu").write_text(CONLLU + "\n1\tbroken\n", encoding="utf-8")
    (tmp_path / "a.toml").write_text("kind = 'hmm'\ntrain_file = 'c.conllu'")
    with pytest.raises(ProblemError, match=r"c\.conllu:8: "):
        run(tmp_path / "a.toml")


def test_titles_follow_the_language():
    problem = parse(Source("Kind = 'HMM'\ntitle = { en = 'Dog', de = 'Hund' }"))
    set_language("de")
    assert problem.title == "Hund"


@pytest.mark.parametrize(
    ("text", "tags", "wanted"),
    [
        (CONLLU, "xpos", [("I 'm #1", "PRP VBP CD")]),
        (CONLLU, "upos", [("I 'm #1", "PRON AUX NUM")]),
        (
            "1\tja\tja\tINTJ\t_\t_\t0\troot\t_\t_\n1\tso\tso\tADV\t_\t_\t0\troot\t_\t_",
            "xpos",
            [("ja", "INTJ"), ("so", "ADV")],
        ),
        (
            "word\ttag\n# a comment\n#\tSYM\nNew York\tNNP\n\n\nand/or\tCC\n",
            "xpos",
            [("# New York", "SYM NNP"), ("and/or", "CC")],
        ),
        (
            '# a comment\nand/or/CC 1/2/CD ","/","\n#/SYM "/"/SYM',
            "xpos",
            [("and/or 1/2 ,", "CC CD ,"), ("# /", "SYM SYM")],
        ),
    ],
)
def test_each_form_of_tagged_corpus(text, tags, wanted):
    assert [
        (" ".join(sentence.words), " ".join(sentence.tags)) for sentence in read_tagged(Block(text), tags).sentences
    ] == wanted


def test_a_bare_corpus_opens_as_a_tagger_to_train(tmp_path):
    (tmp_path / "c.txt").write_text("a/A b/B\n")
    assert run(tmp_path / "c.txt")["algorithm"] == "estimate"
    assert run(tmp_path / "c.txt", settings={"input": "a b"})["result"]["items"][0]["best"] == ["A", "B"]


def test_only_regular_text_files_are_read(tmp_path):
    (tmp_path / "b.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))
    for path, said in ((tmp_path, "folder"), (tmp_path / "b.png", "not"), (tmp_path / "none", "no such file")):
        with pytest.raises(ProblemError, match=said):
            read_text(path)


def test_an_edit_keeps_comments_order_and_spelling():
    text = "# top\nkind   = 'hmm' # why\nInput = 'a'\n\n# last\norder = 1\n"
    assert edited(Source(text), {"input": "b"}).text == text.replace("'a'", "'b'")


@pytest.mark.parametrize("old", ["'a'", '"a"', "'''\na\n'''", '"""a"""'])
@pytest.mark.parametrize("new", ["it's", 'a "b" \\', "a\tb\n'''\n", "\n'\n"])
def test_any_text_can_replace_any_kind_of_string(old, new):
    assert parse(edited(Source(f"kind = 'hmm'\ninput = {old}\n"), {"input": new}))["input"] == new


def test_saving_elsewhere_keeps_named_files_findable(tmp_path):
    source = Source("train_file = 'c.txt'\n", folder=tmp_path / "data")
    assert moved(source, tmp_path / "a.toml").text == "train_file = 'data/c.txt'\n"


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "a").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ProblemError, match="disk is full"):
        write_atomically(tmp_path / "a", b"new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a": "old"}
