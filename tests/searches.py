"""What the tests remember of the slip searches. A remembered search can hide a fault, so a module must ask for it.

With `pytestmark = pytest.mark.remembered_searches`, a search that an earlier test made is not made again. That is
for tests that only need results: never for a test of the searches, or of two records being the same.
"""

from functools import lru_cache

from calcreport.geotech.slope_stability.circular import circle_search
from calcreport.geotech.slope_stability.noncircular import surface_search

#: By their names in `critical`, which is where the product asks for them.
REMEMBERED = {
    "search": lru_cache(200)(circle_search.search.__wrapped__),
    "search_surfaces": lru_cache(2000)(surface_search.search_surfaces.__wrapped__),
}


def forget_searches():
    """Empties the product's own caches, as they are when a command starts."""
    for search in (circle_search.search, circle_search.rough_circles, surface_search.search_surfaces):
        search.cache_clear()
