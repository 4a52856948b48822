import os
from pathlib import Path

import pytest

pytest.importorskip("mkdocs", reason="the extra `docs` is not installed")

from _build import ROOT, cache
from browsing import chromium, find_chromium


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "FOLDER", tmp_path / "cache")


@pytest.fixture(scope="session")
def site():
    """The built site. A folder that is named must exist."""
    named = os.environ.get("FAIRMMS_SITE")
    folder = Path(named).resolve() if named else ROOT / "site"
    if not named and not folder.exists():
        pytest.skip("there is no built site; run `mkdocs build`, or set FAIRMMS_SITE")
    assert (folder / "index.html").exists(), f"{folder} holds no site"
    return folder


@pytest.fixture(scope="module")
def browser(site):
    pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    if find_chromium() is None:
        pytest.skip("Chromium is not installed")
    with chromium() as launched:
        yield launched
