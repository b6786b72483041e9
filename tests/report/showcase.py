"""One small report that has every kind of block, with any text in every field that a user can fill."""

import io

from PIL import Image

import calcreport as cr
from calcreport.record.io import fingerprint
from calcreport.report.html.tracing import line_of
from calcreport.review.diff import diff, for_the_report

FIELDS = ("title", "reference", "date", "revision", "designed_by", "checked_by", "approved_by", "office")


def picture(mode="RGB", format="PNG", **saving):
    Image.linear_gradient("L").resize((300, 80)).convert(mode).save(buffer := io.BytesIO(), format, **saving)
    return buffer.getvalue()


def showcase(text="Plain", load=300, logo=None):
    """Each field holds its own name, then `text`."""

    def own(field):
        return f"{field} {text}"

    clause = cr.Standard(own("code"), own("standard"), own("edition")).clause(own("clause"))
    calculation = cr.Calculation(own("title"), **{field: own(field) for field in FIELDS[1:]}, logo=logo)
    for name in ("section", "twin"):
        part = calculation.section(own(name)).part(own("part"))
        part.assume(own("assumption"), clause)
        part.text(own("paragraph"))
        P, B = part.input("P", own("input"), f"{load} kN/m"), part.input("B", "Width", "2.4 m")
        phi = part.input("phi", "Angle", "31 deg")
        q = part.step("q", own("step"), P / B, "kPa", clause.interpreted(own("reading")))
        root = cr.sqrt(cr.sin(phi) ** 2 / (1 + cr.atan(B / B) / phi))
        K = part.step("K", "Coefficient", (1 + root) ** 2 / cr.log10(1e-7 + q / q * 17), "", clause)
        A = part.step("A", "Area", B**2, "m2", clause)
        part.found("x", "Found", 1.5, "m", clause, method=own("method"), inputs=[B])
        limit = part.input("q_a", "Allowable pressure", "200 kPa")
        holds = part.check("bearing", own("check"), 1.1 * q <= limit, clause, subject=own("subject {}"))
        fails = part.check("tight", "Too tight", q <= limit / 4, clause)
        part.check("advice", "Advice", q <= limit / 3, clause, binding=False)
        part.step("none", "Impossible", cr.sqrt(-K), "", clause)
        part.not_checked("left", own("omission"), own("reason"), clause)
        part.table(own("table"), [own("column"), "Area", "Holds", "Fails"], [[own("cell"), A, holds, fails]] * 2)
        drawing = cr.Drawing(own("drawing"), height=40)
        drawing.polygon([(0, 0), (3, 0), (3, 1)], "light")
        drawing.text((0, 1), own("label"))
        part.figure(drawing)
    return calculation.record()


def marked(text="Plain", **details):
    """A record, and the options that add a page of changes and a comment sheet to its report."""
    record = showcase(text, **details)
    section = record["sections"][0]
    marks = [
        {
            "id": id,
            "line": line_of(section["values"][id]),
            "ticked": id != "B",
            "closed": False,
            "stale": id == "q",
            "label": "Line",
        }
        | {"section": section["name"], "comment": f"comment {text}\nMore", "response": f"response {text}"}
        for id in ("P", "B", "q", "A")
    ]
    review = {"record": fingerprint(record), "current": True, "marks": marks, "reviewer": text, "date": "2026-01-02"}
    return record, {"changes": for_the_report(diff(showcase(text, load=600), record)), "review": review}
