"""From a checked project to its calculation, or straight to its record."""

from collections.abc import Mapping
from functools import partial
from typing import Protocol

from calcreport.engine.calculation import Calculation
from calcreport.engine.checks import overall
from calcreport.engine.sheet import Sheet
from calcreport.kinds.family import Job, SectionSummary
from calcreport.kinds.registry import installed
from calcreport.project.reader import Source
from calcreport.record.io import Packed
from calcreport.record.types import KindUsed, Record
from calcreport.runtime.workers import Progress, on_all_cores

# From here on sections come from other processes, and their values travel faster and take less memory packed.
_FEWEST_TO_PACK = 4

#: The record of one section alone, and its summary.
Finished = tuple[Record, SectionSummary | None]


class Store(Protocol):
    """Keeps finished sections from one calculation to the next. It is sent to other processes."""

    def key_of(self, job: Job) -> str | None:
        """Equal only for jobs that give the same result. None for a job that is not to be kept."""

    def take(self, key: str) -> Finished | None: ...

    def keep(self, key: str, finished: Finished) -> None: ...


class _ProjectCalculation(Calculation):
    def __init__(self, source: Source) -> None:
        super().__init__(
            **source.common.project.model_dump(exclude={"structure", "revisions", "units"}),
            office=source.common.office.name,
            logo=source.files["logo"][1] if "logo" in source.files else None,
        )
        self._inputs, self._source, self.jobs = source.files, source, source.jobs()

    def bare_record(self) -> Record:
        record: Record = super().record()
        record["kinds"] = _kinds_used(self.jobs)
        if self._source.common.project.units == "US":
            record["units"] = "US"
        return record

    def completed(self, record: Record, summaries: Mapping[str, object]) -> Record:
        for share in self._source.shares:
            record = share.complete(record, summaries)
        return record

    def record(self) -> Record:
        return self.completed(self.bare_record(), {})


def _kinds_used(jobs: list[Job]) -> list[KindUsed]:
    used: dict[str, KindUsed] = {}
    for job in jobs:
        one = installed(job.kind)
        new = KindUsed(key=job.kind, title=one.kind.title, package=one.package, version=one.version, sections=[])
        used.setdefault(job.kind, new)["sections"].append(job.name)
    return list(used.values())


def calculation_of(source: Source) -> Calculation:
    calculation = _ProjectCalculation(source)
    for job in calculation.jobs:
        job.work(calculation.section(job.name))
    return calculation


def record_of(
    source: Source, progress: Progress | None = None, pool: bool = False, store: Store | None = None
) -> Record:
    """The same as `calculation_of(source).record()`, on all cores, calculating like sections once."""
    calculation = _ProjectCalculation(source)
    jobs, alike = calculation.jobs, dict[tuple[str, str], list[Job]]()
    for job in jobs:
        alike.setdefault((job.kind, job.shape), []).append(job)
    keys = {like[0].name: store.key_of(like[0]) if store else None for like in alike.values()}
    found = {name: kept for name, key in keys.items() if store and key and (kept := store.take(key))}
    work = partial(_record_one, pack=bool(store) or len(alike) >= _FEWEST_TO_PACK, store=store)
    tasks = [((job, keys[job.name]), job.name, len(rest) + 1) for job, *rest in alike.values() if job.name not in found]
    found |= zip((name for _, name, _ in tasks), on_all_cores(work, tasks, progress, "Worked", pool), strict=True)
    results = [found[name] for name in keys]
    done = {job.name: result for like, result in zip(alike.values(), results, strict=True) for job in like}
    record = calculation.bare_record()
    record["sections"] = [done[job.name][0]["sections"][0] | {"name": job.name} for job in jobs]
    record["status"] = overall(section["status"] for section in record["sections"])
    record["standards"] = list({one["code"]: one for own, _ in results for one in own["standards"]}.values())
    return calculation.completed(record, {name: summary for name, (_, summary) in done.items()})


def sheet_of(job: Job, store: Store | None = None) -> Sheet:
    """One section, calculated. It is left in the `store`, for `record_of` to find."""
    key, calculation = store.key_of(job) if store else None, Calculation("")
    job.work(sheet := calculation.section(job.name))
    if store and key and not store.take(key):
        store.keep(key, _finished(job, calculation, pack=True))
    return sheet


def _record_one(task: tuple[Job, str | None], pack: bool, store: Store | None) -> Finished:
    (job, key), calculation = task, Calculation("")
    job.work(calculation.section(job.name))
    finished = _finished(job, calculation, pack)
    if store and key:
        store.keep(key, finished)
    return finished


def _finished(job: Job, calculation: Calculation, pack: bool) -> Finished:
    record: Record = calculation.record()
    (section,) = record["sections"]
    summary = job.summarise(section) if job.summarise else None
    if pack:
        section["values"] = Packed(section["values"], at_hand=summary.often_read if summary else ())
    return record, summary
