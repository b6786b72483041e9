"""A check calculation of a block-faced geogrid wall to IRC:SP:102-2014.

This is a second, model-written derivation from the source text (clauses 5.1 to 5.3, Annexures A2, A3 and
A5) and the project's stated readings of it. It shares no code with the product, so agreement guards against
slips in coding, though not against a reading that both follow.

It covers level fill and a batter under 10°, without wedge stability. Floats are in kN, m, kPa and degrees.
"""

import math
from itertools import pairwise

# Factors on dead load, lateral pressure and traffic over the block. Traffic behind the block always has
# the lateral factor, so it needs no column.
FACTORS = {"A": (1.5, 1.5, 1.5), "B": (1.0, 1.5, 0.0), "seismic": (1.0, 1.0, 1.0)}
SEISMIC_FS = 0.75 * 1.5
ZONE_FACTOR = {"II": 0.10, "III": 0.16, "IV": 0.24, "V": 0.36}
# The period at which the plateau of 2.5 ends, and the numerator of the falling branch.
SPECTRUM = {"hard": (0.40, 1.00), "medium": (0.55, 1.36), "soft": (0.67, 1.67)}


def number(table, key, default=None):
    quantity = table[key] if default is None else table.get(key, default)
    return float(str(quantity).split()[0])


def tan(degrees):
    return math.tan(math.radians(degrees))


def utilisation(factor, demand, capacity):
    if demand is None or capacity is None or capacity <= 0:
        return None
    return factor * demand / capacity


def wall_acceleration(seismic):
    if "wall_acceleration" in seismic:
        return number(seismic, "wall_acceleration")
    if "ground_acceleration" in seismic:
        A = number(seismic, "ground_acceleration")
    else:
        # A term that is not given counts as 1, so that a zone alone gives Z/2.
        A = ZONE_FACTOR[seismic["zone"]] / 2
        A *= number(seismic, "importance_factor", 1) / number(seismic, "response_reduction", 1)
        if "period" in seismic:
            period = number(seismic, "period")
            corner, numerator = SPECTRUM[seismic.get("soil_type", "medium")]
            A *= 2.5 if period <= corner else numerator / period
        A = max(A, ZONE_FACTOR[seismic["zone"]] / 2 * number(seismic, "importance_factor", 1))
    return max(1.45 - A, 1) * A


def share(E, elevations, top):
    """The height of wall that the layer at E carries."""
    edges = [0.0, *((low + high) / 2 for low, high in pairwise(elevations)), top]
    i = elevations.index(E)
    return edges[i + 1] - edges[i]


class Wall:
    def __init__(self, project):
        wall, soil, loads = project["walls"][0], project["soil"], project.get("loads", {})
        self.phi1, self.phi2, self.phi3 = (
            number(soil[name], "friction_angle") for name in ("reinforced", "retained", "foundation")
        )
        self.gamma1, self.gamma2, self.gamma3 = (
            number(soil[name], "unit_weight") for name in ("reinforced", "retained", "foundation")
        )
        self.c = number(soil["foundation"], "cohesion", 0)
        self.K_a1, self.K_a2 = tan(45 - self.phi1 / 2) ** 2, tan(45 - self.phi2 / 2) ** 2
        self.N_q = math.exp(math.pi * tan(self.phi3)) * tan(45 + self.phi3 / 2) ** 2
        self.N_c = (self.N_q - 1) / tan(self.phi3) if self.phi3 else math.pi + 2  # the limit at φ = 0
        self.N_gamma = 2 * (self.N_q + 1) * tan(self.phi3)

        self.facing, self.facing_height = project["facing"], number(wall, "height")
        self.H = self.facing_height + number(loads, "crust_thickness", 0)
        self.L, self.D_m = number(wall, "reinforcement_length"), number(wall, "embedment")
        self.q_l, self.q_d = number(loads, "traffic", 0), number(loads, "dead_surcharge", 0)
        self.strips = []
        for strip in loads.get("strips", []):
            b, d = number(strip, "width"), number(strip, "offset")
            self.strips.append((number(strip, "pressure") * b, number(strip, "horizontal_load", 0), b, d))

        self.cases = ["A", "B", "seismic"] if "seismic" in project else ["A", "B"]
        self.A_m = wall_acceleration(project["seismic"]) if "seismic" in project else 0.0
        self.W_A = self.gamma1 * self.H**2 * tan(45 - self.phi1 / 2) / 2

        def layers(key):
            defaults = project["reinforcement"]
            rows = sorted(wall.get(key, []), key=lambda row: number(row, "elevation"))
            return {number(row, "elevation"): defaults | defaults["products"][row["product"]] for row in rows}

        self.primary, self.secondary = layers("layers"), layers("secondary_layers")

    def block(self, h, case):
        """Forces on the top h of the block, and the vertical load that may count against sliding."""
        dead, lateral, traffic = FACTORS[case]
        L = self.L
        V_1, V_d, V_3 = dead * self.gamma1 * h * L, dead * self.q_d * L, traffic * self.q_l * L
        V_2 = dead * sum(S_L for S_L, _, _, _ in self.strips)
        P_1 = lateral * self.K_a2 * self.gamma2 * h**2 / 2
        P_2 = lateral * self.K_a2 * (self.q_l + self.q_d) * h
        shear = lateral * sum(F_L for _, F_L, _, _ in self.strips)
        R_v, R_h = V_1 + V_2 + V_3 + V_d, P_1 + P_2 + shear
        M_o = P_1 * h / 3 + P_2 * h / 2 + shear * h
        M_R = (V_1 + V_d + V_3) * L / 2 + dead * sum(S_L * d for S_L, _, _, d in self.strips)
        v = {"V_1": V_1, "V_2": V_2, "V_3": V_3, "V_d": V_d, "P_1": P_1, "P_2": P_2, "R_v": R_v}
        if case == "seismic":
            v["P_IR"] = self.A_m * self.gamma1 * h**2 / 2
            v["P_AE"] = 0.375 * self.A_m * self.gamma2 * h**2
            R_h += v["P_IR"] + v["P_AE"] / 2
            M_o += v["P_IR"] * h / 2 + v["P_AE"] / 2 * 0.6 * h
        e = L / 2 - (M_R - M_o) / R_v
        # In an earthquake traffic helps to place the resultant, but is not relied on to resist.
        unreliable = V_3 if case == "seismic" else 0.0
        return v | {"R_h": R_h, "M_o": M_o, "M_R": M_R - unreliable * L / 2, "e": e}, R_v - unreliable

    def external(self, case):
        seismic = case == "seismic"
        v, weight = self.block(self.H, case)
        c = self.c if seismic or self.phi3 == 0 else self.c / 1.6
        v["R_s"] = min(weight * tan(self.phi1), weight * tan(self.phi3) + c * self.L)
        width, overburden = self.L - 2 * abs(v["e"]), self.gamma3 * self.D_m
        if width > 0:
            v["q_r"] = v["R_v"] / width
            v["q_ult"] = c * self.N_c + overburden * self.N_q + self.gamma3 * width * self.N_gamma / 2
            if not seismic:
                v["q_a"] = v["q_ult"] / 1.4 + overburden
        factor = SEISMIC_FS if seismic else 1.2
        bearing_factor, bearing_limit = (0.75 * 2.5, "q_ult") if seismic else (1.0, "q_a")
        return v, {
            "sliding": utilisation(factor, v["R_h"], v["R_s"]),
            "overturning": utilisation(factor, v["M_o"], v["M_R"]),
            "bearing": utilisation(bearing_factor, v.get("q_r"), v.get(bearing_limit)),
            "eccentricity": abs(v["e"]) / (self.L / (3 if seismic else 6)),
        }

    def anchorage(self, E):
        batter = number(self.facing, "batter", 0)
        return max(0.0, self.L - E / tan(45 + self.phi1 / 2) + E * tan(batter))

    def connection(self, E, grid):
        W_w = (self.facing_height - E) * number(self.facing, "unit_weight")
        W_w *= number(self.facing, "block_width")
        strength = number(grid, "connection_intercept") + W_w * tan(number(grid, "connection_angle"))
        has_slab = any(d - b / 2 < 0.1 for _, _, b, d in self.strips)
        S_vc = share(E, sorted(self.primary | self.secondary), self.facing_height if has_slab else self.H)
        return {"S_vc": S_vc, "W_w": W_w, "T_conn": number(grid, "coverage_ratio", 1) * strength}

    def strip_stresses(self, E):
        """Unfactored vertical stress from the strips at a layer, and the mean horizontal one over its band (Eqn 1)."""
        h, levels = self.H - E, list(self.primary)
        top = self.H - sum(share(level, levels, self.H) for level in levels if level <= E)
        S_v = share(E, levels, self.H)
        vertical = horizontal = 0.0
        for S_L, F_L, b, d in self.strips:
            vertical += S_L / (h + b if h <= 2 * d - b else (h + b) / 2 + d)
            Q = tan(45 - self.phi1 / 2) / (d + b / 2)
            # A trapezium under 2·F·Q·(1 − z·Q), which ends at 1/Q.
            start, end = min(top, 1 / Q), 1 / Q if E == levels[0] else min(top + S_v, 1 / Q)
            horizontal += 2 * F_L * Q * (1 - Q * (start + end) / 2) * (end - start) / S_v
        return vertical, horizontal

    def layer(self, E, grid, case):
        """Values common to all cases, this case's values, and its utilisations."""
        h, S_v, L_e = self.H - E, share(E, list(self.primary), self.H), self.anchorage(E)
        R_c, creep = number(grid, "coverage_ratio", 1), number(grid, "creep_factor")
        damage = number(grid, "durability_factor") * number(grid, "installation_factor")
        T_D = R_c * number(grid, "ultimate_strength") / (damage * creep)
        mu = number(grid, "pullout_interaction") * number(grid, "scale_correction", 1) * tan(self.phi1)
        grip = 2 * R_c * mu * L_e * (self.gamma1 * h + self.q_d)
        common = {"h": h, "S_v": S_v, "L_e": L_e, "T_D": T_D} | self.connection(E, grid)

        dead = FACTORS[case][0]
        v, weight = self.block(h, case)
        v["R_s"] = weight * number(grid, "sliding_interaction") * tan(self.phi1)
        spread, shear = self.strip_stresses(E)
        if case == "seismic":
            sliding = rupture = pullout = SEISMIC_FS
            v["P_r"] = grip = 0.8 * grip
            v["T_max"] = S_v * (self.K_a1 * (self.gamma1 * h + self.q_d + self.q_l + spread) + shear)
            anchored = sum(map(self.anchorage, self.primary))
            if anchored > 0:
                v["T_md"] = self.A_m * self.W_A * L_e / anchored
                v["T"] = v["T_max"] + v["T_md"]
                # The dynamic part is too brief to creep.
                v["T_req"] = SEISMIC_FS * damage * (v["T_max"] * creep + v["T_md"]) / R_c
        else:
            sliding, rupture, pullout = 1.3, 1.1, 1.3 * 1.1
            grip *= dead
            v["T_s"], v["T_f"] = dead * self.K_a1 * S_v * spread, dead * S_v * shear
            width = self.L - 2 * max(0.0, v["e"])
            if width > 0:
                v["sigma_v"] = (v["R_v"] - v["V_2"]) / width  # T_s already has the strips
                v["T_p"] = self.K_a1 * v["sigma_v"] * S_v
                v["T"] = v["T_p"] + v["T_s"] + v["T_f"]
        if "T" in v:
            v["pressure"] = v["T"] / S_v - dead * shear
            v["T_c"] = v["pressure"] * common["S_vc"] + dead * shear * S_v
        checks = {
            "sliding": utilisation(sliding, v["R_h"], v["R_s"]),
            "rupture": utilisation(rupture, v.get("T"), T_D),
            "pullout": utilisation(pullout, v.get("T"), grip),
            "connection": connection_utilisation(v.get("T_c"), common["T_conn"], case),
        }
        return common, v, checks


def connection_utilisation(T_c, T_conn, case):
    return utilisation(SEISMIC_FS, T_c, 0.8 * T_conn) if case == "seismic" else utilisation(1, T_c, T_conn)


def named(prefix, table):
    return {f"{prefix}.{name}": value for name, value in table.items()}


def hand_calculation(project: dict) -> tuple[dict, dict]:
    """Values by id and utilisations by check id, for the first wall of a project as tomllib reads it.

    A value with no solution is left out, and a check with none has the utilisation None.
    """
    wall = Wall(project)
    values = {f"wall.{name}": getattr(wall, name) for name in ("H", "K_a1", "K_a2", "N_c", "N_q", "N_gamma")}
    checks = {}
    if "seismic" in wall.cases:
        values |= named("internal.seismic", {"W_A": wall.W_A, "P_I": wall.A_m * wall.W_A})

    for case in wall.cases:
        v, u = wall.external(case)
        values |= named(f"external.{case}", v)
        checks |= named(f"external.{case}", u)

        pressure = {}  # T/S_v by elevation, for the secondary layers
        for n, (E, grid) in enumerate(wall.primary.items(), 1):
            common, v, u = wall.layer(E, grid, case)
            values |= named(f"layer.{n}", common) | named(f"layer.{n}.{case}", v)
            checks |= named(f"layer.{n}.{case}", u)
            pressure[E] = v.get("pressure")

        for n, (E, grid) in enumerate(wall.secondary.items(), 1):
            common = wall.connection(E, grid)
            values |= named(f"secondary.{n}", common)
            below = [p for level, p in pressure.items() if level < E]
            above = [p for level, p in pressure.items() if level > E]
            neighbours = below[-1:] + above[:1]
            T_c = None
            if None not in neighbours:
                T_c = values[f"secondary.{n}.{case}.T_c"] = common["S_vc"] * max(neighbours)
            checks[f"secondary.{n}.{case}.connection"] = connection_utilisation(T_c, common["T_conn"], case)
    return values, checks
