"""Prints the package's requirements; with "lowest", each pinned to its lower bound."""

import sys
import tomllib
from pathlib import Path

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    print("\n".join(project["dependencies"]).replace(">=", "==" if "lowest" in sys.argv else ">="))
