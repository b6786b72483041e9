"""What the sections of a long wall share: their levels, and short lists of products and lengths."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import TypeVar

from calcreport.structures.reinforced_soil.design.brief import Limits
from calcreport.structures.reinforced_soil.design.layouts import Section
from calcreport.structures.reinforced_soil.design.long_wall.courses import Member, length_of, pattern
from calcreport.structures.reinforced_soil.design.long_wall.survey import Survey
from calcreport.structures.reinforced_soil.design.search.grid import Layout, Pick
from calcreport.structures.reinforced_soil.schema import project as schema

MOST_PRODUCTS, MOST_LENGTHS = 4, 6
# One more product or length must save this share of the whole cost.
_WORTH_ANOTHER = 0.015

_Size = TypeVar("_Size")


class StandardSet:
    """`listed` are the sections that share the lists, and `runs` those that share levels."""

    def __init__(
        self, listed: Sequence[Section], runs: Sequence[Sequence[Member]], surveys: Mapping[str, Survey | None]
    ) -> None:
        self.surveys = {name: survey for name, survey in surveys.items() if survey}
        self._listed = [section for section in listed if section.name in self.surveys]
        self._in_runs = {member.wall.name for run in runs for member in run}
        self.most_products = min((one.design.most_products or MOST_PRODUCTS for one in listed), default=MOST_PRODUCTS)
        self._is_asked = any(one.design.most_products for one in listed)
        self._prices: dict[str, float] = {}
        self._strengths: dict[str, float] = {}
        for survey in self.surveys.values():
            # Of a strap's spacings, the widest comes last.
            self._prices |= dict(zip(survey.names[::-1], survey.prices[::-1].tolist(), strict=True))
            self._strengths |= dict(zip(survey.names[::-1], survey.strengths[::-1], strict=True))
        self.limits = {member.wall.name: Limits(offset=member.offset) for run in runs for member in run}
        layouts = {name: survey.layout for name, survey in self.surveys.items()}
        for run in runs:
            layouts |= self._run_on(
                [(member, self.surveys[member.wall.name]) for member in run if member.wall.name in self.surveys]
            )
        products, lengths = self._lists(layouts)
        strongest = max((self._strengths[name] for name in products), default=0)
        # The slip surfaces may ask for more than the survey saw.
        self._limit((*products, *(name for name, strength in self._strengths.items() if strength > strongest)), lengths)

    def strays(self, layouts: Mapping[str, Layout]) -> list[str]:
        """Where the lists have grown too long, draws them up afresh, and names the sections that must follow."""
        listed = {one.name: layouts[one.name] for one in self._listed if one.name in layouts}
        used = {name for layout in listed.values() for name in layout.products}
        sizes = {
            layout.length for one in self._listed if self._shares_lengths(one) and (layout := listed.get(one.name))
        }
        if len(used) <= self.most_products and len(sizes) <= MOST_LENGTHS:
            return []
        products, lengths = self._lists(listed)
        self._limit(
            products if len(used) > self.most_products else tuple(used),
            lengths if len(sizes) > MOST_LENGTHS else tuple(sizes),
        )
        return [
            name
            for name, layout in listed.items()
            if not layout.products <= {*self.limits[name].products}
            or layout.length not in (self.limits[name].lengths or [layout.length])
        ]

    def _run_on(self, surveyed: list[tuple[Member, Survey]]) -> dict[str, Layout]:
        """Roughly how each section will then be laid."""
        layouts = {}
        for name, places in ((len(surveyed) > 1 and pattern(surveyed)) or {}).items():
            survey = self.surveys[name]
            levels = tuple(float(survey.levels[place[0]]) for place in places)
            self.limits[name] = replace(self.limits[name], levels=levels, only_those=bool(levels))
            layers = tuple(
                (level, Pick(survey.names[survey.product[place]])) for level, place in zip(levels, places, strict=True)
            )
            layouts[name] = replace(survey.layout, layers=layers or survey.layout.layers)
        return layouts

    def _shares_lengths(self, section: Section) -> bool:
        return section.name in self._in_runs and section.reinforcement_length is None

    def _lists(self, layouts: Mapping[str, Layout]) -> tuple[tuple[str, ...], tuple[float, ...]]:
        areas, rates = Counter[str](), Counter[float]()
        for section in (one for one in self._listed if one.name in layouts):
            layout, run = layouts[section.name], length_of(section) if isinstance(section, schema.Wall) else 1.0
            for layers, length in ((layout.layers, layout.length), (layout.secondaries, layout.secondary_length)):
                for _, pick in layers:
                    areas[pick.name] += round(1000 * run * length) if pick.name in self._prices else 0
            if self._shares_lengths(section):
                rates[layout.length] += round(1000 * run * layout.cost / layout.length)
        names = sorted(+areas, key=self._strengths.__getitem__)
        products = short_list(names, areas, self._prices, self.most_products, 0 if self._is_asked else _WORTH_ANOTHER)
        return products, short_list(
            sorted(rates), rates, {length: length for length in rates}, MOST_LENGTHS, _WORTH_ANOTHER
        )

    def _limit(self, products: tuple[str, ...], lengths: tuple[float, ...]) -> None:
        for section in self._listed:
            limits = self.limits.get(section.name, Limits())
            shared = lengths if self._shares_lengths(section) else ()
            self.limits[section.name] = replace(limits, products=products, lengths=shared)


def short_list(
    sizes: Sequence[_Size], amounts: Mapping[_Size, float], prices: Mapping[_Size, float], most: int, worth: float
) -> tuple[_Size, ...]:
    """The best few of some rising sizes, where each that is left out is replaced by the next one kept."""
    least = sum(amounts[size] * prices[size] for size in sizes)

    @cache
    def best(count: int, room: int) -> tuple[float, tuple[int, ...]]:
        """The cost of the cheapest list for the first so many, which ends with the last of them."""
        if not count or not room:
            return (math.inf if count else 0.0), ()
        options = []
        for start in range(count):
            cost, kept = best(start, room - 1)
            amount = sum(amounts[size] for size in sizes[start:count])
            options.append((cost + amount * prices[sizes[count - 1]] + worth * least, (*kept, count - 1)))
        return min(options)

    return tuple(sizes[at] for at in best(len(sizes), min(most, len(sizes)))[1])
