"""The form of a project file, with the tables of every kind of structure that is installed."""

from calcreport.project.common import CommonTables
from calcreport.web.editor import Editor, editors
from calcreport.web.fields import Describer, Node

_COMMON = ("project", "office")


def project_form() -> Node:
    """The page shows the tabs of only those `families` that a project has. `broken` kinds cannot be used."""
    common, (usable, broken) = Describer().fields(CommonTables), editors()
    form: Node = {"kind": "table", "fields": {key: common[key] for key in _COMMON}}
    for editor in usable:
        own = editor.form()
        form |= own | {"fields": form["fields"] | own["fields"]}
    return form | {
        "common": {"tables": _COMMON, "lists": [], "tabs": [("Project", _COMMON)]},
        "families": list(map(_described, usable)),
        "broken": list(broken.items()),
    }


def _described(editor: Editor) -> Node:
    return {
        "key": editor.kind.key,
        "title": editor.kind.title,
        "tables": editor.family.tables,
        "lists": editor.lists,
        "tabs": list(editor.tabs.items()),
        "questions": editor.questions(),
        "script": editor.script and f"/static/{editor.script.name}",
    }
