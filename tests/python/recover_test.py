"""Seeds and recovery give back random values."""
import pickle

import numpy as np
import pytest
from scipy import io, sparse

import motley
from program import GRAPHS, table

PROBLEMS = ("columns", "rows", "bicolor", "star", "acyclic")
PUBLIC = [row["file"] for row in table("derivatives.tsv")] if GRAPHS.is_dir() else []


def with_values(pattern, problem):
    """Whole numbers, so that all sums are exact."""
    matrix = sparse.csr_array(pattern, dtype=float, copy=True)
    matrix.data = np.random.default_rng(1).integers(1, 1000, matrix.nnz).astype(float)
    return matrix + matrix.T if problem in ("star", "acyclic") else matrix


def arrow(problem):
    pattern = sparse.random(40, 40 if problem in ("star", "acyclic") else 55, 0.05, "lil", random_state=1)
    pattern[3, :] = pattern[:, 7] = 1
    return with_values(pattern, problem)


def recovered(result, matrix, **options):
    forward, reverse = result.seeds(**options)
    assert forward.shape[1] + reverse.shape[1] == result.count
    return result.recover(matrix @ forward, reverse.T @ matrix)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("name", [None, *PUBLIC])
def test_values_come_back(name, problem):
    matrix = with_values(io.mmread(GRAPHS / name), problem) if name else arrow(problem)
    for kind in ("csr", "csc", "coo"):
        result = motley.color(matrix.asformat(kind), problem)
        assert (recovered(result, matrix, sparse=kind == "coo") != matrix).nnz == 0
        assert [len(members) for members in result.classes()] == result.report["class_sizes"]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_file_gives_its_pattern(tmp_path, problem):
    matrix = arrow(problem)
    io.mmwrite(tmp_path / "matrix.mtx", sparse.coo_matrix(matrix))
    assert (recovered(motley.color(tmp_path / "matrix.mtx", problem), matrix) != matrix).nnz == 0


@pytest.mark.parametrize("problem", ("star", "acyclic"))
def test_a_triangle_gives_a_triangle(problem):
    matrix = arrow(problem)
    assert (recovered(motley.color(sparse.tril(matrix), problem), matrix) != sparse.tril(matrix)).nnz == 0


def test_one_coloring_serves_many_runs():
    matrix = arrow("bicolor")
    result = motley.color(matrix.copy(), "bicolor")
    recovered(result, matrix).indices[:] = 0
    for each in (result, pickle.loads(pickle.dumps(result))):
        assert (recovered(each, 2j * matrix) != 2j * matrix).nnz == 0


def test_misuse_is_refused():
    matrix = arrow("star")
    with pytest.raises(ValueError, match="distance 1"):
        motley.color(matrix).seeds()
    result = motley.color(matrix, "star")
    for products in (None, np.ones((result.count, 40))):
        with pytest.raises(ValueError, match=f"shape .40, {result.count}"):
            result.recover(products)
    changed = motley.color(matrix, "star")
    matrix.indices[0] = 99
    with pytest.raises(ValueError, match="row 0"):
        changed.recover(np.ones((40, changed.count)))
