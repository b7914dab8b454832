"""Gebremedhin and Manne's tables."""
import math
from itertools import product
from statistics import mean

from .lab import CORES, SEEDS, Lab, Report, Table, short
from .published import ALGORITHM_1, ALGORITHM_2, BLOCKS

# For each of Gebremedhin and Manne's graphs, one of its kind.
STAND_INS = {
    "mrng2": "mdual.graph",
    "mrng3": "wing.graph",
    "598a": "copter2.graph",
    "m14b": "fe_body.graph",
    "dense1": "dense.txt",
    "dense2": "gen:band:20000",
}


def phases(rank: Report) -> dict[str, Report]:
    return {phase["name"]: phase for phase in rank["phases"]}


def counts(rank: Report) -> list[str]:
    """The colors after each phase that changes them, then the conflicts left by each that makes them."""
    steps = [phase for phase in rank["phases"] if phase["name"] in ("color", "recolor", "repair")]
    return [
        " ".join(str(phase["colors"]) for phase in steps),
        " ".join(str(phase["conflicts"]) for phase in steps[:-1]),
    ]


def times(rank: Report) -> list[float]:
    """As in the paper, without the building of the color classes."""
    return [1e3 * phase["seconds"] for phase in rank["phases"] if phase["name"] != "classes"]


def lemma_1(report: Report, blocks: int) -> int:
    return int(math.ceil(report["edges"] / report["vertices"] * (blocks - 1)))


def block_table(lab: Lab, algorithm: str) -> Table:
    second = algorithm == "gm2"
    chi, k = ("χ1 χ2 χ4", "K1 K2") if second else ("χ1 χ3", "K")
    yield [
        "graph",
        "p",
        chi,
        k,
        f"lock step {chi}",
        k,
        "shuffled " + k.split()[-1],
        "Lemma 4" if second else "Lemma 1",
        "T1 T2 T3 T4" if second else "T1 T2 T3",
        "Spar",
        "S2seqFF" if second else "SseqFF",
        "paper's graph",
        chi,
        k,
        "Spar",
    ]
    for theirs, graph in STAND_INS.items():
        most = lab.largest_degree(graph)
        for p, published in zip(BLOCKS, (ALGORITHM_2 if second else ALGORITHM_1)[theirs]):
            options = ["--algorithm", algorithm, "--threads", p]
            report = lab.color(graph, *options, "--repeat", 7 if p <= CORES else 1)
            locked = lab.color(graph, *options, "--synchronous")
            shuffled = (
                mean(
                    lab.color(graph, *options, "--synchronous", "--order", "random", "--seed", seed)[
                        "conflicts"
                    ]
                    for seed in SEEDS
                )
                if p > 1
                else 0
            )
            rank = report["per_rank"][0]
            spent = times(rank)
            if p == 1:
                alone = spent
            bound = (
                f"{2 * p * p * most * (most + 1) / report['vertices']:,.2f}" if second else lemma_1(report, p)
            )
            timed = (
                [
                    " ".join(f"{t:.2f}" for t in spent),
                    f"{sum(alone) / sum(spent):.1f}",
                    f"{sum(alone[:-2]) / sum(spent):.1f}",
                ]
                if p <= CORES
                else ["", "", ""]
            )
            paper, chis = published.split(), len(chi.split())
            yield [
                short(graph) if p == 1 else "",
                p,
                *counts(rank),
                *counts(locked["per_rank"][0]),
                f"{shuffled:.1f}",
                bound,
                *timed,
                theirs if p == 1 else "",
                " ".join(paper[:chis]),
                " ".join(paper[chis:-1]),
                paper[-1],
            ]


def rank_table(lab: Lab) -> Table:
    yield [
        "graph",
        "algorithm",
        "p",
        "rank 0 χ",
        "K",
        "ms",
        "rank 1 χ",
        "K",
        "ms",
        "Lemma 1",
        "final colors",
        "mended between ranks",
        "rounds",
    ]
    for graph, algorithm, p in product(["copter2.graph", "dense.txt"], ["gm1", "gm2"], BLOCKS):
        timed = 2 * p <= CORES
        report = lab.color(
            graph,
            "--algorithm",
            algorithm,
            "--threads",
            p,
            *(["--repeat", 5] if timed else ["--synchronous"]),
            ranks=2,
        )
        cells = [
            cell for rank in report["per_rank"] for cell in (*counts(rank), f"{sum(times(rank)):.1f}" * timed)
        ]
        inside = sum(phases(rank)["detect"]["conflicts"] for rank in report["per_rank"])
        yield [
            *([short(graph), algorithm] if p == 1 else ["", ""]),
            p,
            *cells,
            lemma_1(report, p),
            report["colors"],
            report["conflicts"] - inside,
            report["rounds"],
        ]
