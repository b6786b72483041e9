import pytest

from tests.report.pages import ENGINES


@pytest.fixture(params=ENGINES)
def engine(request):
    return request.param
