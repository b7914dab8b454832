"""Finds graphs and runs the program on them."""
import csv
import json
import os
import random
import re
import subprocess
import sys
from itertools import combinations
from pathlib import Path
from typing import Any, Iterable, Iterator

ROOT = Path(__file__).resolve().parents[2]
MOTLEY = os.environ.get("MOTLEY", str(ROOT / "build/motley"))
CORES = len(os.sched_getaffinity(0))
SEEDS = range(1, 6)
METIS_GRAPHS = Path("/usr/share/doc/libmetis-dev/examples/graphs")

Report = dict[str, Any]
Table = Iterator[list[object]]


def output(*words: object) -> str:
    done = subprocess.run(
        [str(word) for word in words], stdin=subprocess.DEVNULL, capture_output=True, text=True
    )
    if done.returncode != 0:
        sys.exit(f"{' '.join(map(str, words))} ended with code {done.returncode}:\n{done.stderr}")
    return done.stdout


class Lab:
    def __init__(self, folders: list[Path], scratch: Path) -> None:
        self.folders = folders
        self.scratch = scratch
        coin = random.Random(1)
        self.write("dense.txt", (pair for pair in combinations(range(3000), 2) if coin.random() < 0.1))

    def find(self, graph: str) -> str:
        for folder in [self.scratch, *self.folders]:
            if (folder / graph).is_file():
                return str(folder / graph)
        if not graph.startswith("gen:"):
            sys.exit(
                f"{graph} is not in {' or '.join(map(str, self.folders))}; name its folder with --graphs"
            )
        return graph

    def color(self, graph: str, *options: object, ranks: int = 1) -> Report:
        launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", ranks] if ranks > 1 else []
        report: Report = json.loads(
            output(*launcher, MOTLEY, "color", self.find(graph), *options, "--report", "-")
        )
        return report

    def bench(
        self, graph: str, algorithms: str, orders: str, threads: str, *options: object
    ) -> dict[Any, Report]:
        """The rows by (algorithm, order, threads)."""
        text = output(
            MOTLEY,
            "bench",
            self.find(graph),
            "--algorithm",
            algorithms,
            "--order",
            orders,
            "--threads",
            threads,
            *options,
            "-o",
            "-",
        )
        return {
            (row["algorithm"], row["order"], int(row["threads"])): {
                key: float(row[key] or 0)
                for key in ("vertices", "seconds", "colors", "conflicts", "rounds", "depth")
            }
            for row in csv.DictReader(text.splitlines())
        }

    def largest_degree(self, graph: str) -> int:
        degrees = re.findall(r"degrees\W+[\d,]+ to ([\d,]+)", output(MOTLEY, "info", self.find(graph)))
        return int(degrees[0].replace(",", ""))

    def write(self, name: str, edges: Iterable[tuple[int, int]]) -> str:
        (self.scratch / name).write_text("".join(f"{u} {v}\n" for u, v in edges))
        return name


def short(graph: str) -> str:
    return graph.split(".")[0]


def span(values: Iterable[float]) -> str:
    ordered = sorted(values)
    return f"{ordered[0]:.0f}" if ordered[0] == ordered[-1] else f"{ordered[0]:.0f}–{ordered[-1]:.0f}"
