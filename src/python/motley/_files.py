"""Files, through the program's readers."""
from __future__ import annotations

import errno
import os
import time
import warnings
from typing import Any, Sequence

import numpy as np
from scipy import sparse  # type: ignore

from . import _bridge
from ._pattern import Pattern


class MissingFile(FileNotFoundError, ValueError):
    """Bad input, like any other."""


def _labels(parts: list[bytes], count: int) -> Sequence[Any]:
    first, numbers, ends = (np.frombuffer(part, np.uint64).tolist() for part in parts[:3])
    if first:
        return range(first[0], first[0] + count)
    names = [parts[3][begin:end].decode(errors="replace") for begin, end in zip([0, *ends], ends)]
    return list(numbers) or names


def read(path: Any, problem: str, words: _bridge.Words) -> tuple[Pattern, str, dict[str, Any]]:
    """Returns the pattern, the problem to solve on it, and what the report should say of the file."""
    started, name = time.perf_counter(), os.fsdecode(path)
    if "\0" in name or not (name == "-" or name.startswith("gen:") or os.path.exists(name)):
        raise MissingFile(errno.ENOENT, os.strerror(errno.ENOENT), name)
    parts = _bridge.read(os.fsencode(name), [("problem", problem), *words])
    for warning in parts[2].split(b"\0")[:-1]:
        warnings.warn(warning.decode(errors="replace"), stacklevel=3)
    solved = parts[0].decode()
    columns, loops, repeats, is_mesh, left_out = np.frombuffer(parts[3], np.uint64).tolist()
    indptr, indices = np.frombuffer(parts[4], np.int64), np.frombuffer(parts[5], np.int32)
    rows = len(indptr) - 1
    if solved in ("star", "acyclic", "distance2"):  # the readers drop the diagonal, which counts as full
        full = sparse.csr_array((np.ones(len(indices), bool), indices, indptr), (rows, rows))
        full = sparse.csr_array(full + sparse.identity(rows, bool, "csr"))
        indptr, indices = full.indptr, full.indices
    labels = _labels(parts[6:10], rows if solved in ("rows", "elements") else columns)
    if is_mesh and isinstance(labels, list):  # tags out of order are held as names
        labels = [int(label) for label in labels]
    row_labels = _labels(parts[10:14], rows) if solved == "bicolor" else labels
    facts = {"graph": name, "format": parts[1].decode(errors="replace"), "self_loops": loops,
             "repeated_edges": repeats, "seconds": time.perf_counter() - started}
    if is_mesh:
        facts.update(left_out=left_out, problem="nodes" if solved == "nodes" else "elements")
    return Pattern(indptr, indices, (rows, columns), False, row_labels, labels), solved, facts
