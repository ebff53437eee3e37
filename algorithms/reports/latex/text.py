"""Any text as LaTeX that prints it, and does nothing else."""

import re
import unicodedata

_SIGNS = r"""
    −:- ·:\cdot ×:\times →:\rightarrow ←:\leftarrow ⟨:\langle ⟩:\rangle ≈:\approx ≤:\leq ≥:\geq ≠:\neq ∞:\infty
    ∪:\cup ∩:\cap ∈:\in √:\surd ∇:\nabla ⊤:\top □:\square ∗:\ast ′:{}' ″:{}'' ‴:{}''{}' ℓ:\ell ✓:\checkmark ✕:\times
    ∂:\partial ±:\pm ∅:\emptyset ∑:\Sigma ⋅:\cdot ¬:\neg ‖:\| ∼:\sim
    ⇒:\Rightarrow ↔:\leftrightarrow ▸:\triangleright ↑:\uparrow ↓:\downarrow
    ∉:\notin ⊆:\subseteq ∧:\wedge ∨:\vee ∏:\Pi ∝:\propto ∀:\forall ∃:\exists ∖:\setminus
    ↖:\nwarrow ↗:\nearrow ↘:\searrow ↙:\swarrow ●:\bullet ○:\circ ■:\blacksquare ◆:\blacklozenge ★:\bigstar
"""
_MATH = {pair[0]: pair[2:] for pair in _SIGNS.split()}
_TEXT = {
    **{sign: "\\" + sign for sign in "&%$#_{}"},
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    "\xa0": "~",
    "\u202f": r"\,",
    "␣": r"\textvisiblespace{}",
    "…": r"\dots{}",
}
_LATIN = re.compile("[ -~¡-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-ž–—‘’‚“”„‹›€•]")
_ACCENTS = {"\u0302": r"\^", "\u0304": r"\=", "\u0303": r"\~"}
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}
_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_LIGATURES = "-,"
"""TeX would join two of these in a row into another sign."""


def command(name: str, argument: str) -> str:
    return name + "{" + argument + "}"


def math_command(letter: str) -> str | None:
    """What stands for a sign or a Greek letter in math mode."""
    if letter in _GREEK:
        greek = unicodedata.name(letter).split()[-1].lower().replace("lamda", "lambda")
        return "\\" + (greek.title() if letter.isupper() else greek)
    return _MATH.get(letter)


def _letter(letter: str) -> str:
    """One character as LaTeX."""
    if letter in _TEXT:
        return _TEXT[letter]
    if sign := math_command(letter):
        return command(r"\ensuremath", sign)
    parts = unicodedata.decomposition(letter).split()
    if parts and parts[0] in _SCRIPTS:
        return command(_SCRIPTS[parts[0]], escaped(unicodedata.normalize("NFKC", letter)))
    if _LATIN.fullmatch(letter):
        return letter
    if len(parts) == 2 and not parts[0].startswith("<"):
        base, accent = (chr(int(code, 16)) for code in parts)
        if accent in _ACCENTS:
            return command(_ACCENTS[accent], _letter(base))
    return rf"\foreign{{{letter}}}{{{ord(letter):04X}}}" if letter.isprintable() else " "


def escaped(text: str) -> str:
    r"""Any text as LaTeX that prints it.

    >>> print(escaped(r"100% \input{x} δ"))
    100\% \textbackslash{}input\{x\} \ensuremath{\delta}
    """
    pieces: list[str] = []
    for letter in text:
        if letter in _ACCENTS and pieces:
            pieces[-1] = command(_ACCENTS[letter], pieces[-1])
        elif letter in _LIGATURES and pieces[-1:] == [letter]:
            pieces.append("{}" + letter)
        else:
            pieces.append(_letter(letter))
    return re.sub("  +", r"\\quad{}", "".join(pieces))
