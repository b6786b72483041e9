"""Defaults: a wall inherits the project's soils, facing and loads, and a product the keys of [reinforcement]."""

from typing import Any

from calcreport.project.toml import KeyPath

WALL_DEFAULTS = ("soil", "facing", "loads")


def with_defaults(typed: dict[str, Any]) -> dict[str, Any]:
    """The file with every default copied to where it applies. What is misshapen is left for the schema."""
    merged = {key: value for key, value in typed.items() if key not in WALL_DEFAULTS}
    if isinstance(walls := typed.get("walls"), list):
        defaults = {key: typed[key] for key in WALL_DEFAULTS if key in typed}
        merged["walls"] = [_overlay(defaults, wall) for wall in walls]
    if isinstance(reinforcement := typed.get("reinforcement"), dict):
        defaults = {key: value for key, value in reinforcement.items() if key != "products"}
        if isinstance(products := reinforcement.get("products"), dict):
            merged["reinforcement"] = {"products": {name: _overlay(defaults, p) for name, p in products.items()}}
        else:
            merged["reinforcement"] = {"products": products} if "products" in reinforcement else {}
    return merged


def as_typed(path: KeyPath, typed: dict[str, Any]) -> KeyPath:
    """Where the user wrote, or should write, the key that stands at `path` after inheritance."""
    if _exists(path, typed):
        return path
    if path[0] == "walls" and len(path) > 2 and path[2] in WALL_DEFAULTS:
        inherited = path[2:]
        return inherited if _exists(inherited, typed) or not _exists(path[:-1], typed) or len(path) == 3 else path
    if path[:2] == ("reinforcement", "products") and len(path) > 3:
        default = ("reinforcement", *path[3:])
        products = typed["reinforcement"]["products"].values()
        in_no_product = not any(isinstance(product, dict) and path[3] in product for product in products)
        if _exists(default, typed) or (in_no_product and path[3] != "ultimate_strength"):
            return default
    return path


def _overlay(default: Any, override: Any) -> Any:
    if not (isinstance(default, dict) and isinstance(override, dict)):
        return override
    return default | {key: _overlay(default.get(key), value) for key, value in override.items()}


def _exists(path: KeyPath, tree: Any) -> bool:
    for step in path:
        try:
            tree = tree[step]
        except (LookupError, TypeError):
            return False
    return True
