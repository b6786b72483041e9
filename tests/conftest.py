import gc
import os
import shutil
from functools import cache

import pytest
from hypothesis import HealthCheck, settings

from calcreport.geotech.slope_stability import critical
from tests import support
from tests.searches import REMEMBERED, forget_searches

# `verify` wraps its sentences to this.
os.environ.pop("COLUMNS", None)

# The cached records are millions of objects, which each full collection would walk.
gc.set_threshold(50_000, 20, 20)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.addinivalue_line("markers", "remembered_searches: may use the slip searches that earlier tests made")


@pytest.fixture(autouse=True)
def searches(request):
    """See `tests/searches.py`. A test that can fake anything takes no search or record from others, and leaves none."""
    with pytest.MonkeyPatch.context() as patch:
        if "monkeypatch" in request.fixturenames:
            patch.setattr(support, "_remembered_record", cache(support._remembered_record.__wrapped__))
        elif request.node.get_closest_marker("remembered_searches"):
            for name, search in REMEMBERED.items():
                patch.setattr(critical, name, search)
        forget_searches()
        yield
        forget_searches()


@pytest.fixture
def packages(tmp_path_factory, monkeypatch):
    """Installs packages for this test alone."""
    from tests.kinds.packages import Packages

    with Packages(tmp_path_factory.mktemp("site"), monkeypatch) as site:
        yield site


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
