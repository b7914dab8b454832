"""From whatever the caller has to compressed rows."""
from __future__ import annotations

import dataclasses
import itertools
import operator
import sys
from typing import Any, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse  # type: ignore

from ._bridge import Words

MATRIX_PROBLEMS = {"columns": "columns", "rows": "rows", "bicolor": "bicolor", "elements": "rows",
                   "nodes": "columns"}
_NO_COLUMNS = 2 ** 64 - 1


@dataclasses.dataclass(frozen=True)
class Pattern:
    indptr: NDArray[Any]
    indices: NDArray[Any]
    shape: tuple[int, int]
    by_columns: bool = False  # so that the library sees the transpose
    row_labels: Sequence[Any] | None = None
    column_labels: Sequence[Any] | None = None

    def words_for(self, problem: str) -> Words:
        """What the library is to solve on these arrays."""
        if problem not in MATRIX_PROBLEMS:
            return [("problem", problem)]
        problem = MATRIX_PROBLEMS[problem]
        if self.by_columns:
            problem = {"columns": "rows", "rows": "columns"}.get(problem, problem)
        return [("problem", problem), ("columns", self.shape[0 if self.by_columns else 1] or _NO_COLUMNS)]

    def copy(self) -> Pattern:
        return dataclasses.replace(self, indptr=self.indptr.copy(),
                                   indices=self.indices[:self.indptr[-1]].copy())

    def filled(self, values: NDArray[Any]) -> Any:
        kind = sparse.csc_array if self.by_columns else sparse.csr_array
        return kind((values, self.indices.copy(), self.indptr.copy()), shape=self.shape)


def _integers(given: Any, name: str) -> NDArray[Any]:
    """The array itself, if the library can read it as it is."""
    array = np.asarray(given)
    if array.ndim != 1:
        raise ValueError(f"{name} has {array.ndim} dimensions, not 1")
    if array.size > 0 and array.dtype.kind not in "iu":
        raise TypeError(f"{name} holds {array.dtype}, not integers")
    narrow = array.dtype.itemsize < 4 or array.dtype == np.int32
    return np.require(array, np.int32 if narrow else np.int64, ["C", "A"])


def _of_sparse(matrix: Any, by_rows: bool) -> Pattern:
    if len(matrix.shape) != 2:
        raise ValueError(f"the matrix has {len(matrix.shape)} dimensions, not 2")
    if matrix.format == "coo":  # SciPy trusts these when it converts them
        for ids, count in zip((matrix.row, matrix.col), matrix.shape):
            if len(ids) != len(matrix.data) or (len(ids) > 0 and not 0 <= ids.min() <= ids.max() < count):
                raise ValueError(f"the matrix has an entry outside its shape {matrix.shape}")
    if matrix.format != "csc" or by_rows:
        matrix = matrix.tocsr()
    pattern = Pattern(_integers(matrix.indptr, "indptr"), _integers(matrix.indices, "indices"),
                      (int(matrix.shape[0]), int(matrix.shape[1])), matrix.format == "csc")
    if len(pattern.indptr) != pattern.shape[pattern.by_columns] + 1:
        raise ValueError(
            f"indptr has {len(pattern.indptr)} entries, which does not fit the shape {matrix.shape}")
    return pattern


def _of_pair(pair: tuple[Any, ...], problem: str, shape: Sequence[int] | None, on_ranks: bool) -> Pattern:
    if len(pair) != 2:
        raise ValueError(f"a tuple must be (indptr, indices), but this one has {len(pair)} parts")
    indptr, indices = _integers(pair[0], "indptr"), _integers(pair[1], "indices")
    rows = len(indptr) - 1
    if rows < 0:
        raise ValueError("indptr is empty; it needs one entry more than there are rows")
    if shape is None:
        if problem in ("elements", "nodes") and not on_ranks:
            return Pattern(indptr, indices, (rows, int(indices.max(initial=-1)) + 1))
        return Pattern(indptr, indices, (rows, -1 if on_ranks else rows))
    if len(shape) != 2 or operator.index(shape[0]) != rows or operator.index(shape[1]) < 0:
        raise ValueError(f"the shape {tuple(shape)} is not that of a matrix with {rows} rows")
    return Pattern(indptr, indices, (rows, int(shape[1])))


def _of_networkx(graph: Any) -> Pattern:
    nodes = list(graph)
    lists = [neighbors for _, neighbors in graph.adjacency()]
    places = {node: place for place, node in enumerate(nodes)}
    if [node for node, _ in graph.adjacency()] != nodes:
        lists = [graph.adj[node] for node in nodes]
    indptr = np.cumsum([0, *map(len, lists)], dtype=np.int64)
    indices = np.fromiter(map(places.__getitem__, itertools.chain.from_iterable(lists)), np.int32, indptr[-1])
    return Pattern(indptr, indices, (len(nodes), len(nodes)), False, nodes, nodes)


def _of_dense(given: Any) -> Pattern:
    array = np.asarray(given)
    if array.dtype.kind not in "biufc":
        raise TypeError("the graph must be a sparse matrix, a 2-D array of numbers, a NetworkX graph, "
                        f"(indptr, indices) or a path, not {type(given).__name__}")
    if array.ndim != 2:
        raise ValueError(f"the array has {array.ndim} dimensions, not 2")
    return _of_sparse(sparse.csr_array(array != 0), True)


def pattern_of(graph: Any, problem: str, shape: Sequence[int] | None, on_ranks: bool) -> Pattern:
    """On ranks, a pair without a shape gets the width -1, for the ranks to settle."""
    if isinstance(graph, tuple):
        return _of_pair(graph, problem, shape, on_ranks)
    if shape is not None:
        raise TypeError("shape is for a pair (indptr, indices)")
    if sparse.issparse(graph):
        return _of_sparse(graph, on_ranks)
    if isinstance(graph, getattr(sys.modules.get("networkx"), "Graph", ())):
        return _of_networkx(graph)
    return _of_dense(graph)
