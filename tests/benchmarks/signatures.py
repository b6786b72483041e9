"""Signing and verifying the A5 report, beside pyHanko alone."""

import os
import shutil
import statistics
import tempfile
from pathlib import Path

from calcreport.runtime.workers import core_count
from tests.benchmarks.timing import median_of, process
from tests.support import SAMPLES

BARE_SIGN = """
import sys
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
key = signers.SimpleSigner.load_pkcs12(sys.argv[2], passphrase=b"benchmark")
signers.sign_pdf(IncrementalPdfFileWriter(open(sys.argv[1], "rb")), signers.PdfSignatureMetadata("a"), key)
"""
BARE_VERIFY = """
import sys
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko_certvalidator import ValidationContext
for one in PdfFileReader(open(sys.argv[1], "rb")).embedded_signatures:
    validate_pdf_signature(one, ValidationContext(trust_roots=[one.signer_cert]))
"""
ON_ONE_CORE = """
import os
from calcreport.cli.main import main
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
main()
"""


def main():
    os.environ["CALCREPORT_KEY_PASSPHRASE"] = "benchmark"
    with tempfile.TemporaryDirectory() as folder:
        key, pdf = Path(folder, "key.p12"), Path(folder, "annexure_a5_seismic.pdf")
        process("-m", "calcreport", "trial-key", "--out", key)
        process("-m", "calcreport", "build", SAMPLES / "annexure_a5_seismic.toml", "--out", folder, "--engine", "typst")
        print(f"pyHanko alone, one unseen signature  {median_of(3, '-c', BARE_SIGN, pdf, key)[0]:.1f} s")
        for role in ("designer", "checker", "approver"):
            command = ("-m", "calcreport", "sign", pdf, "--role", role, "--key", key, "--out")
            outputs = [Path(folder, f"{role}-{run}.pdf") for run in range(3)]
            print(f"sign as {role}  {statistics.median(process(*command, out)[0] for out in outputs):.1f} s")
            pdf = outputs[0]
        ours = median_of(3, "-m", "calcreport", "verify", pdf, "--trust", key.with_suffix(".pem"))[0]
        bare = median_of(3, "-c", BARE_VERIFY, pdf)[0]
        check = median_of(3, "-m", "calcreport", "check", SAMPLES / "annexure_a5_seismic.toml")[0]
        print(
            f"verify {ours:.1f} s   pyHanko alone {bare:.1f} s   check {check:.1f} s   "
            f"{ours / (bare + check):.2f} of both"
        )
        (archive := Path(folder, "archive")).mkdir()
        for number in range(8):
            shutil.copy(pdf, archive / f"{number}.pdf")
        every = process("-m", "calcreport", "register", archive)[0]
        one = process("-c", ON_ONE_CORE, "register", archive)[0]
        print(f"register of 8: {every:.1f} s on {core_count()} cores, {one:.1f} s on one")


if __name__ == "__main__":
    main()
