"""Serving the application with the real command, and driving it."""

import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

from tests.support import ROOT

_PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
_DROP = """([name, bytes, type]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))], name, { type }));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@contextmanager
def serving(project, library):
    """Gives the address."""
    command = [sys.executable, "-m", "calcreport", "serve", project, "--port=0", "--no-browser", "--library", library]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.terminate()


@contextmanager
def visiting(page, address):
    elsewhere = []
    page.context.on("request", lambda asked: address[:-1] in asked.url or elsewhere.append(asked.url))
    page.goto(address)
    yield page
    assert [url for url in elsewhere if not url.startswith("data:")] == []


def field(page, path):
    return page.locator(f'[id="{path}"]')


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def paste(cell, text):
    cell.evaluate(_PASTE, text)


def drop(page, name, content, type=""):
    page.evaluate(_DROP, [name, content.decode("latin-1"), type])


def pick(page, name, path):
    with page.expect_file_chooser() as chooser:
        press(page, name)
    chooser.value.set_files(path)


def is_usable(page, view):
    """Nothing serious for axe-core, and nothing off the side. SCREENSHOTS names a folder for a picture of the view."""
    if folder := os.environ.get("SCREENSHOTS"):
        page.screenshot(path=Path(folder) / f"{view}.png")
    found = Axe().run(page).response["violations"]
    serious = [one for one in found if one["impact"] in ("serious", "critical")]
    assert [(one["id"], one["nodes"][0]["html"], one["nodes"][0]["failureSummary"]) for one in serious] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
