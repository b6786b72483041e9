"""The corrections made between releases, and which of them account for how an older record differs from today's."""

import math
import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fnmatch import translate
from functools import cache
from pathlib import Path
from typing import Any

from calcreport.record.graph import RecordedGraph, is_given
from calcreport.record.types import CheckEntry, Entry, Record, Section
from calcreport.review.diff import has_moved, working_of

Causes = frozenset["Correction"]
_MEASURED = ("global.other.", "global.z_t", "global.H_all", "water.z_w", "water.z_o", "water.d_w")
# A ratio of utilisations says little when they are far from 1.
_LEAST_USED, _MOST_USED = 0.2, 2.0
_FACTOR_OF_SAFETY = re.compile(r"(global|layout)\..*\.F")
_VERDICTS = {"pass": "O.K.", "fail": "NOT O.K.", "advisory": "an advisory", "not checked": "not checked"}
#: A smaller ratio is not told as a movement.
NOTICEABLE = 1.01


@dataclass(frozen=True)
class Correction:
    """An entry of corrections.toml, whose head says what each key means."""

    id: str
    release: str
    summary: str
    ids: tuple[str, ...]
    where: tuple[str, ...]
    bound: tuple[float, float]


@dataclass(frozen=True)
class Effect:
    """What one correction does to one report, in words.

    `checks` are those whose verdict it changes. `moves` is the check whose utilisation it moves most, if any does move.
    """

    id: str
    release: str
    summary: str
    changes_verdict: bool
    checks: list[str]
    moves: str = ""


@dataclass
class Account:
    """`unexplained` holds, by section, the ids that differ for no known reason."""

    unexplained: dict[str, set[str]] = field(default_factory=dict)
    checks: dict[Correction, list[str]] = field(default_factory=dict)
    decisive: set[Correction] = field(default_factory=set)
    #: For each correction, the greatest ratio by which a check that it reaches has moved, and that check in words.
    moves: dict[Correction, tuple[float, str]] = field(default_factory=dict)
    #: Sentences on the results that have moved further than their corrections can move them.
    excesses: list[str] = field(default_factory=list)

    @property
    def effects(self) -> list[Effect]:
        return [
            Effect(
                one.id,
                one.release,
                one.summary,
                one in self.decisive,
                self.checks[one],
                self.moves.get(one, (0, ""))[1],
            )
            for one in sorted(corrections(), key=lambda one: one not in self.decisive)
            if one in self.checks
        ]

    def note(self, causes: Iterable[Correction], change: str = "", decisive: bool = False) -> None:
        for cause in causes:
            changes = self.checks.setdefault(cause, [])
            if change:
                changes.insert(0 if decisive else len(changes), change)
            if decisive:
                self.decisive.add(cause)

    def note_move(self, causes: Iterable[Correction], ratio: float, change: str) -> None:
        size = max(ratio, 1 / ratio)
        for cause in causes:
            least, most = cause.bound
            moves_that_way = most > 1 if ratio > 1 else least < 1
            if moves_that_way and size > self.moves.get(cause, (NOTICEABLE,))[0]:
                self.moves[cause] = size, change


@cache
def corrections() -> list[Correction]:
    listed = tomllib.loads(Path(__file__).with_name("corrections.toml").read_text(encoding="utf-8"))
    return [
        Correction(
            id,
            keys["release"],
            keys["summary"],
            tuple(keys["ids"]),
            tuple(keys.get("where", ["*"])),
            tuple(keys["bound"]),
        )
        for id, keys in listed.items()
    ]


def account_for(old: Record, new: Record, tolerance: float) -> Account:
    """Only a correction released after the old record was built can explain anything."""
    later = [one for one in corrections() if _order(one.release) > _order(old["program"]["version"])]
    account, before = Account(), {section["name"]: section for section in old["sections"]}
    for section in new["sections"]:
        if section["name"] in before:
            _Tracer(account, before[section["name"]], section, later, tolerance).trace()
    if "overview" in old and "overview" in new:
        _Tracer(account, old["overview"], new["overview"], later, tolerance).trace()
    return account


class _Tracer:
    """Follows each correction from the ids that it names down through one section."""

    def __init__(
        self, account: Account, old: Section, new: Section, corrections: Sequence[Correction], tolerance: float
    ) -> None:
        self._account, self._name, self._flips = account, new["name"], old["status"] != new["status"]
        self._old, self._new = RecordedGraph(old), RecordedGraph(new)
        self._moved = {
            id
            for id in self._old.entries.keys() | self._new.entries.keys()
            if has_moved(self._old.entries.get(id), self._new.entries.get(id), tolerance)
        }
        self._rules = [
            (one, _matcher(one.ids))
            for one in (corrections if self._moved else ())
            if any(map(_matcher(one.where).match, self._new.entries))
        ]

    def trace(self) -> None:
        if not self._moved:
            return
        causes = self._causes(self._new, {})
        # What has gone can be traced only in the old graph.
        causes = self._causes(self._old, causes)
        for id in self._moved:
            # A search that gains or loses its solution leaves a check in words, which has no inputs to follow.
            checks = [graph.checks[id] for graph in (self._old, self._new) if id in graph.checks]
            if not causes[id] and id.startswith("global.") and any(not check["inputs"] for check in checks):
                search = ".".join(id.split(".")[:2])
                causes[id] = frozenset[Correction]().union(*(causes[one] for one in causes if one.startswith(search)))
        for id in (id for id in self._old.entries | self._new.entries if id in self._moved):
            was, now = self._old.checks.get(id), self._new.checks.get(id)
            statuses = [check["status"] if check else "pass" for check in (was, now)]
            ratio = _ratio(id, self._old.entries.get(id), self._new.entries.get(id))
            if not causes[id] or not _allows(causes[id], ratio):
                self._account.unexplained.setdefault(self._name, set()).add(id)
                if causes[id]:
                    self._account.excesses.append(_excess(self._name, id, causes[id]))
            elif statuses[0] != statuses[1]:
                self._account.note(causes[id], _change(self._name, id, was, now), self._flips and "fail" in statuses)
            else:
                self._account.note(causes[id])
                if was and now:
                    self._account.note_move(causes[id], ratio, _change(self._name, id, was, now))

    def _causes(self, graph: RecordedGraph, known: dict[str, Causes]) -> dict[str, Causes]:
        causes, searched = dict(known), graph.searched()
        # A value with no solution is listed last, but its inputs are all solved ones.
        for id, entry in graph.entries.items():
            if id in causes:
                continue
            was, now = self._old.entries.get(id), self._new.entries.get(id)
            behind = frozenset[Correction]().union(*(causes[source] for source in entry["inputs"]))
            if id not in self._moved:
                causes[id] = behind if id in searched else frozenset()
            elif was and now and _is_typed(id, was, now):
                causes[id] = frozenset()
            else:
                named = frozenset(one for one, matcher in self._rules if matcher.match(id))
                follows = (
                    not (was and now) or id in searched or _in_order(working_of(was)) == _in_order(working_of(now))
                )
                causes[id] = named | behind if named or follows else frozenset()
        return causes


def _ratio(id: str, was: Entry | None, now: Entry | None) -> float:
    """Today's utilisation over the recorded one; 1 where there are not two to compare."""
    before, after = _used(id, was or {}), _used(id, now or {})
    return after / before if before and after else 1.0


def _used(id: str, entry: Mapping[str, Any]) -> float | None:
    used = entry.get("utilisation")
    if entry.get("value") and _FACTOR_OF_SAFETY.fullmatch(id):
        used = 1 / entry["value"]
    return None if used is None else min(max(used, _LEAST_USED), _MOST_USED)


def _allows(causes: Iterable[Correction], ratio: float) -> bool:
    """Whether these corrections together can make this ratio."""
    least, most = (math.prod(ends) for ends in zip(*(cause.bound for cause in causes), strict=True))
    return least / NOTICEABLE <= ratio <= most * NOTICEABLE


def _excess(section: str, id: str, causes: Causes) -> str:
    names = ", ".join(sorted(cause.id for cause in causes))
    return f"In {section}, {id} has moved further than its corrections ({names}) can account for."


def _in_order(tree: object) -> object:
    """A sum is the same working whatever the order of its terms."""
    if not isinstance(tree, list):
        return tree
    branches = [_in_order(branch) for branch in tree]
    return ["+", *sorted(branches[1:], key=repr)] if branches[:1] == ["+"] else branches


def _is_typed(id: str, was: Entry, now: Entry) -> bool:
    """What is measured from the ground model, or taken from another wall, is entered as an input but was not typed."""
    return (
        is_given(was)
        and is_given(now)
        and "input" in (was.get("kind"), now.get("kind"))
        and not id.startswith(_MEASURED)
    )


def _change(section: str, id: str, was: CheckEntry | None, now: CheckEntry | None) -> str:
    check = now or was
    assert check
    return f"{section}: {id} ({check['label']}) was {_told(was)}, and is now {_told(now)}"


def _told(check: CheckEntry | None) -> str:
    if check is None:
        return "not in the report"
    verdict = _VERDICTS[check["status"]]
    return f"{verdict} at a utilisation of {check['printed']}" if check.get("printed") else verdict


@cache
def _matcher(patterns: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(map(translate, patterns)) or "(?!)")


def _order(release: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]{1,9}", release)[:3]]
