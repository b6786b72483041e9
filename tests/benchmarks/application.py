"""From a keystroke to the new drawing and checks in Chromium, beside running `check` after each edit."""

import shutil
import statistics
import tempfile
import tomllib
from pathlib import Path

from playwright.sync_api import sync_playwright

from calcreport.web.document import plain_text
from tests.benchmarks.timing import median_of
from tests.support import SAMPLES, static, written
from tests.web.browsing import serving

EDIT = """async (length) => {
  const [input, started] = [document.getElementById("walls.0.reinforcement_length"), performance.now()];
  const when = async (done) => {
    do await new Promise(requestAnimationFrame); while (!done());
    return (performance.now() - started) / 1000;
  };
  input.value = length;
  input.dispatchEvent(new Event("input"));
  return [await when(() => !outcome.className), await when(() => checks.querySelector(".check[data-id^=global]"))];
}"""


def edit_times(browser, project):
    """Medians, to the drawing and checks, and then to the section's slip surfaces."""
    with serving(project, project.with_name("products.toml")) as address:
        page = browser.new_page()
        page.goto(address)
        page.wait_for_selector(".check[data-id^=global]", timeout=120_000)
        times = [page.evaluate(EDIT, f"{7.7 + step / 10:.1f}") for step in range(9)]
    return map(statistics.median, zip(*times, strict=True))


def main():
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        data = tomllib.loads(static())
        (wall,) = data["walls"]
        for count in (1, 120):
            data["walls"] = [wall | {"name": f"S{at}", "height": f"{10150 + at} mm"} for at in range(count)]
            quick, whole = edit_times(browser, written(Path(name) / "wall.toml", plain_text(data)))
            print(f"{count} sections: an edit shown in {quick:.2f} s, with its slip surfaces in {whole:.2f} s")
    print(f"check {median_of(3, '-m', 'calcreport', 'check', SAMPLES / 'annexure_a5_static.toml')[0]:.2f} s")


if __name__ == "__main__":
    main()
