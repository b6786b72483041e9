"""The kinds of field in a project file. Each reads what people type, and says what it expects."""

import datetime
import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationInfo
from pydantic_core import CoreSchema, core_schema

from calcreport.engine.errors import QuantityError
from calcreport.engine.quantities import Quantity, read_quantity
from calcreport.engine.units import PLAIN, normalise, read_unit

_SIDE = r"(\d*[.,]?\d+) ?\(?(h(?:or(?:iz(?:ontal)?)?)?|v(?:er(?:t(?:ical)?)?)?)?\.?\)?"
_RATIO = re.compile(rf"{_SIDE} ?(?::|∶|/|to|in|on) ?{_SIDE}", re.IGNORECASE)


class Table(BaseModel):
    """A table of the project file. A key that it does not know is an error."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    def together(self, *keys: str) -> None:
        """Refuse some of these keys without the others."""
        missing = [key for key in keys if getattr(self, key) is None]
        if 0 < len(missing) < len(keys):
            raise KeyFault(missing[0], f"this is missing. Give all of {', '.join(keys)}, or none of them")


class KeyFault(ValueError):
    """A fault that a whole table finds in one of its keys."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


class Kind:
    """Annotates a field with the way to read it. Reading raises ValueError with the fault and its mend."""

    @property
    def sample(self) -> str:
        """A value of this kind, as it is typed in the file."""
        raise NotImplementedError

    def read(self, typed: object) -> object:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.read)


@dataclass(frozen=True)
class Measure(Kind):
    """A quantity with its unit, or a plain number where `unit` is empty, within a physical range."""

    name: str
    unit: str
    low: float
    high: float
    example: float

    @property
    def sample(self) -> str:
        return f'"{self.example:g} {self.unit}"' if self.unit else f"{self.example:g}"

    def read(self, typed: object) -> Quantity:
        if isinstance(typed, bool) or not isinstance(typed, str | int | float):
            raise ValueError(f"this must be {self.name}, such as {self.sample}")
        try:
            quantity = read_quantity(str(typed))
        except QuantityError as error:
            raise ValueError(f"{error}. Expected here: {self.name}, such as {self.sample}") from None
        if self.unit and not quantity.unit.text:
            raise ValueError(f'{quantity.typed} has no unit. Write it as "{quantity.typed} {self.unit}"')
        if quantity.unit.dimension != (read_unit(self.unit).dimension if self.unit else PLAIN):
            raise ValueError(f'"{quantity.typed}" is not {self.name}. Write one such as {self.sample}')
        return self._within_range(quantity)

    def _within_range(self, quantity: Quantity) -> Quantity:
        # Twelve digits drop the noise of conversion, so that a limit itself is within the range.
        scale = read_unit(self.unit).factor
        if not self.low <= (quantity.value if scale == 1 else float(f"{quantity.value / scale:.12g}")) <= self.high:
            span = f"from {self.low:g} to {self.high:g} {self.unit}"
            raise ValueError(
                f'"{quantity.typed}" is out of range for {self.name}. Give a value {span.strip()}, '
                f"such as {self.sample}"
            )
        return quantity


@dataclass(frozen=True)
class Gradient(Measure):
    """An angle, or a ratio such as 2H:1V or 1V:2H."""

    from_vertical: bool = False

    def read(self, typed: object) -> Quantity:
        text = normalise(typed) if isinstance(typed, str) and len(typed) <= 80 else ""
        if not (parts := _RATIO.fullmatch(text)):
            if ":" in text:
                raise ValueError(
                    f'"{text}" is not a slope. Write one such as "2H:1V", with no signs or units, or an angle'
                )
            return super().read(typed)
        first, second = (float(number.replace(",", ".")) for number in (parts[1], parts[3]))
        ways = "".join((way or "?")[0].upper() for way in (parts[2], parts[4]))
        if ways not in ("HV", "VH") and not (ways == "??" and first == second):
            raise ValueError(
                f'"{text}" is ambiguous, since offices put the horizontal first or the vertical first. '
                f'Write "{first:g}H:{second:g}V" or "{first:g}V:{second:g}H", or give an angle'
            )
        if first == second == 0:
            raise ValueError(f'"{text}" is no slope at all. Write one such as "2H:1V"')
        run, rise = (second, first) if ways == "VH" else (first, second)
        angle = math.degrees(math.atan2(run, rise) if self.from_vertical else math.atan2(rise, run))
        return self._within_range(Quantity(round(angle, 10), read_unit("deg"), text))


@dataclass(frozen=True)
class OrElse(Measure):
    """A strength for each metre of wall, which may instead be given for one strap or mat."""

    other: Measure

    def read(self, typed: object) -> Quantity:
        try:
            quantity = read_quantity(str(typed))
        except QuantityError:
            return super().read(typed)
        if not quantity.unit.text:
            one, metre = (f'"{quantity.typed} {unit}"' for unit in (self.other.unit, self.unit))
            raise ValueError(f"{quantity.typed} has no unit. Write {one} for one strap or mat, or {metre} for a metre")
        is_other = quantity.unit.dimension == read_unit(self.other.unit).dimension
        return self.other.read(typed) if is_other else super().read(typed)


class Percentage(Measure):
    """A number out of 100, with or without its % sign."""

    def read(self, typed: object) -> Quantity:
        return super().read(typed.strip().removesuffix("%") if isinstance(typed, str) else typed)


class WholeNumber(Measure):
    """A count that enters a calculation, and so is read as a quantity."""

    def read(self, typed: object) -> Quantity:
        if not (quantity := super().read(typed)).value.is_integer():
            raise ValueError(f"this must be a whole number, such as {self.sample}")
        return quantity


class Years(Measure):
    """A number of years, with or without the word."""

    def read(self, typed: object) -> Quantity:
        return super().read(re.sub(r"(?i)\s*(years?|yrs?\.?)\s*$", "", typed) if isinstance(typed, str) else typed)


@dataclass(frozen=True)
class Count(Kind):
    low: int
    high: int

    @property
    def sample(self) -> str:
        return "3"

    def read(self, typed: object) -> int:
        if not re.fullmatch(r"[0-9]{1,6}", str(typed).strip()) or not self.low <= int(str(typed)) <= self.high:
            raise ValueError(f"this must be a whole number from {self.low} to {self.high}")
        return int(str(typed))


class Chainage(Kind):
    """A distance along the road, in metres."""

    @property
    def sample(self) -> str:
        return '"411+935"'

    def read(self, typed: object) -> float:
        text = normalise(str(typed))
        if parts := re.fullmatch(r"(?i)(?:ch\.?|km\.?)? ?(-?)(\d{1,4}) ?[+/] ?(\d{3}(?:[.,]\d+)?)", text):
            return (-1 if parts[1] else 1) * (1000 * int(parts[2]) + float(parts[3].replace(",", ".")))
        if "+" in text:
            raise ValueError(f'"{text[:40]}" needs three digits of metres after the +, such as {self.sample}')
        return Measure("a chainage (a length)", "m", -1e7, 1e7, 120).read(typed).value


def chainage_text(metres: float) -> str:
    kilometres, rest = divmod(round(abs(metres), 3), 1000)
    return f"{'-' * (metres < 0)}{kilometres:.0f}+{rest:07.3f}".rstrip("0").removesuffix(".")


@dataclass(frozen=True)
class Sieve(Kind):
    """One of some sieve sizes, in any unit."""

    sizes: tuple[str, ...]

    @property
    def sample(self) -> str:
        return f'"{self.sizes[0]}"'

    def read(self, typed: object) -> str:
        opening = read_quantity(str(typed)).value
        for size in self.sizes:
            if read_quantity(size).value == opening:
                return size
        raise ValueError(f"no rule uses this sieve. Give, in quotes, any of {', '.join(self.sizes)}")


@dataclass(frozen=True)
class Choice(Kind):
    """One of some names, in any letter case, with spaces, hyphens and underscores alike."""

    names: tuple[str, ...]
    aliases: tuple[tuple[str, str], ...] = ()

    @property
    def sample(self) -> str:
        return f'"{self.names[0]}"'

    def read(self, typed: object) -> str:
        spellings = {fold(name): name for name in self.names}
        spellings |= {fold(alias): name for alias, name in self.aliases}
        if (name := spellings.get(fold(str(typed)))) is None:
            raise ValueError(
                f'"{str(typed)[:40]}" is not one of {", ".join(self.names)}.'
                f"{suggestion(str(typed), self.names) or ' Choose one of them'}"
            )
        return name


@dataclass(frozen=True)
class ByType:
    """Annotates a table whose `type` decides which keys it has."""

    models: tuple[tuple[str, type[Table]], ...]
    aliases: tuple[tuple[str, str], ...] = ()

    @property
    def choice(self) -> Choice:
        return Choice(tuple(name for name, _ in self.models), self.aliases)

    def model_for(self, table: object) -> type[Table] | None:
        try:
            return dict(self.models)[self.choice.read(table["type"])] if isinstance(table, dict) else None
        except (KeyError, ValueError):
            return None

    def _read(self, table: object, info: ValidationInfo) -> Table:
        if not isinstance(table, dict):
            raise ValueError(f"this has the wrong form. Write a table, starting with type = {self.choice.sample}")
        if "type" not in table:
            raise KeyFault("type", f"this is missing. Give one of {', '.join(self.choice.names)}")
        try:
            name = self.choice.read(table["type"])
        except ValueError as error:
            raise KeyFault("type", str(error)) from None
        return dict(self.models)[name].model_validate(table | {"type": name}, context=info.context)

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(self._read)


@dataclass(frozen=True)
class Text(Kind):
    """One line of text. A number or a date is taken as written."""

    longest: int
    may_be_empty: bool = True

    @property
    def sample(self) -> str:
        return '"..."'

    def read(self, typed: object) -> str:
        if isinstance(typed, bool) or not isinstance(typed, str | int | float | datetime.date):
            raise ValueError("this must be text. Put it in quotes")
        text = tidy(str(typed))
        if any(unicodedata.category(character) == "Cc" for character in text):
            raise ValueError("this holds a control character. Type it again, with / in place of any \\")
        if len(text) > self.longest:
            raise ValueError(f"this has {len(text)} characters. Shorten it to {self.longest}")
        if not text and not self.may_be_empty:
            raise ValueError("this is empty. Type some text between the quotes")
        return text


def tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def fold(name: str) -> str:
    return re.sub(r"[\s_.-]+", "", unicodedata.normalize("NFKC", name)).casefold()


def nearest(typed: str, known: Iterable[str]) -> str | None:
    by_fold = {fold(name): name for name in known}
    word = fold(typed[:80])
    matches = get_close_matches(word, by_fold, n=1, cutoff=0.7) or [
        name for name in by_fold if len(word) > 2 and word in name
    ]
    return by_fold[matches[0]] if matches else None


def suggestion(typed: str, known: Iterable[str]) -> str:
    near = nearest(typed, known)
    return f' Did you mean "{near}"?' if near else ""
