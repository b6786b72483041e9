"""Writes docs/validation.md from a real run."""

import csv

from tests.support import DATA, ROOT, numbers, sample
from tests.validation import lrfd_examples, published_slopes, published_walls

A5_ROWS = list(csv.DictReader((DATA / "annexure_a5_values.csv").read_text(encoding="utf-8").splitlines()))

INTRODUCTION = """# Validation

`make validation` writes this page from a real run, and a test fails when it is out of date.

## IRC:SP:102-2014 Annexure A5

*Printed* is the annexure's figure. *Expected* is the same figure with the annexure's rounding and slips removed, from
`tests/data/annexure_a5_values.csv`; the tests ask for it to 0.05%. The annexure works only the lowest layer. Every
other layer, and other soils and loads, are held against `tests/validation/hand_wall.py`, a second, model-written
derivation that shares no code with the product. It guards against slips in coding, not against a wrong reading.
"""


SLOPES = """The slip-circle figures are those of the Slide2 verification manual, read at second hand in xslope's
notes. Those for any shape are from the same notes and McMaster's SSP case study. A thorough search finds less than a
published surface: Fredlund and Krahn's was a given one.
The lecture does not say what its chart of L/H holds. It is matched by the width at the crest of the longest
mechanism that needs any force, with full friction on its base. That has no margin: the lecture's own check of sliding
asks for more, and on its 14 layers the slip circles give F = 1.13, short of 1.3."""

WALLS = """All were read at second hand. FHWA's pull-out factor reaches tan φ at 20 ft. Ours does at 6 m unless there is
a bridge seat, so it is up to 3% lower.
No published example was to hand for tiers, back-to-back walls, the tension lines, water
or settlement: `tests/validation/test_rederived_*.py` hold those against second, model-written derivations."""


LRFD = """The examples of FHWA-NHI-10-025 were read in a transcription. `tests/validation/lrfd_examples.py` types them
in feet and kips, and the tests ask for each figure to 1%: the external checks in every case, and the tension and
pull-out of every layer. These are all that differ by more:

{}
- E1 prints 1,366 lb/ft for its second layer, where its own formula gives 1,389.
- E1 caps a connection at the layer's strength in its two lowest layers only. We cap it in all.
- E2 reads a chart for the toe slope, which was not to hand. Hansen's factor stands in, and is more severe.

The examples are not whole designs, and `check` fails all four walls on global stability. None of them calculates it;
E4, for one, calls it adequate "based on observation". Each layer is given its long-term strength, as Section 4.4.10
directs, and the soils have no cohesion. These are the least factors of safety that we find:

{}
Every wall but E3 is safe on circles that pass under it. What fails is a compound surface, which starts near the toe,
cuts the lowest layers and rises through the 30° retained fill. E3 has an endless slope of 26.6° in that fill, which by
itself has a factor of safety of only tan 30°/tan 26.6° = 1.15. The strength of the facing is never counted.
E5 is also embedded 2.5 ft where H/10 is 2.55 ft, and we hold each of its connections to the pressure of the top level.

Earthquake and impact have no example here: `tests/validation/test_rederived_lrfd.py` holds them against a
second, model-written derivation."""


SEARCHES = """
## Typical sections

`python -m tests.ramp.stations FIRST LAST` designs random ramps in [typical sections](ramp.md): blocks or panels, with
hollows in the ground, crests, crossfall, varying widths, a barrier, earthquake, and a weak stratum under a crust. It
then types a wall afresh on both sides of every station, and at both ends of every step, from the level sheet and the
drawings. Each is checked with its slip surfaces, beside the wall that really stands opposite. The tests take two
small ramps, without slip surfaces.

## Searching for faults

`tests/hunt/second/` is a second derivation of walls, slopes and slip circles. A model wrote it from the sources
without reading the product's code. The tests hold the two together on sites that combine features. They also check
that a feature which is made very small changes nothing, and that two descriptions of one site agree. Two longer
searches are run by hand.

`python -m tests.hunt.hunt FIRST LAST` designs random sites, and checks each answer with `check` and with the second
derivation. Of 175 sites, 126 had a layout, and all of those pass `check`. The second derivation confirms 105 to
within 2%, and does not cover 15. It fails the other six, for two reasons:

- On two sites it fails sliding on a deep plane in or under clay, where it takes the full active thrust over the extra
  depth. We fade that check out with depth, and leave such planes to the search for slip surfaces, which passes them.
- On four pairs of back-to-back walls it fails sliding along a layer, by up to 15%. We apply Annexure A4's smaller
  thrust to that check as well as to the base, and it does not.

`python -m tests.hunt.jumps FIRST LAST [EVERY [slips]]` sweeps the numeric inputs of varied sections, and lists each
jump in a utilisation that is not at one of [the thresholds](methods.md#thresholds). It finds none in 97 sweeps on
sections 36 to 53. The search for surfaces of any shape has a scatter of its own: two of 50 nearly identical models
gave a factor 5 to 8% lower than the rest.
"""


def lrfd_tables():
    summary = ["| example | figures | within 1% | greatest difference of those |", "|---|--:|--:|--:|"]
    others = ["| example | figure | published | computed |", "|---|---|--:|--:|"]
    for example in lrfd_examples.EXAMPLES:
        figures = lrfd_examples.rows(example)
        near = [change for _, given, ours in figures if (change := abs(ours / given - 1)) <= 0.01]
        summary.append(f"| {example} | {len(figures)} | {len(near)} | {max(near):.1%} |")
        others += [
            f"| {example} | {name} | {given:g} | {ours:.4g} |"
            for name, given, ours in figures
            if abs(ours / given - 1) > 0.01
        ]
    text = LRFD.format("\n".join(others) + "\n", global_table())
    return "\n## FHWA LRFD\n\n" + "\n".join(summary) + "\n\n" + text + "\n"


def global_table():
    lines = ["| example | required | circle under the wall | compound circle | any shape |", "|---|--:|--:|--:|--:|"]
    for name, text, least in (
        ("E1", lrfd_examples.e1(), 1.3),
        ("E3", lrfd_examples.e3(), 1.3),
        ("E4", lrfd_examples.e4(), 1.3),
        ("E5", lrfd_examples.e5(), 1.5),
    ):
        found = [f"{numbers(text)[f'global.static.{kind}.F']:.2f}" for kind in ("deep", "compound", "noncircular")]
        lines.append(f"| {name} | {least} | {' | '.join(found)} |")
    return "\n".join(lines) + "\n"


def annexure_table(project):
    computed = numbers(sample(f"annexure_a5_{project}"))
    lines = [
        f"\n### The {project} calculation\n",
        "| id | unit | printed | expected | computed | from printed | why they differ |",
        "|---|---|--:|--:|--:|--:|---|",
    ]
    for row in (row for row in A5_ROWS if row["project"] == project):
        value = computed[row["id"]]
        change = round(100 * (value / float(row["printed"]) - 1), 2) + 0.0
        why = row["why_they_differ"] or ("rounding in A5" if change else "")
        cells = [
            f"`{row['id']}`",
            row["unit"],
            row["printed"],
            row["expected"],
            f"{value + 1e-9:.6g}",
            f"{change:+.2f}%",
            why,
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines) + "\n"


def published_table(title, note, figures):
    lines = [f"\n## {title}\n\n{note}\n", "| source | quantity | published | computed |", "|---|---|--:|--:|"]
    for source, name, given, ours, _ in figures:
        # The last steps of that search may differ between processors.
        lines.append(f"| {source} | {name} | {given} | {ours + 1e-9:.{2 if 'any shape' in name else 4}f} |")
    return "\n".join(lines) + "\n"


def validation_page():
    return (
        INTRODUCTION
        + annexure_table("static")
        + annexure_table("seismic")
        + lrfd_tables()
        + published_table("Other walls", WALLS, published_walls.figures())
        + published_table("Slopes", SLOPES, published_slopes.figures())
        + SEARCHES
    )


if __name__ == "__main__":
    (ROOT / "docs" / "validation.md").write_text(validation_page(), encoding="utf-8")
