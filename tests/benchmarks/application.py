"""From a keystroke to the new drawing and checks in Chromium, beside running `check` after each edit."""

import shutil
import statistics
import subprocess
import sys

from playwright.sync_api import sync_playwright

from tests.benchmarks.timing import median_of
from tests.support import SAMPLES

EDIT = """async (length) => {
  const [input, started] = [document.getElementById("walls.0.reinforcement_length"), performance.now()];
  const when = async (done) => {
    do await new Promise(requestAnimationFrame); while (!done());
    return (performance.now() - started) / 1000;
  };
  input.value = length;
  input.dispatchEvent(new Event("input"));
  return [await when(() => !outcome.className), await when(() => verdict.className === "pass")];
}"""


def main():
    project = SAMPLES / "annexure_a5_static.toml"
    command = [sys.executable, "-m", "calcreport", "serve", project, "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.goto(server.stdout.readline())
            page.wait_for_selector("#verdict.pass")
            times = [page.evaluate(EDIT, f"{7.7 + step / 10:.1f}") for step in range(9)]
        finally:
            server.terminate()
    quick, whole = map(statistics.median, zip(*times, strict=True))
    check = median_of(3, "-m", "calcreport", "check", project)[0]
    print(f"an edit shown in {quick:.2f} s, with its slip circles in {whole:.2f} s   check {check:.2f} s")


if __name__ == "__main__":
    main()
