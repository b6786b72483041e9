import subprocess
import sys

import pytest

# One path costs 1 and supplies none of the demand; the other costs 2 and supplies twice it. Half of each costs 1.5.
AFTER_ANOTHER_PROGRAM = """
from types import SimpleNamespace
import highspy, numpy as np
from calcreport.structures.reinforced_soil.design.search.lagrangian import _best_blend
other = highspy.Highs()
other.setOptionValue("output_flag", False), other.setOptionValue("threads", 2), other.addVar(0, 1), other.run()
choices = SimpleNamespace(cost_of=lambda path: path, greatest_cost=2)
matrix = SimpleNamespace(surplus=lambda path: np.array([2.0 * path - 3]), minimum=[1])
cost, prices = _best_blend(choices, matrix, [1, 2])
print(cost, *prices)
"""


def test_the_cheapest_blend_is_found_after_another_program_has_used_the_solver():
    printed = subprocess.run([sys.executable, "-c", AFTER_ANOTHER_PROGRAM], capture_output=True, text=True, check=True)
    assert list(map(float, printed.stdout.split())) == pytest.approx([1.5, 0.5])
