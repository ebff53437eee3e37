"""From the many ways to write a number or a calculation to one plain way."""

import re
import unicodedata

_SIGNS = str.maketrans("−–—‐‑·⋅×∙∗•⁄∕÷:[]{}’", "-----******////()()'")
_APPROXIMATELY = "≈~≃≅"
_ABOUT = re.compile(r"^(?:about|approx(?:imately|\.)?|roughly|ca\.?|circa|etwa|rund|ungefähr)")
_UNIT = re.compile(
    r"(?<![^\W\d])(?:bits?|tokens?|types?|typen|words?|wörter|times|mal)(?:\s*(?:/|per|pro|je)\s*[^\W\d]+)?$"
)
_PER_CENT = re.compile(r"\s*(?:%|per ?cent|prozent)")
_LABEL = re.compile(r"(?<=[^-+*/^·(\s])\s*[(\[](?:(?:ln|log\w*):.*|[^\d\s(+*^·.,−-][^+*^·]*)[)\]]$")
_FOLDED_TERMS = re.compile(r"(?:…|\.\.\.)\s*[0-9]+ [^\W\d]+[,:] (?:[^\W\d]+ )*")
"""As in the worked line 0.5 + … 4 more, together 0.25."""
_FUNCTION_CALL = re.compile(r"(?:ln|log|exp|sqrt|max|min|erfc|√)[\w\s]*\(", re.IGNORECASE)
_MIXED_NUMBER = re.compile(r"(?<![0-9.,^/])([0-9]+) +([1-9][0-9]*)/([0-9]+)(?![0-9]|[.,][0-9])")
_GROUPED_DECIMALS = re.compile(r"[.,][0-9]{3}(?: [0-9]{3})*(?: [0-9]{1,2})?(?![0-9/]|[.,][0-9])")
_GROUP_GAP = re.compile(r"(?<=[0-9])[ '_](?=[0-9]{3}(?![0-9]))")
_THOUSANDS = {
    ",": re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9]|,[0-9])"),
    ".": re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:\.[0-9]{3})+(?![0-9]|\.[0-9])"),
}


def spellings(text: str) -> list[str]:
    """The plain texts that an answer may stand for, the likeliest first.

    >>> spellings("H ≈ 3½ Bit"), spellings("15,828")
    (['(3+1/2)'], ['15,828', '15828'])
    """
    plain = _plain(_last_side(_FOLDED_TERMS.sub("", text)))
    return list(dict.fromkeys([plain, _without_thousands(plain, ","), _without_thousands(plain, ".")]))


def without_label(text: str) -> str:
    """An answer without a remark in brackets at its end.

    >>> without_label("0.000705 (AUX)"), without_label("0.5 (1 − 0.5)")
    ('0.000705', '0.5 (1 − 0.5)')
    """
    label = _LABEL.search(text.strip())
    if label is None or _FUNCTION_CALL.search(label[0]):
        return text
    return text.strip()[: label.start()]


def _last_side(text: str) -> str:
    """What follows the last = or ≈. A ≈ in front of an operand only says that it is rounded."""
    text = re.sub(rf"(?<=[\w)%!])\s*[{_APPROXIMATELY}]", "=", text)
    text = re.sub(f"[{_APPROXIMATELY}]", "", text)
    return text.rstrip("= ").rpartition("=")[2]


def _plain(text: str) -> str:
    # These three come first, since normalising turns raised, lowered and stacked digits into ordinary ones.
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^(\g<0>)", text)
    text = re.sub("[₀-₉]+", r"_\g<0> ", text)
    text = re.sub("([0-9]*) ?([¼-¾⅐-⅞])", _vulgar_fraction, text)
    text = unicodedata.normalize("NFKC", text).lower().translate(_SIGNS).strip()
    text = _without_words(text).replace("**", "^")
    text = re.sub(r"(?<=[0-9)])\s*x\s*(?=[-0-9(])", "*", text)
    text = re.sub(r"([0-9][.,])\(([0-9]+)\)", _period, text)
    text = _MIXED_NUMBER.sub(_mixed_number, text)
    text = text.replace(")%", ")/100")
    text = _GROUPED_DECIMALS.sub(lambda decimals: decimals[0].replace(" ", ""), text)
    return _GROUP_GAP.sub("", text).strip()


def _without_words(text: str) -> str:
    text = _PER_CENT.sub("%", text)
    text = re.sub(r"[<>]\s*(?=[0-9.,]+%)", "", text)  # The screen has > 99.99 % for what is not quite all.
    return _UNIT.sub("", _ABOUT.sub("", text)).strip()


def _vulgar_fraction(match: re.Match[str]) -> str:
    whole, fraction = match.groups()
    return f"({whole}+{fraction})" if whole else f"({fraction})"


def _mixed_number(match: re.Match[str]) -> str:
    """2 11/12 is a mixed number, but 15 828/20 has a gap between its thousands."""
    whole, numerator, denominator = match.groups()
    if int(numerator) < int(denominator):
        return f"({whole}+{numerator}/{denominator})"
    return match[0]


def _period(match: re.Match[str]) -> str:
    """0.(6) is 0.666…"""
    start, period = match.groups()
    return start + (period * 12)[:12] + "..."


def _without_thousands(text: str, mark: str) -> str:
    return _THOUSANDS[mark].sub(lambda number: number[0].replace(mark, ""), text)
