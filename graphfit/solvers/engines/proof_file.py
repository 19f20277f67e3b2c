"""The temporary file into which Glucose writes a proof.

PySAT's ``with_proof`` opens a C stream on such a file, but neither asks whether the writes
succeeded nor closes it. So the stream is opened here, and the C library does both.
"""

import ctypes
import os
import tempfile
from typing import Any

import pysolvers

from graphfit.errors import InputError

_C = ctypes.CDLL("ucrtbase" if os.name == "nt" else None)
_pointer_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_ADVICE = "make room there, or set TMPDIR to another folder"

IS_SUPPORTED = all(hasattr(pysolvers, name) for name in ("glucose421_tracepr", "flushpr"))
"""PySAT does not document these two. Without them, its own ``with_proof`` has to do."""


class ProofFile:
    """Records the proof of a ``Glucose42`` that has no clause yet."""

    def __init__(self, solver: Any) -> None:
        try:
            self._file = tempfile.TemporaryFile()  # noqa: SIM115
            # The stream closes its descriptor, so it gets one of its own.
            descriptor = os.dup(self._file.fileno())
        except OSError as error:
            cause = f"no temporary file for the proof can be made: {error.strerror}"
            raise InputError(f"{cause}; {_ADVICE}") from None
        self._capsule = pysolvers.glucose421_tracepr(solver.glucose, descriptor)
        self._stream = ctypes.c_void_p(_pointer_in(self._capsule, None))

    def lines(self) -> list[str]:
        """The proof so far, in the format DRUP."""
        pysolvers.flushpr(self._capsule)
        if _C.ferror(self._stream):
            folder = tempfile.gettempdir()
            raise InputError(f"the temporary folder {folder} has no room for the proof; {_ADVICE}")
        self._file.seek(0)
        return self._file.read().decode("ascii").splitlines()

    def close(self) -> None:
        """Delete the file. The solver must have been deleted."""
        _C.fclose(self._stream)
        self._file.close()
