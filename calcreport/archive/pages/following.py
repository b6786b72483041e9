"""Following phrases through the text of some sheets, and counting every letter, so that none is added or lost."""

import re
from collections import Counter, deque
from collections.abc import Callable, Iterable

from calcreport.archive.pages.page_text import RIGHT_TO_LEFT, bare, unmirrored
from calcreport.archive.pages.phrases import ASIDE, BACK, Phrase

_ASIDES = re.compile(f"{ASIDE}[^{BACK}]*{BACK}")
_DECIMAL = re.compile(r"[0-9]+\.[0-9]+")
# In letters: the least that a sheet holds of a phrase that runs right across it.
_SHEETFUL = 200
_TALLEST = 1500
# In sheets.
_MOST_PUT_OFF = 8
_MOST_QUOTED, _MOST_BLAMED = 110, 3


class Mismatch(Exception):
    """Its text is the fault, as it is told."""


class Follower:
    """`sheets` are bare, and without their title blocks. `first` is the number of the first.

    `is_turned` is for sheets with Urdu on them, where PDFium may give a sign or a bracket facing either way.
    """

    def __init__(self, sheets: list[str], first: int, is_turned: bool) -> None:
        self._faced: Callable[[str], str] = unmirrored if is_turned else str
        self._sheets, self._first = list(map(self._faced, sheets)), first
        self._sheet = self._at = self._furthest = 0
        # How many tables have each row of headings, by its text in order and all its letters.
        self._heads = Counter[tuple[str, str]]()
        self._due, self._spare = Counter[str](), Counter[str]()
        # The last phrases that were taken to run on to the next sheet, each with the sheet and the place it left.
        self._turns = deque[tuple[Phrase, int, int]](maxlen=_MOST_BLAMED)

    def follow(self, phrases: Iterable[Phrase]) -> None:
        for phrase in phrases:
            self._due.update(text := bare(" ".join(phrase.cells)))
            if phrase.spare:
                self.allow(bare(phrase.spare))
            start, at = self._sheet, self._at
            if len(phrase.cells) > 1 and len(text) > _TALLEST:
                # Its cells are cut at each sheet that it crosses, so its letters are only counted.
                self._furthest = max(self._furthest, start) + 1 + len(text) // _SHEETFUL
            elif phrase.is_head:
                self._head(phrase, text)
            elif not self._found(phrase):
                raise self._mismatch(phrase, start)
            if self._sheet > start:
                self._turns.append((phrase, start, at))

    def allow(self, text: str) -> None:
        """Letters that may be there, and need not."""
        self._spare.update(unmirrored(text))

    def skip_to(self, phrases: Iterable[Phrase]) -> None:
        """Past text that the record does not hold. Nothing is skipped if the phrases are not found."""
        wanted = self._in_order(phrases)
        for sheet in range(self._sheet, len(self._sheets)):
            if (at := self._sheets[sheet].find(wanted, self._at * (sheet == self._sheet))) >= 0:
                self.allow("".join([*self._sheets[self._sheet : sheet], self._sheets[sheet][:at]])[self._at :])
                self._sheet, self._at = sheet, at
                return

    def skip_the_rest(self) -> None:
        self.allow("".join(self._sheets[self._sheet :])[self._at :])

    def finish(self, what: str, sheet_numbers: int) -> None:
        """`sheet_numbers` is how many digits those that refer to other sheets may take."""
        for (text, letters), tables in self._heads.items():
            self.allow(letters * (sum(sheet.count(text) for sheet in self._sheets) - tables) * bool(text))
        found, due = Counter[str](), Counter[str]()
        for sheet in self._sheets:
            found.update(unmirrored(sheet))
        for letter, count in self._due.items():
            due[unmirrored(letter)] += count
        if lost := due - found:
            raise Mismatch(f"{what} lacks some of the record's text, with the characters {_listed(lost)}")
        added = found - due - self._spare
        if sum(added[digit] for digit in "0123456789") <= sheet_numbers:
            added = Counter({letter: count for letter, count in added.items() if not letter.isdigit()})
        if added:
            raise Mismatch(f"{what} has text that is not in the record, with the characters {_listed(added)}")

    def _head(self, phrase: Phrase, letters: str) -> None:
        """WeasyPrint puts the headings off until a sheet has room for them, so they keep no place in the order."""
        text = self._in_order([phrase])
        near = self._sheets[self._sheet : max(self._sheet, self._furthest) + _MOST_PUT_OFF]
        if any(map(RIGHT_TO_LEFT.search, phrase.cells)):
            self.allow(letters * len(self._sheets))
        elif any(text in sheet for sheet in near):
            self._heads[text, letters] += 1
        else:
            raise self._mismatch(phrase, self._sheet)

    def _mismatch(self, lost: Phrase, sheet: int) -> Mismatch:
        """An altered phrase can pass for one that runs on. Then a later one is lost, on the sheet that was left."""
        text = self._in_order([lost])
        early = ((phrase, left) for phrase, left, at in self._turns if self._sheets[left].find(text, at) >= 0)
        phrase, sheet = next(early, (lost, sheet))
        return Mismatch(f'sheet {sheet + self._first} does not say "{_quoted(phrase)}" where the record has it')

    def _in_order(self, phrases: Iterable[Phrase]) -> str:
        return self._faced(bare(_ASIDES.sub("", " ".join(cell for phrase in phrases for cell in phrase.cells))))

    def _found(self, phrase: Phrase) -> bool:
        """What follows an Urdu word in its cell may be set in another order, so only its numbers are sought."""
        run, start, numbers = list[str](), self._sheet, list[str]()
        for cell in phrase.cells:
            cell = _ASIDES.sub("", cell)
            turn = RIGHT_TO_LEFT.search(cell)
            run.append(self._faced(bare(cell[: turn.start()]).rstrip("([{") if turn else bare(cell)))
            if turn:
                numbers += _DECIMAL.findall(cell, turn.start())
                if not self._run(run):
                    return False
                run = []
        if not self._run(run):
            return False
        return all(any(number in sheet for sheet in self._sheets[start : self._sheet + 2]) for number in numbers)

    def _run(self, cells: list[str]) -> bool:
        """Cells that follow one another, on this sheet or running on to the next."""
        sheets, whole = self._sheets, "".join(cells)
        if (at := sheets[self._sheet].find(whole, self._at)) >= 0:
            self._at = at + len(whole)
            return True
        end = min(max(self._sheet, self._furthest) + 2 + len(whole) // _SHEETFUL, len(sheets))
        # A tall row is cut across all its cells.
        for rest in ([whole], cells) if len(cells) > 1 else ([whole],):
            start = self._at
            for sheet in range(self._sheet + 1, end):
                rest = [cell[_longest_start(cell, sheets[sheet - 1], start) :] for cell in rest]
                places, start = [sheets[sheet].find(cell) for cell in rest], 0
                if min(places) >= 0:
                    self._sheet, self._at = sheet, max(at + len(cell) for at, cell in zip(places, rest, strict=True))
                    return True
        return False


def _longest_start(text: str, sheet: str, at: int) -> int:
    """How much of the start of `text` is on the sheet."""
    low, high = 0, len(text)
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if sheet.find(text[:middle], at) >= 0 else (low, middle - 1)
    return low


def _quoted(phrase: Phrase) -> str:
    text = " ".join(" ".join(phrase.cells).replace(ASIDE, "").replace(BACK, "").split())
    return text if len(text) <= _MOST_QUOTED else f"{text[: _MOST_QUOTED - 3]}..."


def _listed(letters: Counter[str]) -> str:
    return " ".join(list(letters)[:20])
