"""Solves Broyden's tridiagonal system, with a sparse Jacobian from three differences a step."""
import numpy as np
from scipy import sparse
from scipy.optimize import least_squares

import motley

SIZE = 10_000
STEP = 1e-7


def residuals(x):
    padded = np.pad(x, 1)
    return (3 - 2 * x) * x - padded[:-2] - 2 * padded[2:] + 1


groups = motley.color(sparse.diags([1.0, 1.0, 1.0], [-1, 0, 1], (SIZE, SIZE)), problem="columns")
seeds, _ = groups.seeds()


def jacobian(x):
    here = residuals(x)
    differences = np.column_stack([residuals(x + STEP * seed) - here for seed in seeds.T])
    return sparse.csr_matrix(groups.recover(differences / STEP))


solution = least_squares(residuals, -np.ones(SIZE), jacobian)
print(f"{groups.count} differences for each Jacobian; residual {np.abs(solution.fun).max():.5f}")
