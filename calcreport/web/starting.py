"""A new project, or a further structure in a project. Every figure in it is an example, and is marked as one."""

from itertools import count

from pydantic import BaseModel, ConfigDict, Field, JsonValue

from calcreport.engine.errors import ProjectError
from calcreport.kinds.registry import kind_keys
from calcreport.project.fields import tidy
from calcreport.report.files import harmless
from calcreport.web.document import Data, merged
from calcreport.web.editor import Editor, editor_of
from calcreport.web.work import Answer


class Wanted(BaseModel):
    """Any further keys answer the kind's own questions. With no `kind`, it is the first that calcreport has."""

    model_config = ConfigDict(extra="allow")

    kind: str = Field(default="", max_length=80)
    title: str = Field(default="", max_length=200)
    data: dict[str, JsonValue] = {}

    @property
    def editor(self) -> Editor:
        return editor_of(self.kind or kind_keys()[0])


def new_project(wanted: Wanted) -> Answer:
    title = " ".join(wanted.title.split()) or wanted.editor.kind.title
    data = {"format": 1, "project": {"title": title}} | wanted.editor.started(wanted.model_extra or {})
    return {"name": harmless(f"{title[:60]}.toml"), "base": merged("", data), "data": data, "stamp": None}


def with_a_further_structure(wanted: Wanted) -> Data:
    """A shared table that the project already has, such as its soils, is left as it is."""
    data: Data = dict(wanted.data)
    key, own = wanted.editor.kind.key, wanted.editor.started(wanted.model_extra or {})
    (row,), marks, rows, earlier = own.pop(key), own.pop("unconfirmed"), data.get(key, []), data.pop("unconfirmed", {})
    if not isinstance(rows, list) or not isinstance(earlier, dict):
        raise ProjectError(
            f"The project's {key} or its list of unconfirmed values has the wrong form. Mend that first."
        )
    added = {table: value for table, value in own.items() if table not in data}
    marks = {
        place.replace(f"{key}.0.", f"{key}.{len(rows)}.", 1): value
        for place, value in marks.items()
        if place.partition(".")[0] in (key, *added)
    }
    return data | added | {key: [*rows, row | {"name": _free_name(data, row["name"])}], "unconfirmed": earlier | marks}


def _free_name(data: Data, usual: str) -> str:
    rows = [row for table in data.values() if isinstance(table, list) for row in table if isinstance(row, dict)]
    taken = {tidy(str(row.get("name"))) for row in rows}
    return usual if usual not in taken else next(name for at in count(2) if (name := f"Section {at}") not in taken)
