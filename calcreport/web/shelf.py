"""The sections that this run of the application has calculated, kept so that a download need not calculate them again.

A section is kept under a hash of its whole job, which holds every object that its calculation is given.
"""

import hmac
import io
import os
import pickle
from contextlib import suppress
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from secrets import token_bytes, token_hex
from typing import cast

from calcreport.kinds.calculating import Finished
from calcreport.kinds.family import Job
from calcreport.kinds.registry import installed

_MOST_BYTES = 300_000_000
_SEAL_SIZE = sha256().digest_size


@dataclass(frozen=True)
class Shelf:
    """It is shared by several processes. Any trouble with a file only means that the section is calculated again."""

    folder: Path
    most_bytes: int = _MOST_BYTES
    #: It is never written down, so only this run can make a file that will be read back.
    secret: bytes = field(default_factory=token_bytes, repr=False)

    def key_of(self, job: Job) -> str | None:
        supplier = installed(job.kind)
        # Another package's calculation may read files of its own, or be edited while the application runs.
        return hash_of((supplier.version, job)) if supplier.package == "calcreport" else None

    def take(self, key: str) -> Finished | None:
        try:
            content = (self.folder / key).read_bytes()
            os.utime(self.folder / key)
        except OSError:
            return None
        seal, body = content[:_SEAL_SIZE], content[_SEAL_SIZE:]
        return cast("Finished", pickle.loads(body)) if hmac.compare_digest(seal, self._seal(key, body)) else None

    def keep(self, key: str, finished: Finished) -> None:
        body, draft = pickle.dumps(finished), self.folder / token_hex(8)
        with suppress(OSError):
            self.folder.mkdir(exist_ok=True)
            draft.write_bytes(self._seal(key, body) + body)
            draft.replace(self.folder / key)
            self._make_room()

    def _seal(self, key: str, body: bytes) -> bytes:
        return hmac.digest(self.secret, key.encode() + body, "sha256")

    def _make_room(self) -> None:
        """Those that have gone unused for longest are removed."""
        files, size = {path: path.stat() for path in self.folder.iterdir()}, 0
        for path in sorted(files, key=lambda path: -files[path].st_mtime_ns):
            if (size := size + files[path].st_size) > self.most_bytes:
                path.unlink(missing_ok=True)


def hash_of(tree: object) -> str:
    return sha256(_as_bytes(tree)).hexdigest()


class _SamePickler(pickle.Pickler):
    """Gives equal objects the same bytes in every process: it notes no shared objects, and puts sets in order."""

    def persistent_id(self, obj: object) -> list[bytes] | None:
        return sorted(map(_as_bytes, obj)) if isinstance(obj, set | frozenset) else None


def _as_bytes(tree: object) -> bytes:
    pickler = _SamePickler(file := io.BytesIO())
    pickler.fast = True
    pickler.dump(tree)
    return file.getvalue()
