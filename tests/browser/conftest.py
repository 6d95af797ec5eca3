"""A built site and a real browser to open it in."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from _tools.draft import build_draft


@pytest.fixture(scope="session")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    executable = next(filter(None, map(shutil.which, names)), None)
    if executable is None:
        if os.environ.get("CI"):
            pytest.fail("Chromium is not on PATH, and CI may not skip the browser tests.")
        pytest.skip("Chromium is not on PATH; install it to run the browser tests.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture(scope="session")
def site(browser, tmp_path_factory):
    """The folder named by OUSHEET_SITE, or else a site built from the stored outputs."""
    if built := os.environ.get("OUSHEET_SITE"):
        return Path(built).resolve()
    return build_draft(tmp_path_factory.mktemp("draft"))
