import gc
import os
from pathlib import Path

import pytest
from hypothesis import settings
from threadpoolctl import threadpool_limits

from algorithms.language import set_language
from algorithms.notation import set_notation

os.environ |= {"QT_QPA_PLATFORM": "offscreen", "LANGUAGE": "en"}
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # Each full collection would look through thousands of tests.
    threadpool_limits(1)  # The tests already run on every core.


@pytest.fixture(autouse=True)
def _private_home(tmp_path, monkeypatch):
    monkeypatch.setenv("TRELLISLAB_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(os, "fsync", lambda _: None)  # Waiting for the disk would take a tenth of the time.
    yield
    set_language("en")
    set_notation("course")


@pytest.fixture(scope="session")
def data():
    """The folder of real corpora, trees and grammars."""
    folder = Path(os.environ.get("TRELLISLAB_DATA", "missing")).absolute()
    if not (folder / "tagged").is_dir():
        pytest.skip("needs real data: set TRELLISLAB_DATA as docs/performance.md says")
    return folder


@pytest.fixture(scope="session")
def tagged(data):
    return data / "tagged"
