import pytest

from calcreport.cli.main import main
from tests.support import calculate


@pytest.fixture
def design(tmp_path):
    def run(text, status=0, *flags):
        """The designed project, which must pass the ordinary check. `run.sections` holds that check."""
        (tmp_path / "in.toml").write_text(text, encoding="utf-8")
        assert main(["design", str(tmp_path / "in.toml"), "--out", str(tmp_path / "out.toml"), *flags]) == status
        designed = (tmp_path / "out.toml").read_text(encoding="utf-8")
        if not status:
            checked = calculate(designed)
            run.sections = checked.sections
            assert checked.status == "pass"
        return designed

    return run
