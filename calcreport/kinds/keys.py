"""The schema of an office's own kind of structure, and the inputs that are read by it."""

import json
import keyword
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any

from pydantic import BaseModel, Field, StrictBool, create_model

from calcreport.engine.errors import CalculationError, QuantityError
from calcreport.engine.quantities import Quantity, read_quantity
from calcreport.project.common import SectionName, Source
from calcreport.project.fields import Choice, Kind, Measure, Table, Text, WholeNumber, suggestion

MOST_ROWS = 200
_LONGEST_TEXT = 200


@dataclass(frozen=True)
class Key:
    """One key of a kind's schema. Make it with `Key.quantity` or another of the methods below.

    `label` and `help` are shown in the form and in the starter file, where the key holds its `example`. A key must be
    typed unless it has a `default` or is `optional`. An optional key that is left out is None.
    """

    label: str
    help: str = ""
    example: str | float | bool | None = None
    default: str | float | bool | None = None
    optional: bool = False
    _reader: Kind | None = field(default=None, repr=False)
    _keys: "Mapping[str, Key] | None" = field(default=None, repr=False)
    _is_list: bool = field(default=False, repr=False)

    @staticmethod
    def quantity(
        label: str,
        example: str | float,
        least: str | float,
        most: str | float,
        *,
        help: str = "",
        default: str | float | None = None,
        optional: bool = False,
    ) -> "Key":
        """A quantity such as "6 m", or a plain number. Any unit of that kind may be typed, from `least` to `most`."""
        try:
            usual, low, high = (read_quantity(str(one)) for one in (example, least, most))
        except QuantityError as error:
            raise CalculationError(f'The key "{label}" cannot be made: {error}.') from None
        if any(end.unit.dimension != usual.unit.dimension for end in (low, high)):
            raise CalculationError(f'The limits of "{label}" must be quantities of the same kind as {example}.')
        low_end, high_end, typical = (float(f"{one.value / usual.unit.factor:.12g}") for one in (low, high, usual))
        measure = Measure(f'a value of "{label}"', usual.unit.text, low_end, high_end, typical)
        return Key(label, help, example, default, optional, measure)

    @staticmethod
    def count(
        label: str,
        example: int,
        least: int,
        most: int,
        *,
        help: str = "",
        default: int | None = None,
        optional: bool = False,
    ) -> "Key":
        """A whole number, such as a number of bars. It is read as a quantity with no unit."""
        return Key(label, help, example, default, optional, WholeNumber("a whole number", "", least, most, example))

    @staticmethod
    def choice(
        label: str, names: Sequence[str], *, help: str = "", default: str | None = None, optional: bool = False
    ) -> "Key":
        """One of some names. The first is the example, unless there is a default."""
        if isinstance(names, str) or not names or not all(isinstance(name, str) for name in names):
            raise CalculationError(f'The choices of "{label}" must be a list of names, such as ["M30", "M35"].')
        return Key(label, help, default or names[0], default, optional, Choice(tuple(names)))

    @staticmethod
    def flag(label: str, *, help: str = "", default: bool | None = None) -> "Key":
        """True or false."""
        return Key(label, help, bool(default), default)

    @staticmethod
    def text(label: str, example: str, *, help: str = "", default: str | None = None, optional: bool = False) -> "Key":
        """One line of text."""
        return Key(label, help, example, default, optional, Text(_LONGEST_TEXT))

    @staticmethod
    def table(label: str, keys: "Mapping[str, Key]", *, help: str = "", optional: bool = False) -> "Key":
        """Keys that belong together, such as those of a soil."""
        return Key(label, help, optional=optional, _keys=keys)

    @staticmethod
    def rows(label: str, keys: "Mapping[str, Key]", *, help: str = "", optional: bool = False) -> "Key":
        """A list of tables, such as one for each load. An optional one that is left out is an empty list."""
        return Key(label, help, optional=optional, _keys=keys, _is_list=True)

    def __post_init__(self) -> None:
        if not (isinstance(self.label, str) and self.label.strip() and isinstance(self.help, str)):
            raise CalculationError('The label and the help of a key must be text, such as "Height of the wall".')
        if self._keys is not None:
            check_schema(self._keys)
        elif self._reader is None and not isinstance(self.example, bool):
            raise CalculationError(f'Make the key "{self.label}" with Key.quantity, Key.choice or another method.')
        for what, value in {"example": self.example, "default": self.default}.items():
            try:
                self._read(value)
            except ValueError as error:
                raise CalculationError(f'The {what} of "{self.label}" cannot be used: {error}.') from None

    def _read(self, typed: object) -> object:
        return typed if typed is None or self._reader is None else self._reader.read(typed)


def check_schema(schema: object, is_whole_structure: bool = False) -> None:
    if not (isinstance(schema, Mapping) and schema and all(isinstance(key, Key) for key in schema.values())):
        raise CalculationError('A schema is a dictionary of keys, such as {"height": Key.quantity(...)}.')
    for name in schema:
        if not (isinstance(name, str) and re.fullmatch(r"[A-Za-z]\w{0,39}", name, re.ASCII)) or keyword.iskeyword(name):
            raise CalculationError(f'"{name}" cannot name a key. Give a name like "unit_weight".')
        if name == "source" or (name == "name" and is_whole_structure):
            raise CalculationError(f'Every structure already has the key "{name}". Remove it from the schema.')


def model_of(schema: Mapping[str, Key], title: str = "") -> type[Table]:
    """With a `title` it is a whole structure's, and has a name."""
    fields: dict[str, Any] = {}
    if title:
        fields["name"] = SectionName, Field(title="Name", description="It heads this section of the report.")
    for name, key in schema.items():
        # Under an alias, a key may have any name, even one that pydantic's models use.
        fields[f"key_{name}"] = _field(name, key)
    source = "Where these values came from, such as a ground report. It is printed beside them."
    fields["source"] = Source, Field("", title="Source", description=source)
    return create_model("Inputs", __base__=Table, **fields)


def _field(name: str, key: Key) -> tuple[Any, Any]:
    about: dict[str, Any] = {"alias": name, "title": key.label, "description": key.help}
    if key._keys is not None and key._is_list:
        rows: Any = list[model_of(key._keys)]  # type: ignore[misc]
        limits: dict[str, Any] = {"default": []} if key.optional else {"min_length": 1}
        return rows, Field(max_length=MOST_ROWS, **limits, **about)
    plain = Annotated[Any, key._reader] if key._reader else StrictBool
    annotation: Any = plain if key._keys is None else model_of(key._keys)
    if key.optional or key.default is not None:
        return annotation, Field(key._read(key.default), **about)
    if key._keys is not None and not any(one.is_required() for one in annotation.model_fields.values()):
        return annotation, Field(default_factory=annotation, **about)
    return annotation, Field(**about)


class Inputs:
    """What was typed for one structure, after it has been checked. Each key of the schema is an attribute.

    Pass a quantity to `Sheet.input`. A choice or a text is a str, a flag is a bool, a table is another `Inputs`, and
    rows are a list of them. `name` is the structure's.
    """

    def __init__(self, table: BaseModel, source: str = "") -> None:
        self._source = getattr(table, "source", "") or source
        self._values: dict[str, Any] = {}
        self._labels: dict[str, str] = {}
        self._typed: set[str] = set()
        self._asked: set[str] = set()
        for attribute, described in type(table).model_fields.items():
            name = described.alias or attribute
            self._values[name], self._labels[name] = self._wrapped(getattr(table, attribute)), described.title or name
            if attribute in table.model_fields_set:
                self._typed.add(name)

    def _wrapped(self, value: object) -> object:
        if isinstance(value, list):
            return [self._wrapped(row) for row in value]
        if isinstance(value, Quantity):
            # A default is shared by every table that takes it, and inputs are told apart by their identity.
            return Quantity(value.value, value.unit, value.typed)
        return Inputs(value, self._source) if isinstance(value, BaseModel) else value

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._values:
            raise AttributeError(f'The schema has no key "{name}".{suggestion(name, self._values)}')
        self._asked.add(name)
        return self._values[name]

    def _leaves(self, path: str = "", heading: str = "") -> "Iterator[Leaf]":
        for name, value in self._values.items():
            label = f"{heading}{self._labels[name]}"
            if isinstance(value, Inputs):
                yield from value._leaves(f"{path}{name}.", f"{label}: ")
            elif isinstance(value, list):
                for number, row in enumerate(value, 1):
                    yield from row._leaves(f"{path}{name}.{number}.", f"{label}, row {number}: ")
            elif value is not None and name != "source" and (path or name != "name"):
                yield Leaf(f"{path}{name}", label, value, self._source, name in self._typed, name in self._asked)


@dataclass(frozen=True)
class Leaf:
    """One value of a structure, which was typed or is a default. `is_asked` if the calculation read it."""

    path: str
    label: str
    value: Quantity | str | bool
    source: str
    is_typed: bool
    is_asked: bool


def examples_of(schema: Mapping[str, Key]) -> dict[str, Any]:
    """A structure as it would be typed, with every key that it needs at its example."""
    typed: dict[str, Any] = {}
    for name, key in schema.items():
        if not key.optional:
            value = key.example if key._keys is None else examples_of(key._keys)
            typed[name] = [value] if key._is_list else value
    return typed


def starter_lines(schema: Mapping[str, Key], path: str, mark: str = "") -> Iterator[str]:
    """The same as commented TOML, in which optional keys are commented out."""
    for name, key in sorted(schema.items(), key=lambda one: one[1]._keys is not None):
        lead = "# " if key.optional else mark
        about = " ".join(f"{key.label}. {key.help}".split())
        if isinstance(key._reader, Choice):
            about += f" One of {', '.join(map(_quoted, key._reader.names))}."
        if key._keys is None:
            yield f"{f'{lead}{name} = {_quoted(key.example)}':<36}  # {about}"
        else:
            heading = f"[[{path}.{name}]]" if key._is_list else f"[{path}.{name}]"
            yield from ("", f"{lead + heading:<36}  # {about}")
            yield from starter_lines(key._keys, f"{path}.{name}", lead)


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
