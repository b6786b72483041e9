"""The report's marks as HTML: real fractions and roots in plain CSS, so that they wrap and can be searched."""

from functools import lru_cache

from markupsafe import escape

from calcreport.report.content.dialect import USUAL_ROOM, Dialect

_LINE_HEIGHT = 1.24
_escaped = lru_cache(maxsize=8192)(lambda text: str(escape(text)))


class Html(Dialect):
    def text(self, text: str, room: float = USUAL_ROOM) -> str:
        return _escaped(text)

    def italic(self, content: str) -> str:
        return f"<i>{content}</i>"

    def bold(self, content: str) -> str:
        return f"<b>{content}</b>"

    def small(self, content: str) -> str:
        return f"<small>{content}</small>"

    def subscript(self, content: str) -> str:
        return f"<sub>{content}</sub>"

    def superscript(self, content: str, above: float = 0.5) -> str:
        lift = f' style="top:{-above * _LINE_HEIGHT * 1.1:.2f}em"' if above > 0.5 else ""
        return f"<sup{lift}>{content}</sup>"

    def fraction(self, top: str, bottom: str, bottom_above: float, bottom_below: float) -> str:
        # The stylesheet puts the bar on the axis for a one-line denominator; a taller one must drop further.
        drop = 0.66 + (bottom_above - 0.5) * _LINE_HEIGHT
        style = f' style="vertical-align:{-drop:.2f}em"' if bottom_above > 0.5 else ""
        return f'<span class="f"{style}><span class="n">{top}</span>{bottom}</span>'

    def grown(self, glyphs: str, above: float, below: float) -> str:
        shift = f"translateY({(below - above) / 2 * _LINE_HEIGHT:.2f}em) " if above != below else ""
        return f'<span class="g" style="transform:{shift}scaleY({1.15 * (above + below):.2f})">{glyphs}</span>'

    def root(self, content: str, above: float, below: float) -> str:
        # The glyph's tip stands 0.05 em above its line, and must meet the bar.
        sign = f'<span class="s" style="transform:scaleY({0.95 * (above + below):.2f}) translateY(0.055em)">√</span>'
        # With no break allowed before it, WeasyPrint gives each earlier term a line of its own.
        return f'<wbr/><span class="q">{sign}<span class="r">{content}</span></span>'

    def verdict(self, word: str, status: str) -> str:
        return f'<span class="mark {status}">{word}</span>'

    def new_line(self) -> str:
        return "<br>"


class _TracedHtml(Html):
    def traced(self, id: str, content: str) -> str:
        return f'<a data-id="{id}">{content}</a>'


HTML, TRACED_HTML = Html(), _TracedHtml()
