"""Fetching issuers' certificates and revocation data."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

from asn1crypto import x509
from pyhanko_certvalidator.authority import AuthorityWithCert
from pyhanko_certvalidator.fetchers.common_utils import format_ocsp_request

from calcreport.archive.signatures.evidence import LONGEST_CHAIN, Evidence, items_in, name_on
from calcreport.archive.signatures.network import PROXY_ADVICE, NoAnswer, fetched
from calcreport.archive.signatures.trust import speaks_of
from calcreport.report.attachments.bundle import printable

_MOST_ADDRESSES, _OCSP = 3, "application/ocsp-request"


class Fetcher:
    """Asks the addresses that certificates name. Each is asked once, however many files are renewed."""

    def __init__(self) -> None:
        self._answers: dict[tuple[str, bytes | None], list[Any]] = {}
        self._failures: dict[tuple[str, bytes | None], str] = {}

    def complete(self, evidence: Evidence, certificate: x509.Certificate) -> None:
        """Adds its issuers, and fresh revocation data for each."""
        for _ in range(LONGEST_CHAIN):
            top = evidence.chain_of(certificate)[-1]
            places = top.authority_information_access_value or ()
            urls = [one["access_location"].native for one in places if one["access_method"].native == "ca_issuers"]
            if top.self_signed != "no" or not _on_the_web(urls):
                break
            asks = [(url, None) for url in _on_the_web(urls)]
            evidence.add(
                self._first(
                    asks, f"the issuer of {name_on(top.subject)}", lambda item: isinstance(item, x509.Certificate)
                )
            )
        chain = evidence.chain_of(certificate)
        for at, (subject, issuer) in enumerate(pairwise(chain)):
            request = format_ocsp_request(
                subject, AuthorityWithCert(issuer), certid_hash_algo="sha1", request_nonces=False
            ).dump()
            lists = [name.native for point in subject.crl_distribution_points for name in _names_of(point)]
            requests = [(url, request) for url in _on_the_web(subject.ocsp_urls)]
            if requests := requests + [(url, None) for url in _on_the_web(lists)]:
                what = f"revocation data for {name_on(subject.subject)}"
                evidence.add(self._first(requests, what, partial(speaks_of, chain[at:][::-1])))

    def _first(self, asks: Sequence[tuple[str, bytes | None]], what: str, serves: Callable[[Any], bool]) -> list[Any]:
        for url, request in asks:
            if (url, request) not in self._answers:
                try:
                    self._answers[url, request] = items_in(fetched(url, request, _OCSP if request else ""))
                except NoAnswer as error:
                    self._answers[url, request], self._failures[url, request] = [], str(error)
            if items := list(filter(serves, self._answers[url, request])):
                return items
        reason = self._failures.get((url, request), "the answer does not speak of it")
        raise NoAnswer(
            f"{printable(url)}: {what} was not had ({reason}). Try again, or download it and give it with "
            f"--evidence in place of --fetch. {PROXY_ADVICE} The file is as it was."
        )


def _names_of(point: Any) -> Iterable[Any]:
    return point["distribution_point"].chosen if point["distribution_point"].name == "full_name" else ()


def _on_the_web(places: Iterable[object]) -> list[str]:
    urls = [one for one in places if isinstance(one, str) and one.lower().startswith(("http://", "https://"))]
    return urls[:_MOST_ADDRESSES]
