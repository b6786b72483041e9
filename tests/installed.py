"""What a user does after `pip install`, with the wheel and then with the sample package. `make wheel-test` runs it."""

import json
import os
import re
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

COMMAND = str(Path(sys.executable).with_name("calcreport"))
PACKAGE = Path(__file__).resolve().parents[1] / "sample_projects" / "waterfront_gravity_wall"
os.environ["CALCREPORT_KEY_PASSPHRASE"] = "only for this trial"


def run(*arguments, status=0):
    done = subprocess.run([COMMAND, *arguments], capture_output=True, text=True)
    assert done.returncode == status, f"calcreport {' '.join(arguments)}\n{done.stdout}{done.stderr}"
    return done.stdout + done.stderr


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "-q", *arguments], check=True)


def a_wall_with_both_engines():
    run("init", "--out", "wall.toml")
    for engine in ("typst", "weasyprint"):
        run("build", "wall.toml", "--out", engine, "--detail", "summary", "--engine", engine)
        assert Path(engine, "wall.pdf").read_bytes().startswith(b"%PDF")


def the_gravity_wall():
    assert "There is no starter" in run("init", "gravity_walls", "--out", "quay.toml", status=2)
    pip("install", shutil.copytree(PACKAGE, "./package"))
    run("init", "gravity_walls", "--out", "quay.toml")
    assert "PASS: 4 passed" in run("check", "quay.toml") + run("check", "package/quay.toml")
    written = run("build", "quay.toml", "--out", "out", "--formats", "pdf,html,json,xlsx,docx,dxf,drawings")
    assert len([path for path in Path("out").iterdir() if path.stat().st_size and str(path) in written]) == 7
    assert "Hydrodynamic force" in run("explain", "out/quay.pdf", "seismic.sliding")
    Path("narrow.toml").write_text(Path("quay.toml").read_text().replace("5.5 m", "3 m"))
    assert "seismic.sliding" in run("diff", "out/quay.pdf", "narrow.toml", status=1)
    run("trial-key", "--out", "key.p12")
    run("sign", "out/quay.pdf", "--role", "designer", "--key", "key.p12", "--out", "signed.pdf")
    verified = json.loads(run("verify", "signed.pdf", "--trust", "key.pem", "--json"))
    assert (verified["state"], verified["recomputed"]["holds"]) == ("verified", True)


def the_application():
    with subprocess.Popen(
        [COMMAND, "serve", "--no-browser"], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())[0]
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

            def ask(route, body=None):
                return json.load(opener.open(f"{address}/api/{route}", body and json.dumps(body).encode()))

            assert "Depth of soil in front" in json.dumps(ask("start"))
            assert ask("sample", {"name": "grade_separator"})["data"]["walls"]
            data = ask("open", {"name": "quay.toml"})["data"]
            preview = ask("preview", {"name": "quay.toml", "data": data, "searches": True})
            assert preview["status"] == "pass" and preview["figures"]
        finally:
            server.terminate()


def without_the_package():
    pip("uninstall", "-y", "waterfront-gravity-wall")
    assert '"gravity_walls" is not installed' in run("verify", "signed.pdf", "--trust", "key.pem", status=1)


if __name__ == "__main__":
    for step in (a_wall_with_both_engines, the_gravity_wall, the_application, without_the_package):
        step()
        print(f"From the wheel, {step.__name__.replace('_', ' ')}: passed", flush=True)
