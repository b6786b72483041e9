"""Signing and verifying the A5 report, beside pyHanko alone."""

import os
import statistics
import tempfile
from pathlib import Path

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


def main():
    os.environ["CALCREPORT_KEY_PASSPHRASE"] = "benchmark"
    with tempfile.TemporaryDirectory() as folder:
        key, pdf = Path(folder, "key.p12"), Path(folder, "annexure_a5_seismic.pdf")
        process("-m", "calcreport", "trial-key", "--out", key)
        process("-m", "calcreport", "build", SAMPLES / "annexure_a5_seismic.toml", "--out", folder)
        print(f"pyHanko alone, one unseen signature  {median_of(3, '-c', BARE_SIGN, pdf, key)[0]:.1f} s")
        for role in ("designer", "checker", "approver"):
            command = ("-m", "calcreport", "sign", pdf, "--role", role, "--key", key, "--out")
            outputs = [Path(folder, f"{role}-{run}.pdf") for run in range(3)]
            print(f"sign as {role}  {statistics.median(process(*command, out)[0] for out in outputs):.1f} s")
            pdf = outputs[0]
        ours = median_of(3, "-m", "calcreport", "verify", pdf, "--trust", key.with_suffix(".pem"))[0]
        print(f"verify  {ours:.1f} s   pyHanko alone, signatures only {median_of(3, '-c', BARE_VERIFY, pdf)[0]:.1f} s")


if __name__ == "__main__":
    main()
