"""A small problem for every reader, and the ways in which people save and type its block."""

import re
import unicodedata
from dataclasses import dataclass


@dataclass(frozen=True)
class Reader:
    head: str
    """The rest of the problem."""
    key: str
    text: str
    traits: str = ""
    """`cells`: tabs part its cells; `header`: its first line names them; `sentences`: blank lines end those;
    `prose`: any line is data; `numbers`: a point is a decimal point."""


def _problem(kind, algorithm, **keys):
    return "".join(f"{key} = '''{value}'''\n" for key, value in {"kind": kind, "algorithm": algorithm, **keys}.items())


_TRANSITIONS = "\tNÄ\tV-FIN\t</s>\n<s>\t0.75\t0.25\t0\nNÄ\t0.2\t0.6\t0.2\nV-FIN\t0.5\t0.1\t0.4"
_EMISSIONS = 'p(Bär | NÄ) = 0.6\np(süß | NÄ) = 4e-1\np(geht\'s | V-FIN) = 0.9\np("," | V-FIN) = 0.1'
_SENTENCE = "Bär geht's süß"
_TAGGED = [[("Bär", "NÄ"), ("geht's", "V-FIN")], [("süß", "A"), ("Bär", "NÄ"), ("geht's", "V-FIN")]]
_SLASHES = "\n".join(" ".join(map("/".join, sentence)) for sentence in _TAGGED)
_COLUMNS = "\n\n".join("\n".join(map("\t".join, sentence)) for sentence in _TAGGED)
_CONLLU = "\n\n".join(
    "\n".join(f"{n}\t{word}\t_\tX\t{tag}\t_\t0\tdep\t_\t_" for n, (word, tag) in enumerate(sentence, 1))
    for sentence in _TAGGED
)
_NLTK = "S -> NÄ V-FIN [1.0]\nNÄ -> 'Bär' [0.75] | 'süß' [2.5e-1]\nV-FIN -> \"geht's\" NÄ [1.0]"
_COURSE = "S -> NÄ V-FIN\t1\nNÄ -> Bär\t0.75\nNÄ -> süß\t0.25\nV-FIN -> geht's NÄ\t1"
_TREES = "(S (NÄ-SBJ Bär) (VP (V geht's) (NÄ süß) (X (-NONE- *))))\n(S (NÄ süß)\n  (VP (V geht's) (NÄ Bär)))"
_LABELLED = "böse\tder Bär geht's an\ngut\tsüß und nett\nböse\tein Bär\ngut\tso süß"
_PROSE = "der Bär geht's an\nder süße E-Bär geht's an\nder Bär"
_WEIGHTS = "böse Bär = 1.5\ngut süß = -0.5\ngut geht's = 2.5e-1"
_CRF = "TT <s> NÄ = 2.5\nTT NÄ V-FIN = -0.5\nTW NÄ Bär = 1.5\nTW V-FIN geht's = 3.5\nTW NÄ süß = 1"
_LIKELIHOODS = "\tBär\tsüß\tgeht's\nböse\t0.5\t0.25\t0.25\ngut\t0.1\t0.8\t0.1"
_PRIOR = "böse\t0.25\ngut\t0.75"
_TRAINED_HMM = _problem("hmm", "forward-backward", input=_SENTENCE)
_GRAMMAR = _problem("pcfg", "viterbi", input=_SENTENCE)
_BAYES = _problem("naive-bayes", "classify", input=_SENTENCE)
_LINEAR = _problem("linear", "classify", input=_SENTENCE)
_NGRAM = _problem("ngram", "score", input="Bär geht's")
_ENTROPY = _problem("distribution", "entropy")
_PERCEPTRON = _problem("linear", "perceptron")

READERS = {
    "grid": Reader(
        _problem("hmm", "viterbi", input=_SENTENCE, emissions=_EMISSIONS),
        "transitions",
        _TRANSITIONS,
        "cells header numbers",
    ),
    "grid with spaces": Reader(
        _problem("hmm", "viterbi", input=_SENTENCE, emissions=_EMISSIONS),
        "transitions",
        _TRANSITIONS.expandtabs(),
        "header numbers",
    ),
    "list": Reader(
        _problem("hmm", "viterbi", input=_SENTENCE, transitions=_TRANSITIONS), "emissions", _EMISSIONS, "numbers"
    ),
    "conllu": Reader(_TRAINED_HMM, "train", _CONLLU, "cells sentences"),
    "columns": Reader(_TRAINED_HMM, "train", _COLUMNS, "cells sentences"),
    "slashes": Reader(_TRAINED_HMM, "train", _SLASHES),
    "lexicon": Reader(_problem("hmm", "em", input=_SENTENCE), "lexicon", "Bär: NÄ V-FIN\ngeht's: V-FIN\nsüß: NÄ A"),
    "lexicon in cells": Reader(
        _problem("hmm", "em", input=_SENTENCE), "lexicon", "Bär\tNÄ\tV-FIN\ngeht's\tV-FIN\nsüß\tNÄ\tA", "cells"
    ),
    "nltk grammar": Reader(_GRAMMAR, "grammar", _NLTK, "numbers"),
    "course grammar": Reader(_GRAMMAR, "grammar", _COURSE, "cells numbers"),
    "treebank": Reader(_problem("pcfg", "estimate"), "train", _TREES),
    "head rules": Reader(
        _problem("pcfg", "heads", train=_TREES, model="lexicalised"), "heads", "S -> NÄ* VP\nVP right NÄ V"
    ),
    "labelled": Reader(_BAYES, "train", _LABELLED, "cells"),
    "labelled table": Reader(_BAYES, "train", "label\ttext\n" + _LABELLED, "cells header"),
    "labelled for weights": Reader(_PERCEPTRON, "train", _LABELLED, "cells"),
    "features": Reader(_PERCEPTRON, "train", "böse\tä:1.5 y:-2\ngut\tä:-0.5 y:1\ngut\tä:-1 y:3", "cells numbers"),
    "feature table": Reader(
        _PERCEPTRON, "train", "label\tä\ty\nböse\t1.5\t-2\ngut\t-0.5\t1\ngut\t-1\t3", "cells header numbers"
    ),
    "weights": Reader(_LINEAR, "weights", _WEIGHTS, "numbers"),
    "weights in cells": Reader(_LINEAR, "weights", re.sub(" = | ", "\t", _WEIGHTS), "cells numbers"),
    "crf weights": Reader(_problem("crf", "viterbi", input=_SENTENCE), "weights", _CRF, "numbers"),
    "counts": Reader(_NGRAM, "counts", "f(<s> Bär) = 3\nf(Bär geht's) = 2\nf(Bär </s>) = 1\nf(geht's </s>) = 2"),
    "counts in cells": Reader(_NGRAM, "counts", "<s> Bär\t3\nBär geht's\t2\nBär </s>\t1\ngeht's </s>\t2", "cells"),
    "counts grid": Reader(
        _NGRAM, "counts", "\tBär\tgeht's\t</s>\n<s>\t3\t0\t0\nBär\t0\t2\t1\ngeht's\t0\t0\t2", "cells header"
    ),
    "distribution": Reader(_ENTROPY, "p", "Bär\t0.5\nsüß\t0.25\ngeht's\t0.25", "cells numbers"),
    "distribution list": Reader(_ENTROPY, "p", "p(Bär) = 0.5\np(süß) = 0.25\np(geht's) = 0.25", "numbers"),
    "joint": Reader(_ENTROPY, "p", "\tä\tb\nx\t0.5\t0.125\ny\t0.125\t0.25", "cells header numbers"),
    "values": Reader(
        _problem("distribution", "expectation", p=_PRIOR), "values", "böse\t-1.5\ngut\t2", "cells numbers"
    ),
    "prior": Reader(_BAYES + f"likelihoods = '''{_LIKELIHOODS}'''\n", "prior", _PRIOR, "cells numbers"),
    "likelihoods": Reader(_BAYES + f"prior = '''{_PRIOR}'''\n", "likelihoods", _LIKELIHOODS, "cells header numbers"),
    "contingency": Reader(
        _problem("counts", "association"),
        "contingency",
        "\tBär\tandere\nsüß\t8\t4667\nsonst\t158\t14287",
        "cells header",
    ),
    "scores": Reader(
        _problem("counts", "sign-test"),
        "scores",
        "Fall\talt\tneu\nä\t0.5\t0.25\nb\t-0.5\t0.75\nc\t0.75\t0.5\nd\t0.9\t0.1",
        "cells header numbers",
    ),
    "text": Reader(_problem("text", "zipf"), "text", _PROSE, "prose"),
    "text for a model": Reader(_NGRAM, "train", _PROSE, "prose"),
    "stop words": Reader(_BAYES + f"train = '''{_LABELLED}'''\n", "stop_words", "bär\ngeht's", "prose"),
}
INPUTS = {
    "typed hmm": _problem("hmm", "viterbi", transitions=_TRANSITIONS, emissions=_EMISSIONS),
    "trained hmm": _problem("hmm", "forward-backward", train=_SLASHES),
    "crf": _problem("crf", "viterbi", weights=_CRF),
    "grammar": _problem("pcfg", "viterbi", grammar=_NLTK),
    "treebank grammar": _problem("pcfg", "viterbi", train=_TREES.replace("(X (-NONE- *))", "")),
    "ngram": _problem("ngram", "score", train="Bär geht's süß\nsüß Bär"),
    "naive bayes": _problem("naive-bayes", "classify", train=_LABELLED),
    "linear": _problem("linear", "classify", weights=_WEIGHTS),
    "bayes": _problem("distribution", "bayes", prior=_PRIOR, likelihoods=_LIKELIHOODS),
}
READERS |= {f"input of {name}": Reader(head, "input", _SENTENCE, "prose") for name, head in INPUTS.items()}

SAVED = {
    "byte-order mark": ("utf-8-sig", "\r\n"),
    "utf-16": ("utf-16", "\r\n"),
    "utf-16 unmarked": ("utf-16-le", "\n"),
    "windows": ("cp1252", "\r\n"),
    "classic mac": ("mac-roman", "\r"),
}


def _curly(text):
    text = re.sub(r'"([^"]*)"', r"“\1”", text)
    return re.sub(r"(?<![^\s(])'", "‘", text).replace("'", "’")


def _each_line(change):
    return lambda text: "\n".join(map(change, text.split("\n")))


def _semicolons(text):
    return re.sub(r"(?<=[0-9])\.(?=[0-9])", ",", text).replace("\t", ";")


def _sheet(separator):
    """As a spreadsheet saves it: every row as long as the longest, and here one longer."""

    def change(text):
        rows = [line.split("\t") for line in text.split("\n")]
        width = max(map(len, rows)) + 1
        return "\n".join(separator.join(row + [""] * (width - len(row))) for row in rows)

    return change


def _quoted_cells(line):
    return ",".join(f'"{cell}"' for cell in line.split("\t")) if line else ""


TYPED = {
    "decomposed accents": ("", lambda text: unicodedata.normalize("NFD", text)),
    "no-break spaces": ("", lambda text: text.replace(" ", "\xa0")),
    "narrow spaces": ("", lambda text: text.replace(" ", "\u202f")),
    "soft hyphens": ("", lambda text: text.replace("ä", "ä\xad").replace("ü", "\u200bü")),
    "line separators": ("", lambda text: text.replace("\n", "\u2028")),
    "word's line breaks": ("", lambda text: text.replace("\n", "\v")),
    "page breaks": ("", lambda text: text + "\n\f"),
    "curly quotes": ("", _curly),
    "no-break hyphens": ("", lambda text: text.replace("-", "\u2011")),
    "dashes": ("", lambda text: re.sub(r"-(?=[0-9>])", "–", text)),
    "minus signs": ("", lambda text: re.sub(r"-(?=[0-9>])", "−", text)),
    "spaces at the ends": ("", _each_line(lambda line: line + "  ")),
    "tabs at the ends": ("", _each_line(lambda line: line + "\t\t")),
    "indented": ("", _each_line(lambda line: "  " + line)),
    "blank lines around": ("", lambda text: f"\n \n{text}\n\n\t\n"),
    "empty rows": ("!sentences", lambda text: text.replace("\n", "\n\n")),
    "a comment": ("!prose", lambda text: "# Blatt 3, Aufgabe 2\n" + text),
    "a fence": ("!prose", lambda text: f"```\n{text}\n```"),
    "a title": ("!prose", lambda text: "Tabelle zur dritten Übung\n" + text),
    "a numbered title": ("!prose", lambda text: "Table 1: Daten\n\n" + text),
    "decimal commas": ("numbers", lambda text: re.sub(r"(?<=[0-9])\.(?=[0-9])", ",", text)),
    "semicolons": ("cells", _semicolons),
    "commas": ("cells", lambda text: text.replace("\t", ",")),
    "quoted cells": ("cells", _each_line(_quoted_cells)),
    "trailing semicolons": ("cells", lambda text: _semicolons(_sheet("\t")(text))),
    "trailing commas": ("cells", _sheet(",")),
    "rows of separators": ("cells !sentences", lambda text: _sheet(";")(text.replace("\n", "\n\n") + "\n")),
    "a title in a cell": ("cells", lambda text: _sheet(";")("Tabelle zur dritten Übung\n\n" + text)),
    "excel's hint": ("cells", lambda text: "sep=;\n" + _semicolons(text)),
}
"""With the traits that a reader must have for it, or after a ! must not."""


def applies(traits, reader):
    return all((trait.lstrip("!") in reader.traits.split()) != trait.startswith("!") for trait in traits.split())
