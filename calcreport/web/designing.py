"""A design that runs behind the page, which asks for its progress and may cancel it."""

from collections.abc import Sequence
from copy import deepcopy
from threading import Thread
from typing import Any

from calcreport.design.project import design_sections
from calcreport.design.rewrite import rewritten
from calcreport.engine.errors import CalcReportError
from calcreport.project.fields import tidy
from calcreport.project.reader import Source
from calcreport.web.document import Data
from calcreport.web.folder import document


class _Cancelled(Exception):
    pass


def without_layouts(data: Data, names: Sequence[str]) -> Data:
    cleared = deepcopy(data)
    for kind in ("walls", "slopes"):
        for section in cleared[kind] if isinstance(cleared.get(kind), list) else []:
            if isinstance(section, dict) and tidy(str(section.get("name"))) in names and section.get("layers"):
                for key in ("layers", "secondary_layers", "reinforcement_length"):
                    section.pop(key, None)
    return cleared


class Designing:
    """`state` is what the page is told. A cancelled design stops when the section in hand is done."""

    def __init__(self, source: Source, had_layers: Data) -> None:
        self.state: dict[str, Any] = {"running": True, "news": "Designing"}
        self._cancelled = False
        Thread(target=self._run, args=(source, had_layers), daemon=True).start()

    def cancel(self) -> None:
        self._cancelled = True

    def _progress(self, news: str) -> None:
        if self._cancelled:
            raise _Cancelled
        self.state = {"running": True, "news": news}

    def _run(self, source: Source, before: Data) -> None:
        outcome: dict[str, Any] = {"error": "The design stopped on a fault in calcreport. Nothing was changed."}
        try:
            design = design_sections(source.project, self._progress)
            results = design.sections
            designed = document(source.path.name, rewritten(source, results, source.path))
            failed = {result.name for result in results if not result.layout}
            # A section for which nothing passes keeps the layers that it had.
            for kind in ("walls", "slopes"):
                for at, section in enumerate(before.get(kind, [])):
                    if tidy(str(section["name"])) in failed:
                        designed["data"][kind][at] = section
            outcome = {"document": designed, "designed": len(results) - len(failed), "notes": design.remarks}
        except _Cancelled:
            outcome = {"error": "Cancelled."}
        except CalcReportError as error:
            outcome = {"error": str(error)}
        finally:
            self.state = {"running": False, **outcome}
