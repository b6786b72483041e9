"""Defaults: a wall inherits the project's soils, facing and loads, and a product the keys of [reinforcement]."""

import re
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from calcreport.project.fields import ByType, fold, tidy
from calcreport.project.toml import KeyPath
from calcreport.structures.reinforced_soil.schema.facings import FACINGS
from calcreport.structures.reinforced_soil.schema.materials import Profile
from calcreport.structures.reinforced_soil.schema.products import PRODUCTS, Polymer
from calcreport.structures.reinforced_soil.schema.stations import with_derived_sizes

WALL_DEFAULTS = ("soil", "facing", "loads", "backfill", "front", "water", "design")
AT_THE_FOOT, ON_EVERY_TIER = ("water", "front"), ("traffic", "dead_surcharge", "strips", "kerb_retains_crust", "source")
_SLOPE_DEFAULTS = ("soil", "loads", "design")
_OWN_KEYS = ("ultimate_strength", "design_strength", "width", "thickness", "bar_diameter", "cross_bar_diameter")
_SOURCED = ("soil", "reinforced", "retained", "foundation", "drainage", "improved", "facing", "loads")
# A product that gives one side of a pair does not inherit the other.
_EITHER = (
    ("creep_factor", "creep_reduction_factor"),
    ("ultimate_strength", "design_strength"),
    ("width", "coverage_ratio"),
    ("bars_per_mat", "coverage_ratio"),
    ("mat_spacing", "coverage_ratio"),
)


def with_defaults(typed: dict[str, Any]) -> dict[str, Any]:
    """The file with every default copied to where it applies. What is misshapen is left for the schema."""
    merged = {key: value for key, value in typed.items() if key not in WALL_DEFAULTS}
    if isinstance(walls := typed.get("walls"), list):
        defaults = {key: typed[key] for key in WALL_DEFAULTS if key in typed}
        under = {tidy(str(wall["stands_on"])) for wall in walls if isinstance(wall, dict) and "stands_on" in wall}
        merged["walls"] = [
            with_derived_sizes(_wall(_for_tier(_on_profile(defaults, wall, typed), wall, under), wall))
            for wall in walls
        ]
    if isinstance(slopes := typed.get("slopes"), list):
        grounds = [_on_profile(typed, slope, typed) for slope in slopes]
        merged["slopes"] = [
            _disowned(
                overlay({key: ground[key] for key in _SLOPE_DEFAULTS if key in ground}, slope),
                slope,
                {"soil": ground.get("soil"), "loads": ground.get("loads")},
            )
            for ground, slope in zip(grounds, slopes, strict=True)
        ]
    if isinstance(reinforcement := typed.get("reinforcement"), dict):
        defaults = {key: value for key, value in reinforcement.items() if key != "products"}
        if isinstance(products := reinforcement.get("products"), dict):
            merged["reinforcement"] = {
                "products": {name: _typed(PRODUCTS, defaults, p) for name, p in products.items()}
            }
        else:
            merged["reinforcement"] = {"products": products} if "products" in reinforcement else {}
    return merged


def stray_defaults(typed: dict[str, Any], merged: dict[str, Any]) -> Iterator[str]:
    """The defaults that reach no wall, slope or product: each has its own, or is of a kind that takes none."""
    sections = [*merged.get("walls", []), *merged.get("slopes", [])]
    yield from _strays({key: typed[key] for key in WALL_DEFAULTS if key in typed and key != "design"}, sections, "")
    picked = {fold(str(section.get("profile"))) for section in sections}
    yield from (f"[profiles.{name}]" for name in typed.get("profiles", ()) if fold(name) not in picked)
    if "reinforcement" in merged:
        defaults = {key: value for key, value in typed["reinforcement"].items() if key != "products"}
        yield from _strays(defaults, list(merged["reinforcement"]["products"].values()), "reinforcement.")


def _strays(defaults: dict[str, Any], heirs: list[Any], path: str) -> Iterator[str]:
    for key, default in defaults.items():
        inherited = [heir[key] for heir in heirs if isinstance(heir, dict) and key in heir]
        if isinstance(default, dict) and inherited:
            yield from _strays(default, inherited, f"{path}{key}.")
        elif default not in inherited:
            yield f"[{path}{key}]" if isinstance(default, dict) else f"{path}{key}"


def as_typed(path: KeyPath, typed: dict[str, Any]) -> KeyPath:
    """Where the user wrote, or should write, the key that stands at `path` after inheritance."""
    if _exists(path, typed):
        return path
    if path[0] in ("walls", "slopes") and len(path) > 2 and path[2] in WALL_DEFAULTS:
        inherited = path[2:]
        return inherited if _exists(inherited, typed) or not _exists(path[:-1], typed) or len(path) == 3 else path
    if path[:2] == ("reinforcement", "products") and len(path) > 3:
        default = ("reinforcement", *path[3:])
        products = typed["reinforcement"]["products"].values()
        in_no_product = not any(isinstance(product, dict) and path[3] in product for product in products)
        if _exists(default, typed) or (in_no_product and path[3] not in _OWN_KEYS):
            return default
    return path


def _on_profile(defaults: dict[str, Any], section: Any, typed: dict[str, Any]) -> dict[str, Any]:
    """With the ground of the profile that a section picks. A faulty one is left out, so that it is reported once."""
    profiles, soil = typed.get("profiles"), defaults.get("soil", {})
    if not all(isinstance(table, dict) for table in (section, profiles, soil)) or "profile" not in section:
        return defaults
    picked = [profile for name, profile in typed["profiles"].items() if fold(name) == fold(str(section["profile"]))]
    try:
        Profile.model_validate(picked[0])
    except (IndexError, ValidationError):
        return defaults
    own = {key: value for key, value in picked[0].items() if key != "source"}
    own = {key: _signed(value, picked[0]["source"]) for key, value in own.items()} if "source" in picked[0] else own
    ground = {key: value for key, value in own.items() if key != "water"}
    return defaults | {"soil": soil | ground} | {key: value for key, value in own.items() if key == "water"}


def _signed(table: Any, source: str) -> Any:
    if isinstance(table, list):
        return [_signed(row, source) for row in table]
    return {"source": source} | table if isinstance(table, dict) else table


def _for_tier(defaults: dict[str, Any], wall: Any, under: set[str]) -> dict[str, Any]:
    """The site's water, front and ground are those of the lowest tier, and its road lies on the highest."""
    if not isinstance(wall, dict):
        return defaults
    if "stands_on" in wall:
        defaults = {key: value for key, value in defaults.items() if key not in AT_THE_FOOT}
        if isinstance(soil := defaults.get("soil"), dict):
            # Strata that are only for settlement keep their ids on every tier.
            is_layered = re.search("friction_angle|undrained_strength", str(soil.get("strata")))
            deep = ("improved", "strata_from", *["strata"] * bool(is_layered))
            defaults["soil"] = {key: value for key, value in soil.items() if key not in deep}
    if tidy(str(wall.get("name"))) in under:
        defaults = {key: value for key, value in defaults.items() if key != "backfill"}
        if isinstance(loads := defaults.get("loads"), dict):
            # A crust of no thickness is harmless, and keeps its id.
            on_top = {key for key in loads if key not in ON_EVERY_TIER and re.search("[1-9]", str(loads[key]))}
            defaults["loads"] = {key: value for key, value in loads.items() if key not in on_top}
    return defaults


def _wall(defaults: dict[str, Any], own: Any) -> Any:
    wall = overlay(defaults, own)
    if isinstance(own, dict) and "facing" in own:
        wall["facing"] = _typed(FACINGS, defaults.get("facing"), own["facing"])
    # A water table and a flood are alternatives, so a wall's own water replaces the project's.
    if isinstance(own, dict) and "water" in own:
        wall["water"] = own["water"]
    return _disowned(wall, own, defaults)


def _disowned(merged: Any, own: Any, defaults: Any, is_sourced: bool = False) -> Any:
    """A table that a section changes no longer has the project's `source`."""
    if not all(isinstance(table, dict) for table in (merged, own, defaults)) or "source" in own:
        return merged
    is_sourced = is_sourced or "source" in defaults
    changed = is_sourced and any(key not in _SOURCED for key in own)
    inner = {key: _disowned(merged[key], own[key], defaults.get(key), is_sourced) for key in _SOURCED if key in own}
    return merged | inner | ({"source": ""} if changed else {})


def _typed(kinds: ByType, defaults: Any, own: Any) -> Any:
    """As `overlay`, less the defaults that are meant for another type."""
    merged = overlay(defaults, own)
    model = kinds.model_for(merged)
    if model is None:
        return merged
    foreign = {other for pair in _EITHER for given, other in (pair, pair[::-1]) if given in own}
    if kinds.model_for(defaults) is not model:
        foreign |= {key for _, other in kinds.models for key in other.model_fields} - model.model_fields.keys()
        # Beside steel strips, a default width is theirs.
        strength = str(merged.get("ultimate_strength", merged.get("design_strength")))
        foreign |= {"width"} if model is Polymer and "/" in strength else set()
    return {key: value for key, value in merged.items() if key in own or key not in foreign}


def overlay(default: Any, override: Any) -> Any:
    if not (isinstance(default, dict) and isinstance(override, dict)):
        return override
    return default | {key: overlay(default.get(key), value) for key, value in override.items()}


def _exists(path: KeyPath, tree: Any) -> bool:
    for step in path:
        try:
            tree = tree[step]
        except (LookupError, TypeError):
            return False
    return True
