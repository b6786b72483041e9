"""The drawing of the cross-section: the wall itself, and then each thing that is placed around it."""

import math

from calcreport.engine.figures import Drawing, Point
from calcreport.engine.functions import constant
from calcreport.structures.reinforced_soil.schema.facings import facing_width
from calcreport.structures.reinforced_soil.section.ground.figure import Window, depth_shown, draw_key, draw_regions
from calcreport.structures.reinforced_soil.section.ground_model.faces import Face
from calcreport.structures.reinforced_soil.section.inputs import Inputs
from calcreport.structures.reinforced_soil.section.pen import Pen, equals
from calcreport.structures.reinforced_soil.section.site import Site
from calcreport.structures.reinforced_soil.walls.internal.zones import Zone
from calcreport.structures.reinforced_soil.walls.model import Wall


def cross_section(wall: Wall, zone: Zone) -> Drawing:
    section = wall.section
    pen = Pen(wall.given, wall.H.value, section.ground.rise_at)
    for placed in section.placed:
        placed.make_room(pen)
    _ground(pen, wall)
    _other_walls(pen, section.site)
    _facing(pen, wall.given)
    _layers(pen, wall.given)
    _failure_lines(pen, wall, zone)
    for placed in section.placed:
        placed.draw(pen)
    _labels(pen, wall)
    return pen.drawing


def _ground(pen: Pen, wall: Wall) -> None:
    drawing, at, given = pen.drawing, pen.at, wall.given
    H_f, layers = given.H_f.value, given.layers
    model, deep = wall.section.site.model, -0.17 * pen.size
    own, lowest = model.faces[wall.section.site.at], model.faces[0].wall
    if depth := depth_shown(lowest.soil, pen.size):
        deep = min(deep, -own.y - depth)
    pen.lowest = min(pen.lowest, deep)
    window = Window(pen.front, pen.back + pen.beyond, pen.lowest, (own.x, own.y))
    draw_regions(drawing, model.regions, window, lowest.name)
    outline = [(0.0, 0.0), (layers[0].L.value, 0.0)]
    for layer, top in zip(layers, [*(above.E.value for above in layers[1:]), pen.H], strict=True):
        outline += [at(layer.L.value, layer.E.value), at(layer.L.value, top)]
    drawing.polygon([*outline, at(0, pen.H)], "light")
    drawing.line(window.points(model.ground))
    if model.water and max(y for _, y in window.points(model.water)) > pen.lowest:
        drawing.line(window.points(model.water), "dotted")
    run, crest = pen.back - pen.face, wall.section.ground.crest
    breaks = [0, *([] if crest is None else [min(crest.value, run)]), run]
    drawing.line([at(0, H_f), *((pen.face + x, pen.surface(x)) for x in breaks)])
    if H_f < pen.H:
        drawing.line([at(0, H_f), (pen.back, H_f)], "dotted")
    if given.typed.toe_beam:
        x = -pen.thick
        drawing.polygon([(x - 0.3, 0), (x, 0), (x, 0.3), (x - 0.3, 0.3)], "dark")
        drawing.line([(x - 0.15, 0.25), (x - 0.15, -0.4)], "bold")
        drawing.text((x - 0.15, -0.4), "Toe beam", "end", shift=(-1, -1))


def _other_walls(pen: Pen, site: Site) -> None:
    own, back = site.model.faces[site.at], site.model.back
    for face in site.model.faces:
        if face is not own:
            _other_wall(pen, face, (face.x - own.x, face.y - own.y))
    if back and back.opposite == site.at:
        x, y = back.point((back.linked.x, back.linked.y))
        _other_wall(pen, back.linked, (x - own.x, y - own.y), -1)


def _other_wall(pen: Pen, other: Face, toe: Point, inward: int = 1) -> None:
    def at(behind: float, height: float) -> Point:
        return toe[0] + inward * (behind + height * other.lean), toe[1] + height

    wall, thick = other.wall, max(facing_width(other.wall.facing), 0.03)
    top = wall.height.value
    pen.drawing.polygon([at(0, 0), at(-thick, 0), at(-thick, top), at(0, top)], "dark")
    for layer in wall.layers:
        level = layer.elevation.value
        pen.drawing.line([at(0, level), at(wall.length_of(layer).value, level)], "thin")
    pen.drawing.text(at(0, top), wall.name, shift=(2, 2))


def _facing(pen: Pen, given: Inputs) -> None:
    at, facing, H_f = pen.at, given.facing, given.H_f.value
    if facing.L_r is not None:
        for layer, top in zip(given.layers, [*(layer.E.value for layer in given.layers[1:]), H_f], strict=True):
            pen.drawing.line([at(0, layer.E.value), at(0, top), at(facing.L_r.value, (layer.E.value + top) / 2)])
        return
    if facing.type == "mesh":
        pen.drawing.line([at(0, 0), at(0, H_f)], "bold")
        return
    course = facing.units.h_u.value if facing.units else H_f
    for index in range(math.ceil(H_f / course - 1e-9)):
        low, high = index * course, min((index + 1) * course, H_f)
        pen.drawing.polygon([at(-pen.thick, low), at(0, low), at(0, high), at(-pen.thick, high)], "dark")


def _layers(pen: Pen, given: Inputs) -> None:
    drawing, at, labelled = pen.drawing, pen.at, -math.inf
    for layer in given.layers:
        E, L = layer.E.value, layer.L.value
        drawing.line([at(0, E), at(L, E)], "bold")
        if "t_a" in layer.product.given:
            half = layer.product.given["t_a"].value / 2
            drawing.line([at(L, E - half), at(L, E + half)], "bold")
        # Many close layers leave no room for all their labels, and the table has them.
        if (
            len(given.layers) <= 16
            or layer is given.layers[-1]
            or E - labelled > max(pen.size / 36, (pen.back - pen.front) / 55)
        ):
            text = f"{layer.number}  {layer.product.name}"
            if pen.crowded:
                drawing.text(at(L, E), text, "end", shift=(-1, 1.6))
            else:
                drawing.text(at(L, E), text, shift=(1.5, 0))
            labelled = E
    for layer in given.secondary_layers:
        drawing.line([at(0, layer.E.value), at(layer.L.value, layer.E.value)])


def _failure_lines(pen: Pen, wall: Wall, zone: Zone) -> None:
    levels = [pen.H * index / 20 for index in range(21)]
    widths = [-zone.remaining(constant(0, "m"), constant(y, "m")).value for y in levels]
    pen.drawing.line([pen.at(x, y) for x, y in zip(widths, levels, strict=True)], "dashed")
    for rear in [at.rear.value for at in wall.section.footprints if not at.passes] if wall.coherent_gravity else []:
        drop = min(2 * rear, pen.H)
        pen.drawing.line([pen.at(rear, pen.H), pen.at(rear - drop / 2, pen.H - drop)], "dotted")


def _labels(pen: Pen, wall: Wall) -> None:
    drawing, given, corner = pen.drawing, wall.given, (pen.front, pen.lowest)
    soils = {"Reinforced fill": given.reinforced, "Retained fill": given.retained, "Foundation soil": given.foundation}
    for across, (name, soil) in enumerate(soils.items()):
        drawing.text(corner, name, shift=(42 * across, -4))
        drawing.text(corner, equals(soil.phi, "°"), symbol=soil.phi.symbol, shift=(42 * across, -7.6))
        drawing.text(corner, equals(soil.gamma, " kN/m³"), symbol=soil.gamma.symbol, shift=(42 * across + 14, -7.6))
    draw_key(drawing, wall.section.site.model.faces[0].wall.soil, corner, 12)
    drawing.dimension((0, 0), (given.L.value, 0), equals(given.L, " m"), -4, symbol="L")
    drawing.dimension((pen.front, 0), (pen.front, given.D_m.value), equals(given.D_m, " m"), 3, symbol="D_m")
    drawing.dimension((-pen.thick, 0), (-pen.thick, given.H_f.value), equals(given.H_f, " m"), 7, symbol="H_f")
    drawing.dimension((pen.back, 0), (pen.back, pen.H), equals(wall.H, " m"), -8, symbol="H")
