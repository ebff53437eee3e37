"""Reading text files however they were saved, and writing files whole or not at all."""

import codecs
import errno
import os
import re
import shutil
import stat
import unicodedata
import uuid
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from algorithms.language import mark, tr, translate
from algorithms.problems.messages import Notice, ProblemError

MAX_BYTES = 256 * 2**20
MAX_LINES = 20_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = (
    (
        rb"%PDF-[0-9]",
        mark("This is a PDF, not a text file. Copy its text into a text file, or convert it with pdftotext."),
    ),
    (
        rb"PK\x03\x04",
        mark("This is a zip archive, office document or e-book, not a text file. Unpack it, or save it as text."),
    ),
    (rb"\xd0\xcf\x11\xe0|\{\\rtf", mark("This is an office document, not a text file. Save it as plain text.")),
    (
        rb"\x1f\x8b|BZh[1-9]1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd",
        mark("This is a compressed file, not a text file. Unpack it first."),
    ),
    (rb"\x89PNG|\xff\xd8\xff|GIF8[79]a", mark("This is a picture, not a text file.")),
)
"""How such files begin, and what to say."""
_BINARY = mark("This is not a text file: it holds binary data. Save it as plain text, in UTF-8.")
_CODE_PAGES = [*(f"cp{page}" for page in (1252, 1250, 1251, 1253, 1254, 1255, 1256, 1257, 932, 949, 950)), "gb18030"]
_SAMPLE = 100_000
_WESTERN = "äöüÄÖÜßéèêëàâçîïôùûÉÀÇáíóúñÑ¿¡ãõìòåÅæÆøØœ€„“”‚‘’«»–—…·×°§µ´\xa0"
_SIGNS = re.compile(
    r"(?<![^\W\d¼½¾²³¹])[¼½¾±÷£¥¢©‰•¬](?![^\W\d¼½¾²³¹])"
    r"|(?<![^\W\d])[¼½¾](?=[a-z]\b)|(?<=[A-Za-z])½(?![^\W\d])"
    r"|(?<=[0-9A-Za-z)])²(?![^\W\d])|(?:(?<=[0-9)])[¹³ºª]|(?<=\b[A-Za-z])³|(?<=\b[cdkm]m)³)(?![^\W\d])"
)
"""Signs of arithmetic and trade that stand as such. Inside a word, their bytes are another alphabet's letters."""
_MISPLACED = re.compile(r"(?<=[a-z])(?:[ÄÖÜÉÀÇÑÅÆØ]|[§‚„¿¡](?=[a-z]))|(?<=[A-Za-z])(?<!\b[kKMT])€|€(?=[a-z])")


@dataclass(frozen=True)
class TextFile:
    text: str
    """With `\\n` line ends, whatever the file has."""
    newline: str = "\n"
    notices: tuple[Notice, ...] = ()
    stamp: int = 0
    """The `stamp_of` its bytes."""


class FileState(NamedTuple):
    """What tells, without reading a file, that it may have changed."""

    inode: int
    size: int
    modified: int


def nfc(text: str) -> str:
    """The form in which text is compared."""
    return unicodedata.normalize("NFC", text)


def with_line_ends(text: str) -> str:
    """With `\\n` for those of any system. A word processor's breaks count in a text that has no others."""
    if "\r" in text:
        text = re.sub(r"\r(?<!\r\r)\r++\n", "\n", text).replace("\r\n", "\n").replace("\r", "\n")
    for letter in "\v\u2028\u2029\x85":
        if letter in text and "\n" not in text.strip():
            return text.replace(letter, "\n")
    return text


def cause_of(error: OSError) -> str:
    causes = {
        errno.ENOSPC: tr("the disk is full"),
        errno.EACCES: tr("permission is denied"),
        errno.EROFS: tr("the disk is read-only"),
        errno.ENOENT: tr("there is no such folder"),
    }
    return causes.get(error.errno or 0) or error.strerror or str(error)


def read_text(path: Path, name: str | None = None) -> TextFile:
    """A regular file's text. `name` is what messages call it."""
    name = name or str(path)
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise ProblemError(tr("This is a folder or a device. Choose an ordinary file."), name)
        if status.st_size > MAX_BYTES:
            raise ProblemError(tr("The file is larger than the limit of {size} MB.", size=MAX_BYTES // 2**20), name)
        with path.open("rb") as file:
            data = file.read(status.st_size or 2**20)  # A system's file may claim no size and have no end.
    except (FileNotFoundError, ValueError):
        raise ProblemError(tr("There is no such file."), name) from None
    except OSError as error:
        raise ProblemError(tr("The file cannot be read: {cause}.", cause=cause_of(error)), name) from None
    return decode(data, name)


def stamp_of(data: bytes) -> int:
    """A checksum. Unlike the time of the last change, it stays when a file is saved again as it was."""
    return zlib.crc32(data)


def file_state(path: Path) -> FileState | None:
    """None if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return FileState(status.st_ino, status.st_size, status.st_mtime_ns)


def decode(data: bytes, name: str) -> TextFile:
    """By the byte-order mark, else as UTF-8, else by a guess that a notice names."""
    if known := next((message for start, message in _NOT_TEXT if re.match(start, data)), None):
        raise ProblemError(translate(known), name, 1)
    marked = next((encoding for start, encoding in _MARKS if data.startswith(start)), None)
    encoding = marked or _guess(data)
    notices: tuple[Notice, ...] = ()
    if not marked and encoding != "utf-8":
        message = tr("The file is not UTF-8 and was read as {encoding}.", encoding=encoding)
        notices = (Notice(name, 1, message),)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if b"\0" in data and not encoding.startswith(("utf-16", "utf-32")):
            raise ProblemError(translate(_BINARY), name, 1) from None
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        message = tr("This line is not valid {encoding}. Save the file again as UTF-8.", encoding=encoding)
        raise ProblemError(message, name, line) from None
    if "\0" in text:
        raise ProblemError(translate(_BINARY), name, text.count("\n", 0, text.index("\0")) + 1)
    if len(re.findall(r"[\x01-\x08\x0e-\x1a\x1c-\x1f]", text[:4096])) > 2 + len(text[:4096]) // 25:
        raise ProblemError(translate(_BINARY), name, 1)
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise ProblemError(tr("The file is past the limit of {limit:,} lines.", limit=MAX_LINES), name)
    newline = "\r\n" if "\r\n" in text else "\n"
    # Files joined with `cat` carry a byte-order mark at every seam.
    return TextFile(with_line_ends(text.replace("\ufeff", "").removesuffix("\x1a")), newline, notices, stamp_of(data))


def _guess(data: bytes) -> str:
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) // 8, 8 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        pass
    else:
        return "utf-8"
    start = max(next(re.finditer(rb"[\x80-\xff]", data)).start() - 1000, 0)
    unusual = b"\n".join(line for line in data[start : start + 100 * _SAMPLE].splitlines() if not line.isascii())[
        :_SAMPLE
    ]
    as_utf8 = unusual.decode("utf-8", "replace")
    if sum(letter > "\x7f" for letter in as_utf8) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # Mostly UTF-8, so the stray bytes are damage, to be reported with their line.
    # Statistics go wrong on a handful of accents, so text that makes sense as Western is taken as that.
    if _oddity(unusual, "mac-roman") <= 0.1 and _oddity(unusual, "mac-roman") < _oddity(unusual, "cp1252"):
        return "mac-roman"
    if _oddity(unusual, "cp1252", in_context=False) <= 0.1:
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(unusual, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _oddity(data: bytes, encoding: str, in_context: bool = True) -> float:
    """The share of its special characters that Western text would not have, or not in that place."""
    text = data.decode(encoding, "replace")
    accents = [letter for letter in text if letter > "\x7f"]
    odd = sum(letter not in _WESTERN for letter in accents) - len(_SIGNS.findall(text))
    if in_context:
        odd += len(_MISPLACED.findall(text))
    return 1 if re.search(r"[À-ÿ]{4}", text) else odd / max(len(accents), 1)


def write_atomically(path: Path, data: bytes) -> None:
    """Afterwards the file has all of the new content, or, if anything fails, all of the old."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex[:12]}.tmp")
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise ProblemError(tr("This is not a file that may be written. Choose another name."), str(path))
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise ProblemError(tr("The file cannot be written: {cause}.", cause=cause_of(error)), str(path)) from None
