"""Small walls with any features at once, each made from its number alone."""

import copy
import random

from tests.walls.projects import BLOCK, GRID, MESH, PANEL, QUAKE, STRIP, WRAP, project, wall

ANCHORS = {"surface": "plain", "pullout_interaction": 0.6, "anchor_width": "0.1 m", "anchor_height": "0.1 m"}
STRAP = GRID | {"type": "polymer strap", "ultimate_strength": "40 kN", "width": "90 mm", "horizontal_spacing": "0.5 m"}
CLAY = {"thickness": "2 m", "unit_weight": "17 kN/m3", "compression_index": 0.2, "void_ratio": 0.9}
SEAT = {"width": "1 m", "offset": "0.6 m", "height": "1 m", "dead_load": "60 kN/m", "live_load": "40 kN/m"}
PASSIVE = {"code": "bs8006", "front_resistance": "passive", "front_wall_friction": "10 deg"}
MOVING = {"wall_acceleration": 0.12, "external_acceleration": 0.07, "allowed_movement": "50 mm"}
SHEAR = {"shear_intercept": "9 kN/m", "shear_angle": "30 deg"}


class Combination:
    def __init__(self, number):
        self._random = random.Random(number)
        facing = self.one_of(BLOCK, BLOCK | SHEAR, PANEL, PANEL, WRAP, {"type": "mesh"})
        stiff = GRID | {"inextensible": True, "coverage_ratio": 0.3}
        foundation = self.one_of(
            {}, {"friction_angle": "0 deg", "cohesion": "60 kPa"}, {"safe_bearing_capacity": "150 kPa"}
        )
        self.walls = self._walls()
        self.tables = {
            "product": GRID if facing is WRAP else self.one_of(GRID, GRID, stiff, STRAP, STRIP, STRIP | ANCHORS, MESH),
            "facing": facing | {"batter": self.sometimes("4 deg", "15 deg")},
            "soil": {"strata": self.one_of([], [], [CLAY]), "foundation": foundation},
            "loads": self._loads(),
            "backfill": self._slope(),
            "front": self.sometimes({"slope": "3H:1V", "bench": "1 m"}, {"slope": "20 deg", "height": "1 m"}),
            "water": self.sometimes({"depth_below_pad": "1 m"}, *[self._flood()] * 2),
            "seismic": self.sometimes(QUAKE, QUAKE, MOVING, {"zone": "III", "method": "whole block"}),
            "basis": self.sometimes({"code": "fhwa-asd"}, {"code": "fhwa-asd"}, PASSIVE),
        }

    def text(self, change=lambda tables: None):
        change(tables := copy.deepcopy(self.tables))
        return project(*self.walls, **tables)

    def one_of(self, *choices):
        return choices[int(len(choices) * self._random.random())]

    def sometimes(self, *choices):
        return self.one_of(*choices) if self._random.random() < 0.5 else None

    def footing(self):
        width = self.one_of(0.4, 1, 1, 8)
        return {"width": f"{width} m", "offset": f"{width / 2 + self.one_of(0, 0, 0.7, 1.5, 2.6, 4)} m"}

    def _walls(self):
        length = self.one_of(1.2, 2, 3, 3, 5)
        walls = [
            wall(
                height=1.6, length=length, toe_beam=self.sometimes({"dowel_spacing": "1 m", "dowel_capacity": "90 kN"})
            )
        ]
        walls[0]["layers"][-1]["length"] = self.sometimes(f"{length + 0.2} m", "2 m")
        for number in range(self.one_of(0, 0, 0, 1, 1, 2)):
            setback = self.one_of(0.05, 0.14, 0.84, 1.2, 1.2, 2, 9)
            if setback > 1:
                walls[-1] |= {
                    "backfill": self._slope(),
                    "loads": self.sometimes({"crust_thickness": "0.2 m"}, {"bridge_seat": SEAT}),
                }
            keys = {"stands_on": walls[-1]["name"], "setback": f"{setback} m", "embedment": "0.1 m"}
            foundation = {"friction_angle": "30 deg", "cohesion": "0 kPa"}
            walls.append(wall(f"Tier {number + 2}", 1.0, 3, soil={"foundation": foundation}, **keys))
        if self.one_of(True, False, False, False):
            walls.append(
                wall("Back", 1.0, 3, back_to_back_with=self.one_of(*walls)["name"], width=self.one_of("10 m", "14 m"))
            )
        return walls

    def _slope(self):
        return self.sometimes(
            {"angle": "15 deg"}, {"angle": "2H:1V", "rise": "0.8 m"}, {"angle": "20 deg", "rise": "0.2 m"}
        )

    def _flood(self):
        level = (
            self.one_of(0.8, 2.2)
            if self.walls[1:] and "stands_on" in self.walls[1] and self.walls[-1]["name"] != "Back"
            else 0.8
        )
        return {"level": f"{level} m", "level_in_front": f"{level - 0.3:.1f} m"}

    def _loads(self):
        kinds = {"live": True}, {"horizontal_load": "3 kN/m"}, {}
        strips = [{"pressure": "25 kPa"} | self.footing() | self.one_of(*kinds) for _ in range(self.one_of(0, 1, 2))]
        barrier = {"pressure": "15 kPa", "width": "1.6 m", "offset": self.one_of("0.8 m", "2.4 m"), "impact": "30 kN/m"}
        return {
            "traffic": self.one_of(None, "20 kPa", "20 kPa"),
            "traffic_offset": self.sometimes("1 m", "4 m"),
            "dead_surcharge": self.sometimes("9 kPa"),
            "crust_thickness": self.sometimes("0.4 m"),
            "strips": strips + self.one_of([], [], [barrier]),
            "pads": self.one_of([], [], [], [{"force": "50 kN", "length": "2 m"} | self.footing()]),
            "bridge_seat": self.one_of(None, None, None, SEAT),
        }

    def harsher(self):
        """Changes by name, each of which adds a load that holds nothing down, or weakens a soil."""
        live, far = {"pressure": "40 kPa", "live": True} | self.footing(), {"width": "1 m", "offset": "5.8 m"}
        strips, foundation = self.tables["loads"]["strips"], self.tables["soil"]["foundation"]
        weaker = {"cohesion": "45 kPa"} if "cohesion" in foundation else {"friction_angle": "27 deg"}
        return {
            "traffic": lambda tables: tables["loads"].update(traffic="35 kPa"),
            "live strip": lambda tables: tables["loads"].update(strips=[*strips, live]),
            "strip behind": lambda tables: tables["loads"].update(strips=[*strips, far | {"pressure": "90 kPa"}]),
            "push": lambda tables: tables["loads"].update(
                strips=[one | {"horizontal_load": "6 kN/m"} for one in strips]
            ),
            "foundation": lambda tables: tables["soil"]["foundation"].update(weaker),
            "retained fill": lambda tables: tables["soil"].update(retained={"friction_angle": "28 deg"}),
            "reinforced fill": lambda tables: tables["soil"].update(reinforced={"friction_angle": "32 deg"}),
        }
