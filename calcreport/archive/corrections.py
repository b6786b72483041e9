"""Which of the corrections made between releases account for how an older record differs from today's."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fnmatch import translate
from functools import cache

from calcreport.kinds import registry
from calcreport.kinds.corrections import Correction, corrections_since
from calcreport.kinds.family import Tracing
from calcreport.record.graph import RecordedGraph, is_given
from calcreport.record.types import CheckEntry, Entry, Record, Section
from calcreport.review.diff import has_moved, working_of

Causes = frozenset[Correction]
# A ratio of utilisations says little when they are far from 1.
_LEAST_USED, _MOST_USED = 0.2, 2.0
_VERDICTS = {"pass": "O.K.", "fail": "NOT O.K.", "advisory": "an advisory", "not checked": "not checked"}
#: A smaller ratio is not told as a movement.
NOTICEABLE = 1.01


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
    package: str = "calcreport"


@dataclass
class Account:
    """`listed` are the corrections that could apply. `unexplained` holds, by section, the ids that none explains."""

    listed: dict[Correction, None] = field(default_factory=dict)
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
                one.package,
            )
            for one in sorted(self.listed, key=lambda one: one not in self.decisive)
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


def account_for(old: Record, new: Record, tolerance: float) -> Account:
    """Each section is explained only by the corrections of its own kind."""
    account, before = Account(), {section["name"]: section for section in old["sections"]}
    versions = {used["key"]: used["version"] for used in old.get("kinds", [])}
    today = {section["name"]: section for section in new["sections"]}
    overview = (old["overview"], new["overview"]) if "overview" in old and "overview" in new else None
    for used in new.get("kinds", []):
        kind = registry.installed(used["key"])
        # Before records named their kinds, every kind was calcreport's own.
        later = corrections_since(kind, versions.get(used["key"], old["program"]["version"]))
        account.listed |= dict.fromkeys(later)
        pairs = [(before[name], today[name]) for name in used["sections"] if name in before]
        if overview and used["key"] in registry.own_keys():
            pairs, overview = [*pairs, overview], None
        for was, now in pairs:
            _Tracer(account, was, now, later, kind.family.tracing, tolerance).trace()
    return account


class _Tracer:
    """Follows each correction from the ids that it names down through one section."""

    def __init__(
        self,
        account: Account,
        old: Section,
        new: Section,
        corrections: Sequence[Correction],
        tracing: Tracing,
        tolerance: float,
    ) -> None:
        self._tracing = tracing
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
            causes[id] = causes[id] or self._causes_of_a_search(id, causes)
        for id in (id for id in self._old.entries | self._new.entries if id in self._moved):
            was, now = self._old.checks.get(id), self._new.checks.get(id)
            statuses = [check["status"] if check else "pass" for check in (was, now)]
            is_safety = re.fullmatch(self._tracing.factors_of_safety, id) is not None
            ratio = _ratio(self._old.entries.get(id), self._new.entries.get(id), is_safety)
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

    def _causes_of_a_search(self, id: str, causes: dict[str, Causes]) -> Causes:
        """A search that gains or loses its solution leaves a check in words, which has no inputs to follow."""
        search = re.match(self._tracing.searches, id)
        if not search or all(graph.checks[id]["inputs"] for graph in (self._old, self._new) if id in graph.checks):
            return frozenset()
        return frozenset[Correction]().union(*(causes[one] for one in causes if one.startswith(search[0])))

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
            elif was and now and _is_typed(was, now) and not id.startswith(self._tracing.measured):
                causes[id] = frozenset()
            else:
                named = frozenset(one for one, matcher in self._rules if matcher.match(id))
                follows = (
                    not (was and now) or id in searched or _in_order(working_of(was)) == _in_order(working_of(now))
                )
                causes[id] = named | behind if named or follows else frozenset()
        return causes


def _ratio(was: Entry | None, now: Entry | None, is_safety: bool) -> float:
    """Today's utilisation over the recorded one; 1 where there are not two to compare."""
    before, after = _used(was, is_safety), _used(now, is_safety)
    return after / before if before and after else 1.0


def _used(entry: Entry | None, is_safety: bool) -> float | None:
    used = entry["utilisation"] if entry and "utilisation" in entry else None
    if is_safety and entry and "value" in entry and entry["value"]:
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


def _is_typed(was: Entry, now: Entry) -> bool:
    return is_given(was) and is_given(now) and any("kind" in one and one["kind"] == "input" for one in (was, now))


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
