"""Profiles from LandXML. Expected levels are closed forms, written here apart from the product's."""

import math

import numpy as np
import pytest

import calcreport as cr
from calcreport.project.fields import Chainage
from calcreport.structures.reinforced_soil.schedule.heights import Road
from tests.project.schedules import read

TYPICAL = Road(0.6, "the road crust", is_typical=True)
HUMP = '<PVI>1000 99</PVI><ParaCurve length="200">1200 109</ParaCurve><PVI>1400 99</PVI>'


def ground(*lists, name="EG", state="existing"):
    points = "".join(f"<PntList2D>{one}</PntList2D>" for one in lists or ["1000 100 1400 100"])
    return f'<ProfSurf name="{name}" state="{state}">{points}</ProfSurf>'


def landxml(design=HUMP, grounds=None, units='<Metric linearUnit="meter"/>', more="", version="1.2", other=""):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<!-- <Exported> -->\n'
        f'<LandXML xmlns="http://www.landxml.org/schema/LandXML-{version}"><Units>{units}</Units>'
        "<Surfaces><Surface><PntList2D>x</PntList2D></Surface></Surfaces>"
        f'<Alignments><Alignment name="Main" staStart="1000" length="400"><CoordGeom/>{more}<Profile>'
        f'{ground() if grounds is None else grounds}<ProfAlign name="FRL">{design}<Feature/></ProfAlign>'
        f"</Profile></Alignment>{other}</Alignments></LandXML>"
    )


def walls(content, road=TYPICAL, **keys):
    return read(content, road=road, **{"embedment": "1 m"} | keys)


def levels(wall):
    """Chainages, road levels and ground levels."""
    rows = [(one["chainage"], one["road_level"], one["ground_level"]) for one in wall["stations"]]
    return np.array([(Chainage().read(at), float(top[:-2]), float(low[:-2])) for at, top, low in rows]).T


def parabola(x, start=1100, length=200, level=104, g1=0.05, g2=-0.03):
    along = np.clip(x - start, 0, length)
    return level + g1 * (x - start) + (g2 - g1) * (along**2 / (2 * length) + np.maximum(x - start - length, 0))


def unsymmetrical(x, first=60, second=140, g1=0.05, g2=-0.03):
    """By offsets from the two grades, with the middle ordinate e."""
    e = first * second * (g2 - g1) / (2 * (first + second))
    before = 109 + g1 * (x - 1200) + e * (np.maximum(x - 1200 + first, 0) / first) ** 2
    return np.where(x < 1200, before, 109 + g2 * (x - 1200) + e * (np.maximum(1200 + second - x, 0) / second) ** 2)


def circle(x, radius=300, grade=0.2):
    """A sag between equal grades, whose centre is R / cos(a) above their intersection."""
    angle, off = math.atan(grade), np.abs(x - 1200)
    arc = 101 + radius / math.cos(angle) - np.sqrt(radius**2 - np.minimum(off, radius) ** 2)
    return np.where(off < radius * math.sin(angle), arc, 101 + grade * off)


CURVES = {
    "parabola": ('<PVI>1000 99</PVI><ParaCurve length="200.">1200 109</ParaCurve><PVI>1400 103</PVI>', parabola, 1225),
    "unsymmetrical": (
        '<PVI>1000 99</PVI><UnsymParaCurve lengthIn="60" lengthOut="140">1200 109</UnsymParaCurve><PVI>1400 103</PVI>',
        unsymmetrical,
        1140 + 0.05 * 60**2 / (2 * 1.68),
    ),
    "sag": (
        '<PVI>1000 141</PVI><CircCurve length="118.44" radius="300">1200 101</CircCurve><PVI>1400 141</PVI>',
        circle,
        1200,
    ),
    "crest": (
        '<PVI>1000 101</PVI><CircCurve length="118.44" radius="-300">1200 141</CircCurve><PVI>1400 101</PVI>',
        lambda x: 242 - circle(x),
        1200,
    ),
}


@pytest.mark.parametrize("kind", CURVES)
def test_stations_follow_a_curve_within_5_mm_and_have_its_turning_point(kind):
    design, exact, turning = CURVES[kind]
    (wall,), _ = walls(landxml(design, ground("1000 98 1400 98")), side="left")
    chainages, road, _ = levels(wall)
    x = np.arange(1000, 1400, 0.05)
    assert np.abs(road - exact(chainages)).max() <= 0.00051
    assert np.abs(np.interp(x, chainages, road) - exact(x)).max() <= 0.005
    assert np.abs(chainages - turning).min() <= 0.001
    assert len(chainages) < 50


def test_walls_stand_where_the_road_is_above_the_ground():
    found, account = walls(landxml())
    assert [wall["name"] for wall in found] == ["LHS 1+020 to 1+380", "RHS 1+020 to 1+380"]
    assert "There is a wall on both sides from 1+020 to 1+380." in account
    assert "Warning" not in account


def test_a_wall_ends_before_a_deep_crust_puts_its_top_below_its_pad():
    assert walls(landxml(), embedment="0.4 m")[0][0]["name"] == "LHS 1+024.04 to 1+375.96"


def test_ranges_give_the_walls_their_sides_and_their_boreholes():
    ranges = [
        {"chainage_from": "1+040", "chainage_to": "1+150", "profile": "BH-1"},
        {"chainage_from": "1+250", "chainage_to": "1+360", "profile": "BH-2", "side": "right"},
    ]
    found, _ = walls(landxml(), ranges=ranges, level_offset="-0.25 m")
    assert [(wall["name"], wall["profile"]) for wall in found] == [
        ("LHS 1+040 to 1+150", "BH-1"),
        ("RHS 1+040 to 1+150", "BH-1"),
        ("RHS 1+250 to 1+360", "BH-2"),
    ]
    first = {"chainage": "1+040", "road_level": "100.75 m", "ground_level": "100 m", "embedment": "1 m"}
    assert found[0]["stations"][0] == first


@pytest.mark.parametrize("roughness", [0, 0.04])
def test_dense_ground_gives_few_stations_and_keeps_its_hollows(roughness):
    x = np.linspace(1000, 1400, 8001)
    z = 97 + 0.3 * np.sin(x / 15) + roughness * np.sin(x**2) - 0.8 * (np.arange(len(x)) == 3003)
    points = " ".join(f"{at:.3f} {level:.5f}" for at, level in zip(x, z, strict=True))
    (wall,), account = walls(landxml(grounds=ground(points)), side="left")
    chainages, _, low = levels(wall)
    above = np.interp(x, chainages, low) - z
    assert len(chainages) <= (400 if roughness else 150)
    assert above.max() <= 0.005
    assert above.min() >= (-0.101 if roughness else -0.005)
    assert low.min() == pytest.approx(z.min(), abs=0.0005)
    assert ("too rough" in account) == bool(roughness)


def test_a_gap_in_the_ground_has_no_wall_and_an_upright_step_is_kept():
    grounds = ground("1000 100 1100 100", "1100 99.5 1150 99.5", "1250 100 1400 100")
    found, account = walls(landxml(grounds=grounds), side="left")
    assert [wall["name"] for wall in found] == ["LHS 1+020 to 1+150", "LHS 1+250 to 1+380"]
    assert 'Warning: The profile "EG" has no levels from 1+150 to 1+250' in account
    chainages, _, low = levels(found[0])
    assert np.interp([1099.9, 1100.1], chainages, low).tolist() == [100, 99.5]


@pytest.mark.parametrize("names", [("EG Left", "EG Right"), ("OGL_LHS", "OGL_RHS"), ("EG-L 12m", "EG-R 12m")])
def test_ground_named_left_and_right_goes_to_its_side(names):
    grounds = ground("1000 98 1400 98", name=names[1]) + ground(name="CL") + ground("1000 97 1400 97", name=names[0])
    assert [levels(wall)[2, 0] for wall in walls(landxml(grounds=grounds))[0]] == [97, 98]


@pytest.mark.parametrize(("unit", "size"), [("foot", 0.3048), ("USSurveyFoot", 1200 / 3937)])
def test_feet(unit, size):
    content = landxml("<PVI>1000 5020</PVI><PVI>1400 5030</PVI>", ground("1000 5000 1400 5000"))
    (wall,), _ = walls(content.replace('Metric linearUnit="meter"', f'Imperial linearUnit="{unit}"'), side="left")
    assert wall["name"] == "LHS Sta. 10+00 to Sta. 14+00"
    assert levels(wall) == pytest.approx(size * np.array([[1000, 1400], [5020, 5030], [5000, 5000]]), abs=0.0005)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("version", ["1.0", "2.0"])
def test_any_encoding_and_version(encoding, version):
    found, account = walls(landxml(version=version).replace("Main", "Allée").encode(encoding))
    assert found == walls(landxml())[0]
    assert '"Allée"' in account


def test_without_typical_sections_a_wall_is_cut_every_10_m():
    found, _ = walls(landxml(), Road(0.6), side="right", pad_step="0.4 m")
    assert [len(found), found[1]["name"], found[1]["pad_level"]] == [36, "RHS 1+030 to 1+040", "99 m"]


OTHER = f'<Alignment name="Slip"><Profile>{ground()}<ProfAlign name="S">{HUMP}</ProfAlign></Profile></Alignment>'
EQUATION = '<StaEquation staInternal="1300" staBack="1300" staAhead="2000"/>'
ALL = [{"chainage_from": "1+000", "chainage_to": "1+400"}]
DOUBTS = {
    "alignment": (landxml(other=OTHER), '"Main", "Slip" could be the alignment.* alignment = "Main"', "slip"),
    "ground_profile": (landxml(grounds=ground() + ground(name="Rock")), '"EG", "Rock".*ground_profile = "EG"', "EG"),
    "design_profile": (
        landxml(grounds=f'{ground()}<ProfAlign name="Old">{HUMP}</ProfAlign>'),
        '"Old", "FRL".*design_profile = ',
        "FRL",
    ),
    "length_unit": (landxml(units=""), "no Units.*length_unit", "m"),
    "ranges": (
        landxml(more=EQUATION),
        r"StaEquation.*jumps at 1\+300",
        [{"chainage_from": "1+020", "chainage_to": "1+300"}],
    ),
}


@pytest.mark.parametrize("key", DOUBTS)
def test_a_doubt_names_the_key_that_settles_it(key):
    content, message, answer = DOUBTS[key]
    with pytest.raises(cr.ProjectError, match=message):
        walls(content)
    assert len(walls(content, **{key: answer})[0]) == 2


FAULTS = {
    "entity": (landxml().replace("<LandXML", '<!DOCTYPE LandXML [<!ENTITY a "b">]><LandXML'), {}, "DOCTYPE"),
    "cut": (landxml()[:-30], {}, "damaged or cut short"),
    "large": (landxml() + " " * 2_000_000, {}, "limit of 2 MB"),
    "deep": (landxml(more="<a>" * 200 + "</a>" * 200), {}, "100 within one another"),
    "nan": (landxml(HUMP.replace("109", "NaN")), {}, r'ProfAlign "FRL", ParaCurve \(element 2\): "NaN"'),
    "order": (landxml(HUMP.replace("1400", "1100")), {}, r"1\+100 comes after 1\+200"),
    "overlap": (landxml(HUMP.replace('"200"', '"500"')), {}, r"curve at 1\+200 overlaps"),
    "no length": (landxml(HUMP.replace(' length="200"', "")), {}, "no `length`"),
    "strange": (landxml(HUMP.replace("ParaCurve", "Spiral")), {}, "Spiral.*only PVI"),
    "radius": (landxml(CURVES["sag"][0].replace("300", "200")), {}, "radius and grades give a length"),
    "odd": (landxml(grounds=ground("1000 100 1400")), {}, 'ProfSurf "EG", PntList2D.*pairs'),
    "backward": (landxml(grounds=ground("1000 100 1400 100 1200 100")), {}, r"backward at 1\+200"),
    "no ground": (landxml(grounds=""), {}, "no ground profile"),
    "proposed": (landxml(grounds=ground(state="proposed")), {}, "plainly the ground profile"),
    "name": (landxml(), {"left_ground_profile": "OGL"}, 'no "OGL" for `left_ground_profile`.*"EG"'),
    "cutting": (landxml(grounds=ground("1000 120 1400 120")), {}, r"1\+000 to 1\+400 the road is nowhere"),
    "below": (landxml(), {"ranges": ALL}, r"below the ground at 1\+000 to 1\+019, 1\+381 to 1\+400 on both sides"),
    "unit": (landxml(grounds=ground("1000 30 1400 30")), {}, r"more than 60 m high, at 1\+000 to 1\+400"),
    "crust": (
        landxml(grounds=ground("1000 99 1400 99")),
        {"ranges": ALL, "embedment": "0.4 m"},
        r"below the pad at 1\+000 to 1\+003, 1\+397 to 1\+400",
    ),
    "beyond": (landxml(grounds=ground("1000 98 1300 98")), {"ranges": ALL}, r"do not cover the range 1\+000"),
    "start": (landxml().replace('staStart="1000"', 'staStart="5000"'), {}, r"alignment starts at 5\+000"),
    "embedment": (landxml(), {"embedment": None}, "no embedment"),
    "table's key": (landxml(), {"range": "A1:B2"}, "`range` of .* only for a table"),
    "no LandXML": ("Name,Height (m)\nS,3", {"level_offset": "0.1 m"}, "only for a LandXML file"),
}


@pytest.mark.parametrize("kind", FAULTS)
def test_a_fault_is_one_message_that_names_the_file(kind):
    content, keys, message = FAULTS[kind]
    with pytest.raises(cr.ProjectError, match=rf"^sections\.csv.*{message}.*$"):
        walls(content, **keys)
