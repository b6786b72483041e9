"""A command that is killed, or out of space, leaves whole files, no process, and a status that is not a verdict."""

import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.design.briefs import bare, brief
from tests.support import ROOT, written
from tests.walls.projects import project, wall

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc and writes to /dev/full")

SMALL = project(wall(height=1, length=3))


def started(*arguments, before="", **options):
    """`before` is Python to run first."""
    # A shell's background job ignores interrupts, and so would its children.
    heeding = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    script = f"{heeding}\n{before}\nfrom calcreport.cli.main import main\nraise SystemExit(main())"
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE, "text": True, "cwd": ROOT} | options
    return subprocess.Popen([sys.executable, "-c", script, *map(str, arguments)], start_new_session=True, **options)


def ended(process):
    # Only so that a hang fails.
    message = process.communicate(timeout=300)[1]
    assert "Traceback" not in message
    return process.returncode, message


def living_in(group):
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        try:
            state, _, its_group = path.read_text().rpartition(")")[2].split()[:3]
        except OSError:
            continue
        found += [path.parent.name] * (int(its_group) == group and state != "Z")
    return found


def left_of(group):
    """Python's resource tracker takes a moment to notice that the others have ended."""
    for _ in range(600):
        if not living_in(group):
            break
        time.sleep(0.1)
    return living_in(group)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_worker_outlives_its_command(tmp_path, number):
    cores = "import os; os.sched_getaffinity = lambda _: {0, 1, 2}"
    process = started("design", ROOT / "sample_projects/ramp/ramp.toml", "--out", tmp_path / "a.toml", before=cores)
    # The command, Python's resource tracker and two workers.
    while len(living_in(process.pid)) < 4:
        assert process.poll() is None
        time.sleep(0.02)
    if number == signal.SIGKILL:
        # Python itself complains in a worker whose parent is killed in the instant of starting it.
        time.sleep(0.3)
    # A terminal interrupts the whole group.
    (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
    status = process.wait()
    assert (left_of(process.pid), list(tmp_path.iterdir())) == ([], [])
    assert ended(process)[0] == status == (-number if number == signal.SIGKILL else 128 + number)


@pytest.mark.parametrize("module", ["numpy", "pint", "typst"])
def test_an_interrupt_within_an_import(tmp_path, module):
    hook = f"import os, sys\nsys.addaudithook(lambda e, a: e == 'import' and a[0] == {module!r} and os.kill(0, 2))"
    job = written(tmp_path / "job.toml", SMALL)
    status, message = ended(started("build", job, "--out", tmp_path, "--engine", "typst", before=hook))
    assert (status, list(tmp_path.iterdir())) == (130, [job]) and "Interrupted" in message


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_killed_while_writing_it_leaves_the_old_file_and_no_draft(tmp_path, number):
    job, old = written(tmp_path / "job.toml", SMALL), written(tmp_path / "job.json", "old")
    hook = f"import os; os.fsync = lambda _: os.kill(0, {int(number)})"
    status, _ = ended(started("build", job, "--out", tmp_path, "--formats", "json", "--overwrite", before=hook))
    assert status not in (0, 1) and old.read_text() == "old" and set(tmp_path.iterdir()) == {job, old}


def test_a_full_disk(tmp_path):
    job, old = written(tmp_path / "job.toml", SMALL), written(tmp_path / "job.json", "old")
    with Path("/dev/full").open("w") as full:
        status, message = ended(started("check", job, stdout=full))
        assert status == 74 and "No space left" in message
        assert started("check", tmp_path / "none.toml", stderr=full).wait() == 2
    command = ("build", job, "--out", tmp_path, "--formats", "json", "--overwrite")
    status, message = ended(
        started(*command, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000,) * 2))
    )
    assert status == 2 and "Nothing was changed" in message
    assert old.read_text() == "old" and set(tmp_path.iterdir()) == {job, old}


def test_a_fault_of_our_own_is_no_verdict(tmp_path):
    status, message = ended(started("init", "--out", tmp_path / "a.toml", before="import os; os.fsync = None"))
    assert status == 70 and "no verdict" in message


def test_a_workbook_that_fails_while_the_pdf_is_set_leaves_no_file(tmp_path):
    job = written(tmp_path / "job.toml", SMALL)
    before = "from calcreport.report.workbook import book\n"
    before += "def full(_): raise OSError(28, 'No space')\nbook.render_xlsx = full"
    arguments = "build", job, "--out", tmp_path, "--formats", "pdf,xlsx", "--engine", "typst"
    status, message = ended(started(*arguments, before=before))
    assert (status, list(tmp_path.iterdir())) == (2, [job]) and "No space" in message


# The worker sends half of its answer and is then killed, or the whole command is interrupted.
MIDWAY = """
import os, signal, struct, time
from multiprocessing import connection
os.sched_getaffinity = lambda _: {{0, 1}}
def half(pipe, answer):
    os.write(pipe.fileno(), struct.pack("!i", len(answer)) + answer[: len(answer) // 2])
    {trouble}
    time.sleep(600)
connection.Connection.send_bytes = half
"""


@pytest.mark.parametrize("command", ["check", "design"])
@pytest.mark.parametrize(
    ("trouble", "status", "words"),
    [("os.kill(os.getpid(), 9)", 2, "A worker process died"), ("os.kill(0, 2)", 130, "Interrupted")],
    ids=["a worker dies", "interrupted"],
)
def test_a_command_ends_whatever_its_worker_was_doing(tmp_path, command, trouble, status, words):
    walls = [(f"W{number}", 1 + number / 10) for number in range(5)]
    text = project(*(wall(*one, 3) for one in walls)) if command == "check" else brief(*(bare(*one) for one in walls))
    arguments = [written(tmp_path / "job.toml", text), *["--out", tmp_path / "a.toml"] * (command == "design")]
    # Python runs this in each process that it starts.
    written(tmp_path / "sitecustomize.py", MIDWAY.format(trouble=trouble))
    process = started(command, *arguments, env=os.environ | {"PYTHONPATH": str(tmp_path)})
    found, message = ended(process)
    assert (found, left_of(process.pid)) == (status, []) and words in message
