#!/usr/bin/env python3
"""Runs motley on more and more ranks and prints a Markdown table.

A strong sweep keeps GRAPH as it is. A weak sweep takes a gen: graph as one rank's share and grows it
with the ranks. Other options go to `motley color`. Ranks start through jobs/mpirun.sh, so $MOTLEY and
$HOSTFILE apply, and inside salloc or sbatch the sweep uses the allocation.
"""
import argparse
import json
import math
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable

JOBS = Path(__file__).resolve().parent
Report = dict[str, Any]

COLUMNS: dict[str, Callable[[Report], str]] = {
    "ranks": lambda r: f"{r['ranks']:,}",
    "vertices": lambda r: f"{r['vertices']:,}",
    "edges cut": lambda r: f"{100 * r['edge_cut'] / max(r['edges'], 1):.2f}%",
    "colors": lambda r: f"{r['colors']:,}",
    "rounds": lambda r: f"{r['rounds']:,}",
    "kB sent a rank": lambda r: f"{r['bytes_sent'] / r['ranks'] / 1e3:,.1f}",
    "peak MB": lambda r: f"{r['peak_bytes'] / 1e6:,.0f}",
    "partition ms": lambda r: f"{r['seconds']['partition'] * 1e3:,.0f}",
    "color ms": lambda r: f"{r['seconds']['color'] * 1e3:,.2f}",
}


def rank_counts(text: str) -> list[int]:
    counts = [int(word) for word in text.split(",")]
    if min(counts) < 1:
        raise ValueError(text)
    return counts


def grown(graph: str, ranks: int) -> str:
    """The generated graph that has about `ranks` times the vertices."""
    _, kind, size, *seed = graph.split(":")
    new_size = int(size) * ranks ** (1 / 3) if kind == "grid" else int(size) + math.log2(ranks)
    return ":".join(["gen", kind, str(round(new_size)), *seed])


def measure(launch: list[str], graph: str, options: list[str]) -> Report:
    # The folder must be one that the first rank's node can see too.
    with tempfile.TemporaryDirectory(prefix="scaling-", dir=".") as folder:
        path = Path(folder, "report.json").resolve()
        done = subprocess.run([*launch, graph, *options, "--report", str(path)], stdout=subprocess.DEVNULL)
        if done.returncode != 0:
            sys.exit(done.returncode)
        report: Report = json.loads(path.read_text())
    return report


def print_row(cells: list[str]) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sweep", choices=["strong", "weak"])
    parser.add_argument("graph")
    parser.add_argument("--ranks", type=rank_counts, default=[1, 2, 4, 8], help="as in 1,2,4,8")
    parser.add_argument("--threads", type=int, default=1, help="for each rank")
    parser.add_argument("--simulate", action="store_true", help="under SimGrid, through jobs/simulate.sh")
    args, options = parser.parse_known_args()
    fields = args.graph.split(":")
    if args.sweep == "weak" and not (len(fields) >= 3 and fields[0] == "gen" and fields[2].isdigit()):
        parser.error("a weak sweep needs a graph of the form gen:KIND:SIZE")
    if args.simulate and args.threads != 1:
        parser.error("a simulated rank has one thread")

    # Simulated ranks share one process, so its memory says nothing about theirs.
    names = [name for name in COLUMNS if not (args.simulate and name == "peak MB")]
    print_row(names)
    print_row(["---:"] * len(names))
    for ranks in args.ranks:
        launch = [JOBS / "simulate.sh", ranks] if args.simulate else [JOBS / "mpirun.sh", ranks, args.threads]
        graph = grown(args.graph, ranks) if args.sweep == "weak" else args.graph
        report = measure([str(word) for word in launch], graph, options)
        print_row([COLUMNS[name](report) for name in names])


if __name__ == "__main__":
    main()
