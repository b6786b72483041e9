"""Certificates and revocation data: read from files or from a PDF, and embedded."""

import codecs
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from asn1crypto import cms, crl, ocsp, pem, x509
from pyhanko.sign.validation.dss import DocumentSecurityStore

from calcreport.archive.signatures.network import LARGEST_ANSWER
from calcreport.archive.signatures.specimen import signed_pdf, specimen
from calcreport.engine.errors import ProjectError
from calcreport.project.text import read_bytes
from calcreport.report.attachments.bundle import Bundle, printable
from calcreport.report.attachments.damage import blame_the_file

LONGEST_CHAIN = 8


def name_on(name: x509.Name) -> str:
    return printable(str(name.native.get("common_name") or name.human_friendly))


@dataclass
class Evidence:
    """Each kind is kept by its bytes, so nothing is held twice. None of it is trusted for being here."""

    certificates: dict[bytes, x509.Certificate] = field(default_factory=dict)
    lists: dict[bytes, crl.CertificateList] = field(default_factory=dict)
    responses: dict[bytes, ocsp.OCSPResponse] = field(default_factory=dict)
    #: The certificates whose revocation has been asked about, and the lists and responses that answered.
    asked: dict[bytes, x509.Certificate] = field(default_factory=dict)
    heard: set[bytes] = field(default_factory=set)

    def __iter__(self) -> Iterator[Any]:
        return iter([*self.certificates.values(), *self.lists.values(), *self.responses.values()])

    def add(self, items: Iterable[Any]) -> "Evidence":
        kinds = {
            x509.Certificate: self.certificates,
            crl.CertificateList: self.lists,
            ocsp.OCSPResponse: self.responses,
        }
        for item in items:
            kinds[type(item)].setdefault(item.dump(), item)
        return self

    def chain_of(self, certificate: x509.Certificate) -> list[x509.Certificate]:
        """Upwards by name, as far as it is held."""
        chain = [certificate]
        while len(chain) < LONGEST_CHAIN and (last := chain[-1]).self_signed == "no":
            issuers = [
                one
                for one in self.certificates.values()
                if one.subject == last.issuer and last.authority_key_identifier in (None, one.key_identifier)
            ]
            if not issuers:
                break
            chain.append(max(issuers, key=lambda one: one.not_valid_after))
        return chain

    def embed(self, writer: Any) -> None:
        certificates, lists, responses = (kind.values() for kind in (self.certificates, self.lists, self.responses))
        DocumentSecurityStore.supply_dss_in_writer(writer, None, certs=certificates, crls=lists, ocsps=responses)


def items_in(content: bytes) -> list[Any]:
    """Of PEM, DER or PKCS#7; none where any part is of another kind."""
    found = [_items_of(block) for _, block in _blocks(content)]
    return [item for items in found for item in items] if all(found) else []


def certificates_of(content: bytes) -> list[x509.Certificate]:
    """As `items_in`, but a key or a list beside them is passed over."""
    blocks = [block for label, block in _blocks(content) if label in _OF_CERTIFICATES]
    found = [_items_of(block) for block in blocks]
    return [one for items in found for one in items if isinstance(one, x509.Certificate)] if all(found) else []


_KINDS = (x509.Certificate, crl.CertificateList, ocsp.OCSPResponse, cms.ContentInfo)
_OF_CERTIFICATES = ("", "CERTIFICATE", "X509 CERTIFICATE", "PKCS7", "CMS")


def _blocks(content: bytes) -> list[tuple[str, bytes]]:
    """Each with its label. Windows' editors mark the start of a text, and files joined together keep each mark."""
    text = content
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", "replace").encode()
    if not pem.detect(text):
        return [("", content)]
    text = text.replace(codecs.BOM_UTF8, b"").replace(b"-----BEGIN", b"\n-----BEGIN")
    try:
        return [(label.upper(), block) for label, _, block in pem.unarmor(text, multiple=True)]
    except ValueError:
        return []


def _items_of(block: bytes) -> list[Any]:
    errors = []
    for kind in _KINDS:
        try:
            return _read_as(kind, block)
        except Exception as error:
            errors.append(error)
    for failure in errors:
        blame_the_file(failure, _trial_of_items)
    return []


def _read_as(kind: Any, block: bytes) -> list[Any]:
    item = kind.load(block)
    if kind is cms.ContentInfo:
        lists = [one.chosen.untag() for one in item["content"]["crls"] if one.name == "crl"]
        parts = [*certificates_in(item["content"]), *lists]
        return [one for part in parts for one in _read_as(type(part), part.dump())]
    if kind is crl.CertificateList:
        # A list may have a million entries, which are not read until they are needed.
        return [item] if item.issuer.native and item["tbs_cert_list"]["this_update"].native else []
    return [item] if item.native.get("response_status", "successful") == "successful" else []


def _trial_of_items() -> None:
    own = specimen()
    packed: dict[str, Any] = {"version": "v1", "digest_algorithms": [], "certificates": [own.root], "signer_infos": []}
    packed["encap_content_info"] = {"content_type": "data"}
    for item in (
        own.root,
        own.revocations,
        own.response,
        cms.ContentInfo({"content_type": "signed_data", "content": packed}),
    ):
        _read_as(type(item), item.dump())


def certificates_in(signed_data: cms.SignedData) -> list[x509.Certificate]:
    return [choice.chosen.untag() for choice in signed_data["certificates"] if choice.name == "certificate"]


def read_evidence(paths: Sequence[Path]) -> Evidence:
    evidence = Evidence()
    for path in paths:
        content = read_bytes(path, LARGEST_ANSWER)
        if len(content) > LARGEST_ANSWER or not (items := items_in(content)):
            raise ProjectError(
                f"{path}: this holds no certificate, revocation list or OCSP response, or is larger than the limit of "
                "20 MB. Give the certifying authority's file, as PEM or DER."
            )
        if any(isinstance(one, crl.CertificateList) and one.delta_crl_indicator_value is not None for one in items):
            raise ProjectError(f"{path}: this lists only the changes to a revocation list. Give the whole list.")
        evidence.add(items)
    return evidence


def evidence_in(reader: Any) -> Evidence:
    """What a PDF carries. A part that cannot be read is left out, and so proves nothing."""
    evidence = Evidence()
    # An earlier revision's too, so that a later one cannot hide a revocation.
    for revision in range(reader.xrefs.total_revisions):
        for key in ("/Certs", "/CRLs", "/OCSPs"):
            with _unless_damaged():
                root = reader.get_historical_resolver(revision).root
                for reference in root["/DSS"][key] if "/DSS" in root and key in root["/DSS"] else ():
                    with _unless_damaged():
                        evidence.add(items_in(reference.get_object().data))
    with _unless_damaged():
        for one in reader.embedded_signatures:
            with _unless_damaged():
                evidence.add(item for part in _carried_by(one) for item in _items_of(part.dump()))
    return evidence


def timestamps_on(signer_info: cms.SignerInfo) -> list[cms.SignedData]:
    return [value["content"] for value in _attributes(signer_info, "signature_time_stamp_token")]


def _attributes(signer_info: cms.SignerInfo, kind: str) -> list[Any]:
    attributes = (*signer_info["signed_attrs"], *signer_info["unsigned_attrs"])
    return [value for one in attributes if one["type"].native == kind for value in one["values"]]


def _carried_by(embedded: Any) -> Iterator[Any]:
    yield from certificates_in(embedded.signed_data)
    for value in _attributes(embedded.signer_info, "adobe_revocation_info_archival"):
        yield from (*value["crl"], *value["ocsp"])
    for stamp in timestamps_on(embedded.signer_info):
        yield from certificates_in(stamp)


@contextmanager
def _unless_damaged() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        blame_the_file(error, lambda: evidence_in(Bundle.read(Path(), signed_pdf()).reader))
