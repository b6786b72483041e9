"""The governing section of a ramp, with one layer worked where a lone wall has several."""

import re

from calcreport.engine.checks import severity
from calcreport.record.types import Block, PartBlock, Section
from calcreport.structures.reinforced_soil.road.short_sections import printed

ONE_LAYER = (
    "The most heavily used layer is worked in full, and the tables give every layer. A report at full detail works "
    "them all."
)
_OF_A_LAYER = re.compile(r"layer\.(\d+)\.")


def with_one_layer(section: Section) -> list[Block]:
    """Its outline. Of the parts that each work one layer, only the most used stays at the usual detail."""

    def used(part: PartBlock) -> tuple[int, float]:
        checks = (section["checks"][one["id"]] for one in printed(part["blocks"]) if one["kind"] == "check")
        return max((severity(one["status"], one["utilisation"]) for one in checks if one["binding"]), default=(0, 0))

    def shortened(block: Block) -> Block:
        # The summary's own parts are short already.
        if block["kind"] != "part" or block["detail"] != "standard":
            return block
        layers = [one for one in block["blocks"] if one["kind"] == "part" and _works_a_layer(one)]
        if not layers[1:]:
            return block
        kept = max(layers, key=used)
        note: PartBlock = {
            "kind": "part",
            "title": "",
            "detail": "summary",
            "brief": True,
            "blocks": [{"kind": "text", "text": ONE_LAYER}],
        }
        blocks: list[Block] = [note]
        for one in block["blocks"]:
            is_left_out = one["kind"] == "part" and one is not kept and any(one is layer for layer in layers)
            blocks.append(one | {"detail": "full"} if is_left_out and one["kind"] == "part" else one)
        return block | {"blocks": blocks}

    return list(map(shortened, section["outline"]))


def _works_a_layer(part: PartBlock) -> bool:
    found = [_OF_A_LAYER.match(one["id"]) for one in printed([part]) if one["kind"] == "value"]
    return all(found) and len({one[1] for one in found if one}) == 1
