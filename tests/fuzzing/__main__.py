"""Coverage-guided fuzzing of the readers: `python -m tests.fuzzing FOLDER -max_total_time=600`.

It needs the extra `fuzz`. FOLDER keeps the inputs that reached new code, for the next run. Each distinct fault is
printed once, with the text that caused it, and the run goes on. Other options are libFuzzer's.
"""

import sys
import traceback
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["algorithms.problems", "algorithms.practice"]):
    from tests.fuzzing.targets import PIECES, TARGETS, attempt

from tests.problems.readers import READERS, TYPED, applies

NAMES = list(TARGETS)
SEEN = set()


def try_one(data):
    """The first byte picks the reader."""
    if not data:
        return
    name, text = NAMES[data[0] % len(NAMES)], data[1:].decode("utf-8", "ignore")
    try:
        attempt(name, text)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        if (fault := (type(error).__name__, place.filename, place.lineno)) not in SEEN:
            SEEN.add(fault)
            print("FAULT", name, *fault, repr(text), flush=True)


def seeds():
    """Each sample for the readers that accept it."""
    texts = ["2.5·10^-1", "\\frac{1}{4}", "25 %", "max(0.5*½, ln(2)^-1; 1e-3) = √2"]
    for reader in READERS.values():
        texts += [reader.text, f"{reader.head}{reader.key} = '''\n{reader.text}'''"]
        texts += [change(reader.text) for traits, change in list(TYPED.values())[::5] if applies(traits, reader)]
    for number, name in enumerate(NAMES):
        for text in texts[: 4 if name in ("number", "answer") else None]:
            try:
                TARGETS[name](text)
            except Exception:
                continue
            yield bytes([number]) + text.encode()


def main():
    (folder := Path(sys.argv[1]) / "inputs").mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(seeds()):
        (folder / f"seed-{number}").write_bytes(seed)
    words = ('"' + "".join(f"\\x{byte:02x}" for byte in piece.encode()) + '"\n' for piece in PIECES)
    (dictionary := folder.with_name("pieces.dict")).write_text("".join(words), encoding="ascii")
    options = [f"-dict={dictionary}", f"-artifact_prefix={folder.parent}/", "-max_len=400", "-timeout=10"]
    atheris.Setup([sys.argv[0], str(folder), *options, "-print_final_stats=1", *sys.argv[2:]], try_one)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
