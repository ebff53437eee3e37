"""Bring every catalogue up to date with the texts in the source, and start one for each new language that is named.

python assets/translations/update.py
python assets/translations/update.py fr
"""

import argparse
import ast
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

from babel.messages import Catalog, Message
from babel.messages.extract import extract_from_file
from babel.messages.pofile import PoFileError, read_po, write_po

ROOT = Path(__file__).resolve().parents[2]
if __name__ == "__main__":
    sys.path.insert(0, str(ROOT))

from algorithms.language import LANGUAGES  # noqa: E402
from algorithms.language.catalogues import ENGLISH, babel_name, path_of, split_remark  # noqa: E402

KEYWORDS = {"tr": (1,), "mark": (1,), "trn": (1, 2), "mark_plural": (1, 2)}
"""The functions that take texts, and which of their arguments these are."""

Text = str | tuple[str, ...]
"""An English text, or its singular and its plural."""
_Call = tuple[int, str, tuple[str | None, ...], list[str]]
"""What Babel wants to know of a call: its line, its function, its literal arguments and any comments."""


def source_files() -> list[Path]:
    return [ROOT / "main.py", *sorted(ROOT.glob("algorithms/**/*.py")), *sorted(ROOT.glob("gui/**/*.py"))]


def _find_calls(file: BinaryIO, *_: object, **_options: object) -> Iterator[_Call]:
    """An extraction method for Babel. Its own method for Python does not look into f-strings before Python 3.12."""
    calls = [node for node in ast.walk(ast.parse(file.read())) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda node: (node.lineno, node.col_offset)):
        if isinstance(call.func, ast.Name) and call.func.id in KEYWORDS:
            literals = tuple(argument.value if isinstance(argument, ast.Constant) else None for argument in call.args)
            yield call.lineno, call.func.id, literals, []


def extracted_texts() -> list[Text]:
    """Each text in the source once, in the order of the files."""
    calls = (call for path in source_files() for call in extract_from_file(_find_calls, path, KEYWORDS))
    return list(dict.fromkeys(text for _, text, _, _ in calls))


def _messages(texts: Sequence[Text]) -> Iterator[Message]:
    """Gettext tells entries apart by their singular, so where two share one, the plural becomes the context."""
    uses = Counter(text if isinstance(text, str) else text[0] for text in texts)
    for text in texts:
        if isinstance(text, str):
            shown, remark = split_remark(text)
            yield Message(shown, context=remark or None)
        else:
            singular, plural = text
            shown, remark = split_remark(singular)
            yield Message((shown, plural), context=plural if uses[singular] > 1 else remark or None)


def _template(texts: Sequence[Text], catalogue: Catalog) -> Catalog:
    """The texts that a catalogue should have. Those that it has keep their order, so that moving code moves none."""
    places = {(message.id, message.context): place for place, message in enumerate(catalogue)}
    template = Catalog()
    for message in sorted(_messages(texts), key=lambda new: places.get((new.id, new.context), len(places))):
        template[message.id] = message
    return template


def read_catalogue(code: str) -> Catalog:
    """The catalogue of a language, or an empty one with Babel's name and plural rule for it."""
    if not path_of(code).exists():
        name = babel_name(code)
        return Catalog(
            code,
            header_comment=f"# Trellis Lab: {name}. README.md says how to translate.",
            project="Trellis Lab",
            msgid_bugs_address=" ",
            last_translator=" ",
            language_team=name,
            fuzzy=False,
        )
    with path_of(code).open("rb") as file:
        return read_po(file, locale=code, abort_invalid=True)


def write_catalogue(code: str, catalogue: Catalog) -> None:
    for message in catalogue:
        message.flags.discard("python-format")  # Babel takes the "% o" of "95 % of" for a placeholder.
    content = BytesIO()
    write_po(content, catalogue, width=None, no_location=True, ignore_obsolete=True)
    path_of(code).write_bytes(content.getvalue().rstrip() + b"\n")


def is_translated(message: Message) -> bool:
    forms = [message.string] if isinstance(message.string, str) else message.string
    return bool(forms) and all(forms) and not message.fuzzy


def update(code: str, texts: Sequence[Text]) -> None:
    """Add the new texts to a catalogue and remove the unused ones. A changed text keeps its translation, as fuzzy."""
    catalogue = read_catalogue(code)
    catalogue.update(_template(texts, catalogue), update_creation_date=False)
    write_catalogue(code, catalogue)
    translated = sum(is_translated(message) for message in catalogue if message.id)
    print(f"{path_of(code).name}: {translated} of {len(catalogue)} texts are translated.")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("codes", metavar="CODE", nargs="*", help="a new language, such as fr or pt_BR")
    new_codes = parser.parse_args(arguments).codes
    texts = extracted_texts()
    for code in dict.fromkeys([*LANGUAGES, *new_codes]):
        if code == ENGLISH:
            continue
        try:
            update(code, texts)
        except (PoFileError, ValueError) as error:
            sys.exit(f"{path_of(code).name}: {error}")


if __name__ == "__main__":
    main()
