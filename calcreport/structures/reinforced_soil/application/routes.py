"""What the page can ask for only of walls and slopes."""

from typing import Literal

from flask import Blueprint
from pydantic import BaseModel, Field, JsonValue

from calcreport.structures.reinforced_soil.application.designing import (
    Order,
    compare_the_bases,
    design_project,
    revise_levels,
)
from calcreport.structures.reinforced_soil.application.importing import schedule_of
from calcreport.structures.reinforced_soil.application.library import Library, usual_library
from calcreport.web.desk import Asked, Desk, Dropped, asked
from calcreport.web.tasks import Typed
from calcreport.web.work import Answer


class _Redesign(Asked):
    redesign: list[str] = Field(default_factory=list)
    only: str = ""
    keep: bool = False
    earlier: dict[str, JsonValue] | None = None


class _Levels(Asked):
    """With what a schedule gave."""

    walls: list[dict[str, JsonValue]]
    account: list[str]
    widths: list[dict[str, JsonValue]] = Field(default_factory=list)


class _Schedule(Dropped):
    options: dict[str, JsonValue] = Field(default_factory=dict)
    data: dict[str, JsonValue] = Field(default_factory=dict)


class _Shelved(BaseModel):
    action: Literal["list", "keep", "remove", "take"]
    names: list[str] = Field(default=[], max_length=500)
    alone: bool = False
    data: dict[str, JsonValue] = {}


def wall_routes(desk: Desk) -> Blueprint:
    routes, folder, works = Blueprint("walls", __name__, url_prefix="/api"), desk.folder, desk.works
    library = Library(desk.library or usual_library())

    @routes.post("/design")
    def design() -> Answer:
        one = asked(_Redesign)
        order = Order(one.name, one.base, one.data, one.redesign, one.only, one.keep, one.earlier)
        return {"id": works.start(design_project, folder, order)}

    @routes.post("/levels")
    def levels() -> Answer:
        one = asked(_Levels)
        return {"id": works.start(revise_levels, folder, Typed(one.name, one.text), one.walls, one.account, one.widths)}

    @routes.post("/bases")
    def bases() -> Answer:
        one = asked(Asked)
        return {"id": works.start(compare_the_bases, folder, Typed(one.name, one.text), one.section)}

    @routes.post("/schedule")
    def schedule() -> Answer:
        one = asked(_Schedule)
        return schedule_of(desk.uploads[one.upload], one.options, one.data)

    @routes.post("/library")
    def products() -> Answer:
        one = asked(_Shelved)
        if one.action == "take":
            return {"data": library.copied_into(one.data, one.names, one.alone)}
        if one.action == "keep":
            library.keep(one.data, one.names)
        elif one.action == "remove":
            library.remove(one.names)
        return {"products": library.products(), "file": str(library.path)}

    return routes
