"""The archive keeper's commands. Each imports what it needs, since pyHanko is slow to load."""

import json
import shutil
from argparse import Namespace
from contextlib import AbstractContextManager, nullcontext
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from calcreport.cli.commands import FONT, OVERWRITE, refuse_existing, tell
from calcreport.cli.secrets import PASSPHRASE, PIN, passphrase, pin, pin_or_pad
from calcreport.engine.errors import ProjectError, ReportError
from calcreport.project.text import read_bytes
from calcreport.report.attachments.bundle import ROLES
from calcreport.report.files import write_all
from calcreport.report.replacing import keep_others_work, keep_signatures, spare

TRUST: dict[str, Any] = {
    "type": Path,
    "action": "append",
    "default": [],
    "metavar": "CA.pem",
    "help": "certificates to trust, as PEM, DER or .p7b; may be repeated",
}
_EVIDENCE = TRUST | {"metavar": "FILE", "help": "certificates, a revocation list or an OCSP response; may be repeated"}
_FETCH: dict[str, Any] = {"action": "store_true", "help": "fetch that evidence from the authorities, and embed it"}


def add_commands(choices: Any) -> None:
    parser = choices.add_parser(
        "sign",
        help="add a digital signature to a report or its drawings",
        epilog=f"The passphrase is asked for, or read from {PASSPHRASE}; a token's PIN likewise, from {PIN}.",
        allow_abbrev=False,
    )
    parser.add_argument("pdf", type=Path)
    parser.add_argument("--role", type=str.lower, choices=ROLES, required=True)
    key = parser.add_mutually_exclusive_group(required=True)
    key.add_argument("--key", type=Path, metavar="FILE.p12", help="a PKCS#12 file")
    key.add_argument("--token", type=Path, metavar="LIBRARY", help="the PKCS#11 library (.dll or .so) of a USB token")
    parser.add_argument("--token-label", metavar="LABEL", help="where several tokens are plugged in")
    parser.add_argument("--certificate", metavar="LABEL", help="its label or number, where several may sign")
    parser.add_argument("--timestamp", metavar="URL", help="a timestamp authority")
    parser.add_argument("--evidence", **_EVIDENCE)
    parser.add_argument("--fetch", **_FETCH)
    parser.add_argument("--font", **FONT)
    parser.add_argument("--allow-failed", action="store_true", help="sign although checks fail")
    parser.add_argument("--out", type=Path, required=True, metavar="PDF")
    parser.add_argument("--overwrite", **OVERWRITE)
    parser.set_defaults(run=_sign)

    parser = choices.add_parser("renew", help="timestamp signed PDFs, so that they stay trusted", allow_abbrev=False)
    parser.add_argument("path", type=Path, help="a PDF, or a folder of them")
    parser.add_argument("--timestamp", metavar="URL", required=True, help="a timestamp authority")
    parser.add_argument("--trust", **TRUST)
    parser.add_argument("--evidence", **_EVIDENCE)
    parser.add_argument("--fetch", **_FETCH)
    parser.add_argument("--out", type=Path, metavar="PDF", help="a new file (default: the PDF itself)")
    parser.set_defaults(run=_renew)

    parser = choices.add_parser("trial-key", help="make a key for trying out sign and verify", allow_abbrev=False)
    parser.add_argument("--out", type=Path, required=True, metavar="FILE.p12", help="FILE.pem is written beside it")
    parser.set_defaults(run=_trial_key)

    parser = choices.add_parser("verify", help="check a report's signatures and calculation", allow_abbrev=False)
    parser.add_argument("pdf", type=Path)
    parser.add_argument("--trust", **TRUST)
    parser.add_argument("--evidence", **_EVIDENCE)
    parser.add_argument(
        "--report", type=Path, metavar="PDF", help="for drawings: their report (default: that beside them)"
    )
    parser.add_argument("--json", action="store_true")
    parser.set_defaults(run=_verify)

    parser = choices.add_parser("extract", help="write out the inputs that a report carries", allow_abbrev=False)
    parser.add_argument("pdf", type=Path)
    parser.add_argument("--out", type=Path, required=True, metavar="DIR")
    parser.set_defaults(run=_extract)

    parser = choices.add_parser("register", help="verify and list a folder of reports", allow_abbrev=False)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--trust", **TRUST)
    parser.add_argument("--evidence", **_EVIDENCE)
    parser.add_argument("--csv", type=Path, metavar="FILE", help="write the list for Excel too")
    parser.add_argument("--html", type=Path, metavar="FILE", help="write the list as a page too")
    parser.add_argument("--overwrite", **OVERWRITE)
    parser.set_defaults(run=_register)


def _sign(options: Namespace) -> int:
    from calcreport.archive.signatures import keys, signing
    from calcreport.archive.signatures.evidence import read_evidence

    source, given = options.key or options.token, read_evidence(options.evidence)
    spare([source, *options.font, *options.evidence], [options.out])
    bundle, earlier = signing.ready_to_sign(options.pdf, options.role, options.allow_failed)
    keep_signatures(options.out, bundle.content)
    if not options.overwrite:
        keep_others_work(options.out, "pdf")
    opened = (
        nullcontext(keys.file_signer(source, passphrase("The key's passphrase"))) if options.key else _token(options)
    )
    with opened as signer:
        signing.check_key(signer, source, earlier)
        content = signing.signed(bundle, options.role, signer, options.timestamp, options.font, given, options.fetch)
    write_all({options.out: content})
    print(options.out)
    return 0


def _token(options: Namespace) -> AbstractContextManager[Any]:
    try:
        from calcreport.archive.signatures.token import token_signer
    except ImportError:
        raise ProjectError('A token needs one more package. Run: pip install "pyhanko[pkcs11]"') from None
    return token_signer(options.token, options.token_label, options.certificate, pin, pin_or_pad)


def _renew(options: Namespace) -> int:
    from calcreport.archive.signatures.evidence import read_evidence
    from calcreport.archive.signatures.examining import read_trusted
    from calcreport.archive.signatures.renewing import Renewer

    is_folder, say = options.path.is_dir(), partial(print, flush=True)
    if options.out and is_folder:
        raise ProjectError(f"{options.path}: a folder's files are renewed where they are. Leave out --out.")
    if options.out and not (options.out.exists() and options.path.exists() and options.out.samefile(options.path)):
        refuse_existing([options.out])
    renewer = Renewer(options.timestamp, read_trusted(options.trust), read_evidence(options.evidence), options.fetch)
    return renewer.renew_all(options.path, say) if is_folder else int(not renewer.renew(options.path, options.out, say))


def _trial_key(options: Namespace) -> int:
    from calcreport.archive.signatures import keys

    if options.out.suffix.lower() not in (".p12", ".pfx"):
        raise ReportError(f"{options.out}: end the key's name in .p12.")
    paths = [options.out, options.out.with_suffix(".pem")]
    refuse_existing(paths)
    write_all(dict(zip(paths, keys.trial_key(passphrase("A passphrase for the trial key")), strict=True)))
    print(*paths, sep="\n")
    tell(f"This is a {keys.TRIAL}. It lasts {keys.TRIAL_DAYS} days. `verify --trust {paths[1]}` accepts it.")
    return 0


def _verify(options: Namespace) -> int:
    from calcreport.archive.signatures.evidence import read_evidence
    from calcreport.archive.signatures.examining import read_trusted
    from calcreport.archive.verify import tied, verify
    from calcreport.archive.words import in_words

    if options.report:
        read_bytes(options.report, 0)
    result = verify(options.pdf, read_trusted(options.trust), progress=tell, known=read_evidence(options.evidence))
    beside = options.pdf.with_name(options.pdf.name.replace(".drawings", ""))
    if options.report and result.kind == "report" and result.fingerprint:
        raise ProjectError(f"{options.pdf}: this is a report, and --report is for drawings. Leave it out.")
    if result.kind == "drawings" and (options.report or (beside != options.pdf and beside.is_file())):
        result = tied(result, options.report or beside)
    print(
        json.dumps(asdict(result), indent=1)
        if options.json
        else in_words(result, shutil.get_terminal_size((0, 0)).columns)
    )
    return int(result.state != "verified")


def _extract(options: Namespace) -> int:
    from calcreport.archive.extract import extracted

    write_all(files := extracted(options.pdf, options.out))
    print(*files, sep="\n")
    return 0


def _register(options: Namespace) -> int:
    from calcreport.archive import register
    from calcreport.archive.signatures.evidence import read_evidence
    from calcreport.archive.signatures.examining import read_trusted

    writers = {options.csv: register.as_csv, options.html: register.as_html}
    for path in filter(None, writers):
        if path.suffix.lower() == ".pdf":
            raise ReportError(f"{path}: the list would overwrite a report. End its name in .csv or .html.")
        spare([*options.trust, *options.evidence], [path])
        if not options.overwrite:
            keep_others_work(path, "register csv" if path == options.csv else "register html")
    rows = register.register(options.folder, read_trusted(options.trust), tell, read_evidence(options.evidence))
    write_all({path: write(rows) for path, write in writers.items() if path})
    print(register.as_text(rows, max(shutil.get_terminal_size().columns, 40) - 1))
    return int(any(row.state in register.UNSOUND for row in rows))
