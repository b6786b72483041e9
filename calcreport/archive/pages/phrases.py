"""What a report's sheets must say, as phrases made from its record in the words that its release used."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from markupsafe import Markup

from calcreport.report.attachments.bundle import Manifest
from calcreport.report.content.blocks import FrontBlock
from calcreport.report.content.dialect import USUAL_ROOM, Dialect
from calcreport.report.content.front import Front
from calcreport.report.content.items import CheckItem, FigureItem, InputRow, Item, OmissionRow, StepItem, TableItem
from calcreport.report.content.outline import Outline
from calcreport.report.content.summary import Listed, governing_rows
from calcreport.report.content.symbols import split_symbol
from calcreport.report.content.wording import TitleKey, Wording
from calcreport.report.content.working import VERDICTS
from calcreport.report.figures.canvas import Label
from calcreport.report.fonts import printed_form
from calcreport.report.options import Options
from calcreport.report.report import Report

#: Around text that is on the sheet, but not in its place among the PDF's text.
ASIDE, BACK = "\x01", "\x02"
_FIRST_RELEASES = ("0.1.0", "0.2.0")
_ANY_SCALE = f"Scale 1:{'0123456789' * 4} on A4, heights 1:... Not to a stated scale."
_ROLES: tuple[TitleKey, ...] = ("designed_by", "checked_by", "approved_by")


class Phrase(NamedTuple):
    """A paragraph, or the cells of a row."""

    cells: list[str]
    #: Whether it is the headings of a table, which each new sheet repeats.
    is_head: bool = False
    #: Letters that may go with it.
    spare: str = ""


def aside(text: str) -> str:
    return f"{ASIDE}{text.replace(ASIDE, '').replace(BACK, '')}{BACK}"


class _InOrder(Dialect):
    """Typst writes all text in the order that it is read."""

    def text(self, text: str, room: float = USUAL_ROOM) -> str:
        return printed_form(text)

    def subscript(self, content: str) -> str:
        return self.moved(content)

    def superscript(self, content: str, above: float = 0.5) -> str:
        return self.moved(content)

    def grown(self, glyphs: str, above: float, below: float) -> str:
        return self.moved(glyphs)

    def root(self, content: str, above: float, below: float) -> str:
        return self.moved("√") + content

    def moved(self, content: str) -> str:
        return content


class _InLayers(_InOrder):
    """WeasyPrint writes what is off the line before or after the rest of its sheet."""

    def moved(self, content: str) -> str:
        return aside(content)


_IN_ORDER, _IN_LAYERS = _InOrder(), _InLayers()


class Phrases:
    def __init__(self, report: Report, manifest: Manifest) -> None:
        self._record, summary = report.shown, report.summary
        self._release = self._record["program"]["version"]
        self._dialect = _IN_ORDER if manifest.engine == "typst" else _IN_LAYERS
        self._words = Wording(self._dialect)
        self._outline = Outline(self._record, manifest.detail, self._dialect)
        if self._release == "0.1.0":
            # It listed omissions in the order of the working.
            groups = [row.check["group"] for row in governing_rows(self._record, ("not checked",))]
            summary = replace(summary, omissions=Listed(groups[: len(summary.omissions.shown)], summary.omissions.more))
        self._front = Front(self._record, Options(), self._outline, summary, self._dialect)

    def title_block(self) -> str:
        project, office = self._record["project"], self._record["office"]
        keys: list[TitleKey] = ["title", "reference", "date", "revision", *_ROLES]
        title, *rest = (str(self._words.title_block(project, key)) for key in keys)
        return " ".join([title, printed_form(office["name"]), *rest])

    def footer(self, fingerprint: str) -> str:
        return str(self._words.footer(self._record, fingerprint))

    def verdicts(self) -> list[str]:
        """As the cover and the summary give it."""
        blocks = [*self._front.cover(), *self._front.summary()]
        return [str(block["text"]) for block in blocks if block["kind"] == "verdict"]

    def front(self) -> Iterator[Phrase]:
        """The cover and the summary."""
        blocks = [*self._front.cover(), *self._front.summary()]
        return self._of_blocks(map(_as_first_set, blocks) if self._release in _FIRST_RELEASES else blocks)

    def contents(self) -> Iterator[Phrase]:
        return self._of_blocks(self._front.contents())

    def working(self) -> Iterator[Phrase]:
        """From the basis to the appendix."""
        yield from self._of_blocks(self._front.basis())
        for item in self._outline:
            yield from self._of_item(item)

    def _of_blocks(self, blocks: Iterable[FrontBlock]) -> Iterator[Phrase]:
        for block in blocks:
            if block["kind"] == "grid":
                yield _phrase(block["caption"])
                yield Phrase([head.text for head in block["heads"]], is_head=True)
                yield from (_phrase(*(cell.text for cell in row)) for row in block["rows"])
            elif block["kind"] == "numbered":
                for number, line in enumerate(block["lines"], 1):
                    yield _phrase(self._dialect.moved(f"{number}."), line)
            else:
                yield _phrase(block["text"])

    def _of_item(self, item: Item) -> Iterable[Phrase]:
        match item["kind"]:
            case "heading":
                return [_phrase(self._words.heading(item))]
            case "text":
                return [_phrase(self._dialect.text(item["text"]))]
            case "inputs":
                return map(self._of_input, item["rows"])
            case "omissions":
                return map(self._of_omission, item["rows"])
            case "step":
                return [self._of_step(item)]
            case "check":
                return [self._of_check(item)]
            case "table":
                return self._of_table(item)
            case "figure":
                return [self._of_figure(item)]

    def _of_input(self, row: InputRow) -> Phrase:
        words, value = self._words, row["entry"]
        label = self._dialect.text(value["label"])
        return _phrase(label, words.symbol(value["symbol"]), words.given(value), words.cite(row, False))

    def _of_omission(self, row: OmissionRow) -> Phrase:
        return _phrase(self._words.omission(row["entry"]), VERDICTS["not checked"], self._words.cite(row, False))

    def _of_step(self, step: StepItem) -> Phrase:
        lines = " ".join([*step["lines"], *self._words.notes(step["entry"])])
        return _phrase(self._dialect.text(step["entry"]["label"]), lines, self._margin(step))

    def _of_check(self, check: CheckItem) -> Phrase:
        lines = " ".join([*check["lines"], self._words.conclusion(check["entry"])])
        return _phrase(self._words.check_title(check["entry"]), lines, self._margin(check))

    def _margin(self, item: StepItem | CheckItem) -> str:
        return aside(str(self._words.cite(item, True)))

    def _of_table(self, table: TableItem) -> Iterator[Phrase]:
        words = self._words
        yield _phrase(words.caption(table))
        yield Phrase([str(words.column(column)) for column in table["columns"]], is_head=True)
        for row in table["rows"]:
            cells = zip(row, table["columns"], strict=True)
            yield Phrase([f"{words.cell_text(cell, column)} {words.cell_verdict(cell)}" for cell, column in cells])

    def _of_figure(self, figure: FigureItem) -> Phrase:
        labels = (shape for shape in figure["picture"].canvas.shapes if isinstance(shape, Label))
        lettering = " ".join("".join(split_symbol(one.symbol)) + self._dialect.text(one.text) for one in labels)
        if self._release in _FIRST_RELEASES:
            # They placed labels in another way, and so could come to another scale.
            caption = self._words.caption(figure | {"picture": figure["picture"]._replace(scale="")})
            return Phrase([aside(lettering), str(caption)], spare=_ANY_SCALE)
        return _phrase(aside(lettering), self._words.caption(figure))


def _phrase(*cells: str) -> Phrase:
    return Phrase([str(cell) for cell in cells])


def _as_first_set(block: FrontBlock) -> FrontBlock:
    """The first releases' summary had no column of factors of safety, and no unit beside a comparison."""
    if block["kind"] == "grid":
        rows = [
            [name, sides._replace(text=sides.text.removesuffix("\u00a0kPa")), *rest]
            for name, sides, _, *rest in block["rows"]
        ]
        return block | {"heads": block["heads"][:2] + block["heads"][3:], "rows": rows}
    if block["kind"] == "paragraph" and block["is_note"]:
        note = str(block["text"]).partition("safety. ")[2].replace("; it passes", ". It passes")
        return block | {"text": Markup(note)}
    return block
