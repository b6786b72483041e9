"""Which ground is known to drain freely, so that it has finished settling by the end of construction."""

import re

from calcreport.codes.irc_sp102 import IRC
from calcreport.structures.reinforced_soil.schema import materials

# In degrees, and in kPa.
_LEAST_FRICTION, _MOST_COHESION = 28, 5
# In degrees. With this and no cohesion at all, a soil is a sand even if it is not called one.
_PLAINLY_SAND = 30
_SILTY_SAND = re.compile(r"silty(?= (\w+ )?(sand|gravel))|\b[sg]m\b", re.IGNORECASE)
# A drained clay or a silt can have the strength of a sand, so only the borehole's description tells them apart.
_COARSE = re.compile(r"\b(sands?|gravels?|cobbles?|boulders?|[sg][wp])\b", re.IGNORECASE)
_FINE = re.compile(
    r"clay|silt|peat|organic|loam|mud|marl|shale|cotton|fines|waste|\b(ash|pt|[sg][mc]|[cmo][lih])\b", re.IGNORECASE
)

AFTER_CONSTRUCTION = IRC.clause("5.4").interpreted(
    "The clause limits the settlement that comes after construction. The elastic settlement of free-draining granular "
    "soil is taken to be over by then, and all other settlement to come afterwards. A stratum counts as such soil if "
    f"it is named as a clean sand or gravel, with a friction angle of at least {_LEAST_FRICTION}° and a cohesion of at "
    f"most {_MOST_COHESION} kPa. A silty sand, or a soil that is not named as clay, silt or organic, counts if it has "
    f"at least {_PLAINLY_SAND}° and no cohesion. A stratum with an undrained strength or a compression index never "
    "counts. Confirm this against the bore logs. A total settlement over the limit is an advisory."
)


def has_granular_strength(phi: float, c: float) -> bool:
    return phi >= _LEAST_FRICTION and c <= _MOST_COHESION


def drains_freely(stratum: materials.Stratum) -> bool:
    if stratum.undrained_strength or stratum.compression_index or not stratum.friction_angle:
        return False
    phi, cohesion = stratum.friction_angle.value, stratum.cohesion.value if stratum.cohesion else 0.0
    if _COARSE.search(stratum.name) and not _FINE.search(stratum.name):
        return has_granular_strength(phi, cohesion)
    return phi >= _PLAINLY_SAND and not cohesion and not _FINE.search(_SILTY_SAND.sub("", stratum.name))
