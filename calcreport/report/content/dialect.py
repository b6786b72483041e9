"""The few marks that the report's words and formulas are made of. Each writer spells them in its own language."""

#: The narrowest place that running text is set in, the margin of clauses, in ems.
USUAL_ROOM = 10.9


class Dialect:
    """This one is bare text, without what stands off the line.

    `text` alone takes raw text. The rest take and give what is already spelt, which joins by concatenation.
    """

    #: Whether a figure's labels can be turned.
    turns_labels = True

    def text(self, text: str, room: float = USUAL_ROOM) -> str:
        """`room` is the width, in ems, beyond which a word may have to be broken."""
        return text

    def italic(self, content: str) -> str:
        return content

    def bold(self, content: str) -> str:
        return content

    def small(self, content: str) -> str:
        return content

    def subscript(self, content: str) -> str:
        return " "

    def superscript(self, content: str, above: float = 0.5) -> str:
        """`above` is how many lines its base reaches above the axis."""
        return " "

    def fraction(self, top: str, bottom: str, bottom_above: float, bottom_below: float) -> str:
        """The denominator's reach about its own axis is in lines."""
        return f" {top} {bottom} "

    def grown(self, glyphs: str, above: float, below: float) -> str:
        """Brackets, stretched to reach so many lines about the axis."""
        return glyphs

    def root(self, content: str, above: float, below: float) -> str:
        return f"√({content})"

    def verdict(self, word: str, status: str) -> str:
        return f" {word} "

    def new_line(self) -> str:
        return " "

    def traced(self, id: str, content: str) -> str:
        """A symbol or number that stands for the value `id`."""
        return content


PLAIN = Dialect()
