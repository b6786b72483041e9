"""Certificates and revocation data: read from files or from a PDF, and embedded."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from asn1crypto import cms, crl, ocsp, pem, x509
from pyhanko.sign.validation.dss import DocumentSecurityStore

from calcreport.archive.network import LARGEST_ANSWER
from calcreport.engine.errors import ProjectError
from calcreport.project.text import read_bytes
from calcreport.report.bundle import printable

LONGEST_CHAIN = 8


def name_on(name: x509.Name) -> str:
    return printable(str(name.native.get("common_name") or name.human_friendly))


@dataclass
class Evidence:
    """Each kind is kept by its bytes, so nothing is held twice. None of it is trusted for being here."""

    certificates: dict[bytes, x509.Certificate] = field(default_factory=dict)
    lists: dict[bytes, crl.CertificateList] = field(default_factory=dict)
    responses: dict[bytes, ocsp.OCSPResponse] = field(default_factory=dict)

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
    """Of PEM or DER; none where any part is of another kind."""
    found = []
    try:
        blocks = [block for *_, block in pem.unarmor(content, multiple=True)] if pem.detect(content) else [content]
    except ValueError:
        return []
    for block in blocks:
        if not (items := next(filter(None, (_read_as(kind, block) for kind in _KINDS)), None)):
            return []
        found += items
    return found


_KINDS = (x509.Certificate, crl.CertificateList, ocsp.OCSPResponse, cms.ContentInfo)


def _read_as(kind: Any, block: bytes) -> list[Any]:
    with suppress(Exception):
        item = kind.load(block)
        if kind is cms.ContentInfo:
            return certificates_in(item["content"])
        if kind is crl.CertificateList:
            # A list may have a million entries, which are not read until they are needed.
            return [item] if item.issuer.native and item["tbs_cert_list"]["this_update"].native else []
        return [item] if item.native.get("response_status", "successful") == "successful" else []
    return []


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
            with suppress(Exception):
                for reference in reader.get_historical_resolver(revision).root["/DSS"][key]:
                    evidence.add(items_in(reference.get_object().data))
    with suppress(Exception):
        for one in reader.embedded_signatures:
            evidence.add(certificates_in(one.signed_data))
            for attribute in (*one.signer_info["signed_attrs"], *one.signer_info["unsigned_attrs"]):
                kind, value = attribute["type"].native, attribute["values"][0]
                if kind == "signature_time_stamp_token":
                    evidence.add(certificates_in(value["content"]))
                elif kind == "adobe_revocation_info_archival":
                    evidence.add([*value["crl"], *value["ocsp"]])
    return evidence
