"""Algorithms and keys that are too weak to rely on."""

import re
from typing import Any, NamedTuple

from asn1crypto import cms, x509
from pyhanko.sign.validation.generic_cms import extract_certs_for_validation

_BROKEN_DIGESTS = {"md2": "MD2", "md4": "MD4", "md5": "MD5", "sha1": "SHA-1"}
#: In bits, by the kind of key: the least that is trusted at all, and the least that draws no caution.
_SIZES = {"rsa": (1024, 2048), "rsassa_pss": (1024, 2048), "dsa": (1024, 2048), "ec": (160, 224)}


class Weakness(NamedTuple):
    """`what` follows "was made with"."""

    what: str
    is_broken: bool


def weakness_of_key(certificate: x509.Certificate) -> Weakness | None:
    key = certificate.public_key
    if key.algorithm not in _SIZES or (bits := _bits(key)) is None:
        return None
    least, usual = _SIZES[key.algorithm]
    return (
        Weakness(f"a key of only {bits} bits, where at least {usual} are usual", bits < least) if bits < usual else None
    )


def _bits(key: Any) -> int | None:
    """A curve's size is in its name. The length of its point would mislead, since that may be compressed."""
    if key.algorithm != "ec":
        return int(key.bit_size)
    size = re.search(r"[a-z](\d{3})[a-z]", str(key.curve[1])) if key.curve[0] == "named" else None
    return int(size[1]) if size else None


def weakness_of(signed: cms.SignedData) -> Weakness | None:
    """Of a signature or a timestamp."""
    signer, content = signed["signer_infos"][0], signed["encap_content_info"]
    digests = [signer["digest_algorithm"]["algorithm"].native, _digest_in(signer["signature_algorithm"])]
    if content["content_type"].native == "tst_info":
        digests.append(content["content"].parsed["message_imprint"]["hash_algorithm"]["algorithm"].native)
    if broken := [_BROKEN_DIGESTS[one] for one in digests if one in _BROKEN_DIGESTS]:
        return Weakness(f"{broken[0]}, which can be forged", True)
    return weakness_of_key(extract_certs_for_validation(signed).signer_cert)


def _digest_in(algorithm: Any) -> str:
    """Some names of a signature's algorithm give no digest."""
    try:
        return str(algorithm.hash_algo)
    except ValueError:
        return ""
