import gc
import os
import shutil
from functools import lru_cache

import pytest
from hypothesis import HealthCheck, settings

from calcreport.geotech.slope_stability import critical as least
from calcreport.geotech.slope_stability.circular import circle_search
from calcreport.geotech.slope_stability.noncircular import surface_search

# Most tests change nothing that a slip search sees, so they remember far more searches than a command does.
least.search = circle_search.search = lru_cache(200)(circle_search.search.__wrapped__)
least.search_surfaces = surface_search.search_surfaces = lru_cache(2000)(surface_search.search_surfaces.__wrapped__)

# `verify` wraps its sentences to this.
os.environ.pop("COLUMNS", None)

# The cached records are millions of objects, which each full collection would walk.
gc.set_threshold(50_000, 20, 20)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        # With none on the path, Playwright's own is used: `playwright install chromium`.
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    page, errors = context.new_page(), []
    context.set_default_timeout(120_000)
    page.on("pageerror", errors.append)
    page.on("console", lambda message: "Content Security Policy" in message.text and errors.append(message.text))
    yield page
    context.close()
    assert errors == []
