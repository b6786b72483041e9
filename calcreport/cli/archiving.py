"""The archive keeper's commands. Each imports what it needs, since pyHanko is slow to load."""

import json
import os
import sys
from argparse import Namespace
from contextlib import AbstractContextManager, nullcontext
from dataclasses import asdict, astuple
from getpass import getpass
from pathlib import Path
from typing import Any

from calcreport.cli.commands import FONT, OVERWRITE, refuse_existing, tell
from calcreport.cli.tables import aligned
from calcreport.engine.errors import ProjectError, ReportError
from calcreport.report.bundle import ROLES
from calcreport.report.files import write_all
from calcreport.report.replacing import keep_others_work, keep_signatures, spare

PASSPHRASE = "CALCREPORT_KEY_PASSPHRASE"
TRUST: dict[str, Any] = {
    "type": Path,
    "action": "append",
    "default": [],
    "metavar": "CA.pem",
    "help": "a certificate to trust; may be repeated",
}


def add_commands(choices: Any) -> None:
    parser = choices.add_parser(
        "sign",
        help="add a digital signature to a report",
        epilog=f"The passphrase or PIN is asked for, or read from {PASSPHRASE}.",
        allow_abbrev=False,
    )
    parser.add_argument("pdf", type=Path)
    parser.add_argument("--role", type=str.lower, choices=ROLES, required=True)
    key = parser.add_mutually_exclusive_group(required=True)
    key.add_argument("--key", type=Path, metavar="FILE.p12", help="a PKCS#12 file")
    key.add_argument("--token", type=Path, metavar="LIBRARY", help="the PKCS#11 library (.dll or .so) of a USB token")
    parser.add_argument("--token-label", metavar="LABEL", help="where several tokens are plugged in")
    parser.add_argument("--certificate", metavar="LABEL", help="where the token holds several")
    parser.add_argument("--timestamp", metavar="URL", help="a timestamp authority; the only use of the network")
    parser.add_argument("--font", **FONT)
    parser.add_argument("--allow-failed", action="store_true", help="sign although checks fail")
    parser.add_argument("--out", type=Path, required=True, metavar="PDF")
    parser.add_argument("--overwrite", **OVERWRITE)
    parser.set_defaults(run=_sign)

    parser = choices.add_parser("trial-key", help="make a key for trying out sign and verify", allow_abbrev=False)
    parser.add_argument("--out", type=Path, required=True, metavar="FILE.p12", help="FILE.pem is written beside it")
    parser.set_defaults(run=_trial_key)

    parser = choices.add_parser("verify", help="check a report's signatures and calculation", allow_abbrev=False)
    parser.add_argument("pdf", type=Path)
    parser.add_argument("--trust", **TRUST)
    parser.add_argument("--json", action="store_true")
    parser.set_defaults(run=_verify)

    parser = choices.add_parser("extract", help="write out the inputs that a report carries", allow_abbrev=False)
    parser.add_argument("pdf", type=Path)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.set_defaults(run=_extract)

    parser = choices.add_parser("register", help="verify and list a folder of reports", allow_abbrev=False)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--trust", **TRUST)
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write the list for Excel too")
    parser.add_argument("--html", type=Path, metavar="FILE", help="write the list as a page too")
    parser.add_argument("--overwrite", **OVERWRITE)
    parser.set_defaults(run=_register)


def _secret(prompt: str) -> str:
    if (secret := os.environ.get(PASSPHRASE)) is not None:
        return secret
    try:
        if sys.stdin and sys.stdin.isatty():
            return getpass(f"{prompt}: ")
    except EOFError:
        pass
    raise ProjectError(f"{prompt} is needed. Run this in a terminal, or set {PASSPHRASE}.")


def _sign(options: Namespace) -> int:
    from calcreport.archive import keys, signing

    source = options.key or options.token
    spare([source, *options.font], [options.out])
    bundle = signing.ready_to_sign(options.pdf, options.role, options.allow_failed)
    keep_signatures(options.out, bundle.content)
    if not options.overwrite:
        keep_others_work(options.out, "pdf")
    opened: AbstractContextManager[Any] = (
        nullcontext(keys.file_signer(options.key, _secret("The key's passphrase")))
        if options.key
        else keys.token_signer(options.token, options.token_label, options.certificate, _secret("The token's PIN"))
    )
    with opened as signer:
        signing.check_dates(signer, source)
        write_all({options.out: signing.signed(bundle, options.role, signer, options.timestamp, options.font)})
    print(options.out)
    return 0


def _trial_key(options: Namespace) -> int:
    from calcreport.archive import keys

    if options.out.suffix.lower() not in (".p12", ".pfx"):
        raise ReportError(f"{options.out}: end the key's name in .p12.")
    paths = [options.out, options.out.with_suffix(".pem")]
    refuse_existing(paths)
    write_all(dict(zip(paths, keys.trial_key(_secret("A passphrase for the trial key")), strict=True)))
    print(*paths, sep="\n")
    tell(f"This is a {keys.TRIAL}. It lasts {keys.TRIAL_DAYS} days. `verify --trust {paths[1]}` accepts it.")
    return 0


def _verify(options: Namespace) -> int:
    from calcreport.archive.signatures import read_trusted
    from calcreport.archive.verify import in_words, verify

    result = verify(options.pdf, read_trusted(options.trust), progress=tell)
    print(json.dumps(asdict(result), indent=1) if options.json else in_words(result))
    return int(result.state != "verified")


def _extract(options: Namespace) -> int:
    from calcreport.archive.extract import extracted

    write_all(files := extracted(options.pdf, options.out))
    print(*files, sep="\n")
    return 0


def _register(options: Namespace) -> int:
    from calcreport.archive import register
    from calcreport.archive.signatures import read_trusted

    writers = {options.csv: register.as_csv, options.html: register.as_html}
    for path in filter(None, writers):
        if path.suffix.lower() == ".pdf":
            raise ReportError(f"{path}: the list would overwrite a report. End its name in .csv or .html.")
        spare(options.trust, [path])
        if not options.overwrite:
            keep_others_work(path, "register csv" if path == options.csv else "register html")
    rows = register.register(options.folder, read_trusted(options.trust), tell)
    write_all({path: write(rows) for path, write in writers.items() if path})
    print(aligned([register.HEADINGS, *(astuple(row) for row in rows)]))
    return int(any(row.state in register.UNSOUND for row in rows))
