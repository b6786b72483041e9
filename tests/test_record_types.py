"""A misspelt key of the record is caught before any report is built."""

import ast
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from calcreport.record import types

PACKAGE = Path(types.__file__).parents[1]
UNTYPED = re.compile(r"Any|(dict|Mapping|MutableMapping)\[str, (Any|object)\]")
#: Aliases for a project file's data, or for what the browser is sent.
NOT_THE_RECORD = {
    "web/document.py",
    "web/fields.py",
    "web/work.py",
    "structures/reinforced_soil/assembly/bases.py",
    "structures/reinforced_soil/ramp/plan.py",
    "structures/reinforced_soil/ramp/closing_inputs.py",
}

READER = """from schema import Record, Section

def read(record: Record, section: Section) -> None:
    check = section["checks"]["bearing"]
    print(check["binding"], check["left"]["printed"], record["project"]["title"])
    print(check["bindng"])  # refused
    print(check["safety"]["requierd"])  # refused
    print(record["project"]["titel"])  # refused
    print(section["unsolved"]["q"]["value"])  # refused
    check["status"] = "passed"  # refused
    for block in section["outline"]:
        print(block["caption"])  # refused
        if block["kind"] == "table":
            print(block["caption"], block["rows"][0][0]["text"])
        elif block["kind"] == "drawing":
            print([shape["offset"] for shape in block["shapes"] if shape["shape"] == "dimension"])
            print([shape["offset"] for shape in block["shapes"] if shape["shape"] == "line"])  # refused
"""


@cache
def modules():
    paths = sorted(PACKAGE.rglob("*.py"))
    return {path.relative_to(PACKAGE).as_posix(): ast.parse(path.read_bytes()) for path in paths}


def test_mypy_refuses_a_misspelt_key_and_a_key_of_another_kind(tmp_path):
    # A copy stands alone, so that mypy need not read the whole package.
    shutil.copy(types.__file__, tmp_path / "schema.py")
    (tmp_path / "reader.py").write_text(READER)
    flags = ["--strict", "--no-site-packages", "--follow-imports=silent"]
    said = subprocess.run(
        [sys.executable, "-m", "mypy", *flags, "reader.py"], cwd=tmp_path, capture_output=True, text=True
    ).stdout
    refused = {int(line) for line in re.findall(r"reader\.py:(\d+): error", said)}
    assert refused == {number for number, line in enumerate(READER.splitlines(), 1) if line.endswith("# refused")}
    assert 'has no key "bindng"' in said


def test_no_module_has_an_untyped_alias_of_its_own():
    aliased = {
        name
        for name, module in modules().items()
        for node in module.body
        if isinstance(node, ast.Assign | ast.AnnAssign) and node.value and UNTYPED.fullmatch(ast.unparse(node.value))
    }
    assert aliased - NOT_THE_RECORD == set()


def key_sought(node):
    """The constant in `x.get("key")` or `"key" in x`."""
    match node:
        case ast.Call(func=ast.Attribute(attr="get"), args=[ast.Constant(value=str()) as key, *_]):
            return key
        case ast.Compare(left=ast.Constant(value=str()) as key, ops=[ast.In() | ast.NotIn()]):
            return key
    return None


def unknown_keys(sources):
    """Those that are sought in a module which uses the schema, and that nothing declares or writes."""
    sought, known = [], set()
    for name, module in sources.items():
        nodes = list(ast.walk(module))
        keys = set(filter(None, map(key_sought, nodes)))
        known |= {node.value for node in nodes if isinstance(node, ast.Constant) and node not in keys}
        fields = (field for node in nodes if isinstance(node, ast.ClassDef) for field in node.body)
        known |= {ast.unparse(field.target) for field in fields if isinstance(field, ast.AnnAssign)}
        if any(isinstance(node, ast.ImportFrom) and node.module == types.__name__ for node in nodes):
            sought += [(name, key.value) for key in keys if key.value.isidentifier()]
    return sorted((name, key) for name, key in sought if key not in known)


def test_a_key_that_is_only_sought_is_spelt_right():
    """mypy lets any key pass in `.get` and `in`."""
    slips = f"from {types.__name__} import Entry\ncheck.get('bindng'), 'safty' in check, check.get('binding')"
    found = unknown_keys(modules() | {"slips.py": ast.parse(slips)})
    assert found == [("slips.py", "bindng"), ("slips.py", "safty")]


def test_the_schema_is_imported_without_pydantic_or_numpy():
    code = f"import sys, {types.__name__}; print([name for name in ('pydantic', 'numpy') if name in sys.modules])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
