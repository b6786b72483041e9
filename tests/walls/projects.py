"""Small projects put together from parts, as TOML."""

import json

SOILS = {
    "reinforced": {"friction_angle": "34 deg", "unit_weight": "19 kN/m3", "uniformity_coefficient": 7},
    "retained": {"friction_angle": "30 deg", "unit_weight": "19 kN/m3"},
    "foundation": {"friction_angle": "30 deg", "unit_weight": "19 kN/m3"},
}
BLOCK = {"type": "block", "block_height": "0.2 m", "block_width": "0.3 m", "unit_weight": "24 kN/m3"}
PANEL = {"type": "panel", "thickness": "0.16 m"}
WRAP = {"type": "wrap-around", "return_length": "1.5 m"}
GRID = {
    "type": "geogrid",
    "ultimate_strength": "120 kN/m",
    "durability_factor": 1.1,
    "installation_factor": 1.1,
    "creep_factor": 1.5,
    "sliding_interaction": 0.9,
    "pullout_interaction": 0.8,
    "scale_correction": 1,
    "connection_intercept": "40 kN/m",
    "connection_angle": "30 deg",
    "connection_strength": "70 kN/m",
}
STEEL = {"ultimate_stress": "490 MPa", "sliding_interaction": 1}
STRIP = STEEL | {
    "type": "steel strip",
    "surface": "ribbed",
    "width": "50 mm",
    "thickness": "5 mm",
    "horizontal_spacing": "0.5 m",
    "connection_strength": "55 kN",
}
MESH = STEEL | {
    "type": "welded mesh",
    "bar_diameter": "10 mm",
    "bar_spacing": "150 mm",
    "cross_bar_diameter": "8 mm",
    "cross_bar_spacing": "300 mm",
    "coverage_ratio": 0.6,
    "connection_strength": "150 kN/m",
}
QUAKE = {"wall_acceleration": 0.1}


def wall(name="Wall", height=4.0, length=5.0, levels=None, **keys):
    levels = levels or [0.2 + 0.6 * index for index in range(int((height + 0.3) / 0.6))]
    return {
        "name": name,
        "height": f"{height} m",
        "embedment": "0.6 m",
        "reinforcement_length": f"{length} m",
        "layers": [{"elevation": f"{level:.6f} m", "product": "P"} for level in levels],
    } | keys


def project(*walls, product=GRID, soil=None, **tables):
    whole = {
        "format": 1,
        "project": {"title": "Test"},
        "soil": SOILS
        | {name: SOILS.get(name, {}) | keys if isinstance(keys, dict) else keys for name, keys in (soil or {}).items()},
        "facing": BLOCK,
        "loads": {"traffic": "20 kPa"},
        "reinforcement": {"products": {"P": product}},
        "walls": list(walls) or [wall()],
    } | tables
    return "".join(f"{key} = {inline(value)}\n" for key, value in whole.items() if value is not None)


def inline(value):
    if isinstance(value, dict):
        pairs = (f"{json.dumps(key)} = {inline(item)}" for key, item in value.items() if item is not None)
        return "{ " + ", ".join(pairs) + " }"
    return f"[{', '.join(map(inline, value))}]" if isinstance(value, list) else json.dumps(value)
