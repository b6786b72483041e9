"""Which formulas a report has shown, so that a short section works any that its checker has not yet seen."""

import re
from collections.abc import Container, Mapping, Sequence
from functools import lru_cache
from itertools import groupby

from calcreport.record.types import Block, Tree, ValueEntry

# Their terms follow the slices and the layers, so no two sections have quite the same.
_OF_SEARCHES = ("global.", "tiers.other_case.", "batter.", "remedy.", "rules.")


#: The first step of each form.
Forms = dict[object, str]


def forms_of(values: Mapping[str, ValueEntry], among: Container[str] | None = None) -> Forms:
    forms: Forms = {}
    seen: set[tuple[str, str]] = set()
    for id, value in values.items():
        is_step = "expression" in value and not id.startswith(_OF_SEARCHES) and (among is None or id in among)
        # Most are the last layer's, to the letter.
        if is_step and (line := (_bare(value["symbol"]), value["formula"])) not in seen:
            seen.add(line)
            forms.setdefault((line[0], _form(value["expression"], values)), id)
    return forms


class Shown:
    def __init__(self) -> None:
        self._forms: set[object] = set()

    def new_steps(self, forms: Forms) -> list[str]:
        """Those whose forms are new. They then count as shown."""
        new = [id for form, id in forms.items() if form not in self._forms]
        self._forms.update(forms)
        return new


def worked(ids: Sequence[str]) -> list[Block]:
    """The blocks that work these steps, each run under the place that it is from."""
    blocks: list[Block] = []
    for place, run in groupby(ids, lambda id: id.rpartition(".")[0]):
        words = re.sub(r"\b([AB])\b", r"combination \1", re.sub(r"\.(?=\d)|_", " ", place)).replace(".", ", ")
        blocks.append({"kind": "text", "text": f"For {words}:"})
        blocks.extend({"kind": "value", "id": id} for id in run)
    return blocks


def _form(tree: Tree, values: Mapping[str, ValueEntry]) -> object:
    """The same for any layer, product or load case, and for any number of like terms."""
    if isinstance(tree, str):
        return _bare(values[tree]["symbol"])
    if not isinstance(tree, list) or tree[0] == "constant":
        return repr(tree)
    parts = [_form(branch, values) for branch in tree[1:]]
    if tree[0] in ("+", "min", "max"):
        return (tree[0], kinds) if len(kinds := frozenset(parts)) > 1 else parts[0]
    return (tree[0], *parts)


@lru_cache(maxsize=4096)
def _bare(symbol: str) -> str:
    return re.sub(r"_s?\d+$", "", symbol)
