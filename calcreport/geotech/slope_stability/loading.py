"""What differs between cases that are searched together, such as a wall with and without its earthquake.

A round of a search costs little more for two cases than for one, since most of its time is numpy's overhead.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from calcreport.engine.operations import Array
from calcreport.geotech.slope_stability.model import Index, Model

Cases = tuple[Model, ...]


@dataclass(frozen=True)
class Loading:
    """The last axis runs over cases, or over the surfaces that are tried in them."""

    k_h: Array
    required: Array
    #: (field, layer, case): the fields of `Layer` from its strength on.
    grips: Array

    @property
    def is_seismic(self) -> bool:
        return bool(self.k_h.any())

    @classmethod
    def of(cls, cases: Sequence[Model]) -> Self:
        k_h, required = np.array([(model.k_h, model.required) for model in cases], dtype=np.float64).T
        return cls(k_h, required, np.stack([model.layer_table[3:] for model in cases], axis=2))

    def __getitem__(self, cases: Index) -> Self:
        if len(self.k_h) == 1:
            return self
        return type(self)(self.k_h[cases], self.required[cases], self.grips.take(cases, axis=2))


def cases_with(model: Model, peers: Iterable[Model]) -> Cases:
    """The model, among those of its peers that differ from it only in their `Loading`."""
    own = _unloaded(model)
    return tuple(dict.fromkeys([*(peer for peer in peers if _unloaded(peer) == own), model]))


def _unloaded(model: Model) -> object:
    return replace(model, k_h=0, required=0, layers=()), [(layer.y, layer.start, layer.end) for layer in model.layers]
