"""A report with a part in N and mm, choices and look-ups is signed and verified like any other."""

import pytest

from tests.engine.concrete import slab
from tests.report.pages import ENGINES
from tests.support import rendered, written


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("d", ["135 mm", "70 mm"])
def test_it_is_verified(tmp_path, sign, verify, engine, d):
    path = written(tmp_path / "slab.pdf", rendered(slab(d).record(), "pdf", engine=engine))
    assert sign(path, "designer", "--allow-failed") == 0
    result = verify(path)
    assert (result["state"], result["expressions"]["holds"], result["pages"]["holds"]) == ("verified", True, True)
