#!/usr/bin/env python3
"""Times motley.color beside rustworkx's greedy colorer and SciPy's group_columns, on a random graph.

It needs motley and rustworkx from pip. The exit code is 1 if a target is missed.
"""
import argparse
import sys
import time

import numpy as np
import rustworkx
from scipy import sparse
from scipy.optimize._numdiff import group_columns

import motley


def best_of(repeats, call):
    """The shortest time, and the count of colors."""
    runs = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = call()
        runs.append(time.perf_counter() - started)
    if isinstance(result, motley.Result):
        return min(runs), result.count
    return min(runs), 1 + int(max(result.values() if isinstance(result, dict) else result))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--vertices", type=int, default=500_000)
    parser.add_argument("--edges", type=int, default=2_000_000)
    parser.add_argument("--repeat", type=int, default=7)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    ends = np.random.default_rng(args.seed).integers(args.vertices, size=(2, args.edges))
    ends = ends[:, ends[0] != ends[1]]
    half = sparse.coo_array((np.ones(ends.shape[1]), tuple(ends)), shape=(args.vertices,) * 2)
    matrix = (half + half.T).tocsr()
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(args.vertices))
    graph.add_edges_from_no_data(list(zip(*ends.tolist())))

    met = True
    for problem, target, name, peer in (
            ("distance1", 100, "rustworkx", lambda: rustworkx.graph_greedy_color(graph)),
            ("columns", 6, "group_columns", lambda: group_columns(matrix))):
        theirs, their_count = best_of(args.repeat, peer)
        ours, count = best_of(args.repeat, lambda: motley.color(matrix, problem))
        print(f"{problem:9} {name:13} {theirs * 1e3:6.1f} ms, {their_count} colors | "
              f"motley {ours * 1e3:5.1f} ms, {count} colors | {theirs / ours:.1f} times, target {target}")
        met = met and theirs >= target * ours
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
