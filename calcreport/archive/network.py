"""All of calcreport's use of the network. It follows the system's proxy settings, and gives up after a set time."""

import urllib.request
from concurrent.futures import Future
from http.client import HTTPException
from threading import Thread

from asn1crypto import cms, tsp
from pyhanko.sign import timestamps
from pyhanko.sign.validation.generic_cms import validate_tst_signed_data
from pyhanko_certvalidator import ValidationContext

from calcreport.engine.errors import ProjectError
from calcreport.report.bundle import printable

SECONDS = 15
LARGEST_ANSWER = 20_000_000


class NoAnswer(ProjectError):
    pass


def fetched(url: str, request: bytes | None = None, media: str = "") -> bytes:
    """The limit is on the whole exchange, since a server may answer a byte at a time."""
    answer = Future[bytes]()

    def exchange() -> None:
        try:
            if not url.lower().startswith(("http://", "https://")):
                raise ValueError("the address must start with http:// or https://")
            asked = urllib.request.Request(url, request, {"Content-Type": media} if media else {})
            with _opener().open(asked, timeout=SECONDS) as response:
                if len(content := response.read(LARGEST_ANSWER + 1)) > LARGEST_ANSWER:
                    raise ValueError("the answer is larger than the limit of 20 MB")
            answer.set_result(content)
        except (OSError, HTTPException, ValueError) as error:
            answer.set_exception(NoAnswer(printable(str(getattr(error, "reason", None) or error))))

    Thread(target=exchange, daemon=True).start()
    try:
        return answer.result(SECONDS)
    except TimeoutError:
        raise NoAnswer(f"there was no answer in {SECONDS} seconds") from None


def _opener() -> urllib.request.OpenerDirector:
    """The usual one would follow a redirection to other protocols."""
    opener, kinds = urllib.request.OpenerDirector(), ("Proxy", "Unknown", "HTTP", "HTTPS", "HTTPRedirect")
    for kind in (*kinds, "HTTPDefaultError"):
        opener.add_handler(getattr(urllib.request, f"{kind}Handler")())
    opener.add_handler(urllib.request.HTTPErrorProcessor())
    return opener


class TimestampAuthority(timestamps.TimeStamper):
    def __init__(self, url: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.url = url

    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> tsp.TimeStampResp:
        return tsp.TimeStampResp.load(fetched(self.url, req.dump(), "application/timestamp-query"))

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        try:
            token = await super().async_timestamp(message_digest, md_algorithm)
            nobody = ValidationContext(trust_roots=[])
            status = await validate_tst_signed_data(token["content"], nobody, lambda _: message_digest)
            if status["intact"] and status["valid"]:
                return token
            reason = "its answer is not for this file"
        except (NoAnswer, timestamps.TimestampRequestError) as error:
            reason = printable(str(error))
        except Exception:
            reason = "its answer is no timestamp"
        raise NoAnswer(
            f"{printable(self.url)}: no timestamp was had ({reason}). Check the address, and the proxy in the "
            "system's settings or in HTTPS_PROXY and HTTP_PROXY. The file is as it was."
        )
