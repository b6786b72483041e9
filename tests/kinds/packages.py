"""Packages laid out as pip would install them, in a folder that only one test sees. `make wheel-test` uses pip."""

import importlib
import os
import shutil
import sys
import tomllib

from calcreport.kinds import corrections, registry
from tests.support import SAMPLES

GRAVITY_WALL = SAMPLES / "waterfront_gravity_wall"


class Packages:
    def __init__(self, folder, monkeypatch):
        self.folder, self._modules = folder, {}
        monkeypatch.syspath_prepend(folder)
        monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
        # A module that is written again within a second must not be read from its old bytecode.
        monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for name in list(self._modules):
            self.uninstall(name)

    def install(self, name, version, points, files):
        """`files` are texts by their paths, and `points` the entry points by their names."""
        self.uninstall(name)
        info = f"{name.replace('-', '_')}-{version}.dist-info"
        listed = "".join(f"{key} = {value}\n" for key, value in points.items())
        files = files | {
            f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n",
            f"{info}/entry_points.txt": f"[{registry.GROUP}]\n{listed}",
        }
        for path, text in files.items():
            (self.folder / path).parent.mkdir(exist_ok=True)
            (self.folder / path).write_text(text, encoding="utf-8")
        self._modules[name] = {path.split("/")[0] for path in files}
        self._forget()

    def uninstall(self, name):
        for top in self._modules.pop(name, ()):
            path = self.folder / top
            shutil.rmtree(path) if path.is_dir() else path.unlink()
            sys.modules.pop(path.stem, None)
        self._forget()

    def install_the_gravity_wall(self, version=None, edit=lambda text: text, corrections=None):
        project = tomllib.loads((GRAVITY_WALL / "pyproject.toml").read_text(encoding="utf-8"))["project"]
        source = GRAVITY_WALL / "waterfront_gravity_wall"
        files = {
            f"{source.name}/__init__.py": edit((source / "__init__.py").read_text(encoding="utf-8")),
            f"{source.name}/corrections.toml": corrections or (source / "corrections.toml").read_text(encoding="utf-8"),
        }
        self.install(project["name"], version or project["version"], project["entry-points"][registry.GROUP], files)

    def _forget(self):
        importlib.invalidate_caches()
        # The list of a folder's packages is remembered by the folder's time.
        os.utime(self.folder, ns=(0, self.folder.stat().st_mtime_ns + 1_000_000))
        for remembered in (registry._offers, registry.installed, corrections._read):
            remembered.cache_clear()
