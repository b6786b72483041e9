"""All of calcreport's use of the network. It gives up after a set time.

It uses a proxy that the system's settings name by its address. Python runs no proxy setup script.
"""

import asyncio
import re
import urllib.request
from base64 import b64encode
from concurrent.futures import Future
from http.client import HTTPException
from threading import Thread
from urllib.parse import unquote_to_bytes

from asn1crypto import cms, core, tsp
from pyhanko.sign import timestamps
from pyhanko.sign.validation.generic_cms import validate_tst_signed_data
from pyhanko_certvalidator import ValidationContext

from calcreport.archive.signatures.specimen import specimen
from calcreport.engine.errors import ProjectError
from calcreport.report.attachments.bundle import printable
from calcreport.report.attachments.damage import LibraryFault, blame_the_file

SECONDS = 15
LARGEST_ANSWER = 20_000_000
PROXY_ADVICE = (
    "If your office uses a proxy, give its address in HTTPS_PROXY and HTTP_PROXY: a setup script in the system's "
    "settings is not read."
)
# Up to the last @, since a password may hold one.
_LOGIN = re.compile(r"(?is)(https?://)?(.*)@")


class NoAnswer(ProjectError):
    pass


class NoTimestamp(NoAnswer):
    pass


def fetched(url: str, request: bytes | None = None, media: str = "", login: bytes = b"") -> bytes:
    """The limit is on the whole exchange, since a server may answer a byte at a time."""
    answer = Future[bytes]()

    def exchange() -> None:
        try:
            if not url.lower().startswith(("http://", "https://")):
                raise ValueError("the address must start with http:// or https://")
            asked = urllib.request.Request(url, request, {"Content-Type": media} if media else {})
            if login:
                # A redirection may lead to another host.
                asked.add_unredirected_header("Authorization", f"Basic {b64encode(login).decode()}")
            with _opener().open(asked, timeout=SECONDS) as response:
                if len(content := response.read(LARGEST_ANSWER + 1)) > LARGEST_ANSWER:
                    raise ValueError("the answer is larger than the limit of 20 MB")
            answer.set_result(content)
        except (OSError, HTTPException, ValueError) as error:
            reason = str(getattr(error, "reason", None) or error)
            if getattr(error, "code", None) == 401:
                reason = "the login was refused" if login else "it asks for a login, as in https://name:password@host/"
            # A proxy's address may be quoted, with its own password.
            answer.set_exception(NoAnswer(printable(re.sub(r"\S*@", "", reason))))
        except Exception as error:
            # A fault of a library's must not pass for a server's silence.
            answer.set_exception(LibraryFault(f"{type(error).__name__}: {error}"))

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


class _Response(core.Sequence):  # type: ignore[misc]
    """asn1crypto's own cannot read a refusal, which has no token."""

    _fields = [("status", tsp.PKIStatusInfo), ("token", cms.ContentInfo, {"optional": True})]  # noqa: RUF012


class TimestampAuthority(timestamps.TimeStamper):
    """`url` may hold a login. It is taken out at once, so that no message can show it."""

    def __init__(self, url: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.url, self._login = url, b""
        if found := _LOGIN.match(url):
            if re.search(r"[/?#]", found[2]):
                raise NoTimestamp(
                    "In the timestamp's address, it is not clear where the login ends. In a name or a password write "
                    "%2F for /, %3F for ? and %23 for #. After the host, write %40 for @."
                )
            name, _, password = found[2].encode(errors="surrogateescape").partition(b":")
            self.url, self._login = (found[1] or "") + url[found.end() :], unquote_to_bytes(name + b":" + password)

    async def async_request_tsa_response(self, req: tsp.TimeStampReq) -> tsp.TimeStampResp:
        response = _Response.load(await self._answer(req))
        status = response["status"].native
        # One that is granted with changes carries a timestamp too, which is checked as any other is.
        if status["status"] not in ("granted", "granted_with_mods"):
            reasons = [*(status["status_string"] or ()), *sorted(map(str, status["fail_info"] or ()))]
            raise NoAnswer(": ".join(["the authority refused", *reasons]))
        return tsp.TimeStampResp({"status": {"status": "granted"}, "time_stamp_token": response["token"]})

    async def _answer(self, request: tsp.TimeStampReq) -> bytes:
        return fetched(self.url, request.dump(), "application/timestamp-query", self._login)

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
        except Exception as error:
            # The trial needs an event loop of its own.
            await asyncio.to_thread(blame_the_file, error, _trial)
            reason = "its answer is no timestamp"
        raise NoTimestamp(
            f"{printable(self.url)}: no timestamp was had ({reason}). Check the address. {PROXY_ADVICE} The file is "
            "as it was."
        )


class _SoundAuthority(TimestampAuthority):
    async def _answer(self, request: tsp.TimeStampReq) -> bytes:
        return bytes((await specimen().clock.async_request_tsa_response(request)).dump())


def _trial() -> None:
    asyncio.run(_SoundAuthority("").async_timestamp(bytes(32), "sha256"))
