"""The API's routes for works, characters and series. The views' docstrings are published in its schema."""

import math
from types import SimpleNamespace
from typing import Any

import numpy as np
from rest_framework.request import Request
from rest_framework.response import Response

from graph.directory.layout import Numbers
from graph.kinds import Kind
from web.api.serializers import CardSerializer, RefSerializer, list_schema
from web.api.views import CatalogueApi, ListApi, documented
from web.cards import cards
from works.character import load_character
from works.editions import InSeries
from works.serializers import CharacterSerializer, SeriesSerializer, WorkParameters, WorkSerializer
from works.series import load_series
from works.work import load_work


@documented("listWorks", list_schema("WorkList", CardSerializer))
class WorkList(ListApi):
    """Works by title."""

    kind = Kind.WORK
    parameters = WorkParameters

    def members(self) -> Numbers:
        if "isbn" not in self.params:
            return super().members()
        found = self.localized.directory.by_isbn(self.params["isbn"])
        return np.intersect1d(found, super().members()) if "iri" in self.params else found

    def results(self, numbers: Numbers) -> Any:
        return self.serialise(CardSerializer, cards(self.localized, numbers), many=True)


@documented("getWork", WorkSerializer)
class WorkDetail(CatalogueApi):
    """A work, with its editions."""

    def get(self, request: Request, id: str) -> Response:
        return Response(self.serialise(WorkSerializer, load_work(self.localized, self.find(id, Kind.WORK))))


@documented("listCharacters", list_schema("CharacterList", RefSerializer))
class CharacterList(ListApi):
    """Characters by name."""

    kind = Kind.CHARACTER


@documented("getCharacter", CharacterSerializer)
class CharacterDetail(CatalogueApi):
    """A character, with the works that it appears in."""

    def get(self, request: Request, id: str) -> Response:
        character = load_character(self.localized, self.find(id, Kind.CHARACTER))
        with_works = SimpleNamespace(
            **vars(character) | {"works": self.localized.refs_by_number(character.works)}
        )
        return Response(self.serialise(CharacterSerializer, with_works))


@documented("listSeries", list_schema("SeriesList", RefSerializer))
class SeriesList(ListApi):
    """Series by name."""

    kind = Kind.SERIES


@documented("getSeries", SeriesSerializer)
class SeriesDetail(CatalogueApi):
    """A series, with its works in reading order."""

    def get(self, request: Request, id: str) -> Response:
        series = load_series(self.localized, self.find(id, Kind.SERIES))
        refs = self.localized.refs_by_number(series.order.works)
        numbers = [None if math.isnan(number) else number for number in series.order.parts.tolist()]
        works = [InSeries(ref, number, "") for ref, number in zip(refs, numbers, strict=True)]
        return Response(self.serialise(SeriesSerializer, SimpleNamespace(**vars(series), works=works)))
