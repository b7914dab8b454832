#!/usr/bin/python3
"""Times build/motley beside other colorers on two cores, and prints a Markdown table for each contest.

The first run installs the peers from Debian, and writes the graphs (about 1.5 GB) into build-peers.
"""
import argparse
import json
import os
import subprocess
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build-peers"
PACKAGES = """build ranks pkg-config libcolpack-dev trilinos-dev libtrilinos-kokkos-dev
    libtrilinos-kokkos-kernels-dev libpetsc-real-dev libboost-graph-dev""".split()
TWO_RANKS = ["mpirun", "-n", 2]
LARGE = ["grid:128", "fem:56", "rgg:21", "band:50000", "scrambled:20", "rmat:20", "random:21"]
# The peers' work at two steps grows with the squares of the degrees.
SMALLER = ["grid:100", "fem:24", "rgg:19", "band:4000", "scrambled:19", "rmat:14", "random:18"]


@dataclass
class Contest:
    problem: str  # what the peers are asked
    options: str  # what motley is asked
    graphs: list
    peers_on: tuple = ("threads",)
    on_ranks: bool = False
    stage: str = "color"
    count: str = "colors"
    whole_call: bool = False  # of the library, timed from outside; else the program's own timer


BOTH = ("threads", "ranks")
CONTESTS = {
    "call": Contest("distance1", "", LARGE, BOTH, whole_call=True),
    "threads": Contest("distance1", "--repeat 7", LARGE, BOTH),
    "ranks": Contest("distance1", "--partition block --repeat 7", LARGE, ("ranks",), on_ranks=True),
    "read": Contest("read", "", LARGE, stage="read", count=""),
    "partition": Contest("partition", "", LARGE, on_ranks=True, stage="partition", count="edge_cut"),
    **{order: Contest(order, f"--order {order} --repeat 3", LARGE) for order in ("lf", "sl", "id")},
    **{name: Contest(name, "", SMALLER, whole_call=True)
       for name in ("distance2", "columns", "star", "acyclic")},
}


def output(*words):
    return subprocess.run(list(map(str, words)), stdout=subprocess.PIPE, text=True, check=True).stdout


def prepare():
    os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    output(ROOT / "jobs/packages.sh", *PACKAGES)
    output("cmake", "-S", ROOT / "tests/bench/peers", "-B", BUILD)
    output("cmake", "--build", BUILD, "--parallel", 2)


def graph_file(args, recipe):
    if Path(recipe).is_file():
        return recipe
    path = BUILD / f"{recipe.replace(':', '-')}-{args.seed}.mtx"
    if not path.exists():
        output(args.motley, "convert", f"gen:{recipe}:{args.seed}", path)
    return path


def run_peers(args, contest, graph):
    """Maps each peer that gave a valid result to its seconds and count."""
    results = {}
    for place in contest.peers_on:
        launcher = TWO_RANKS if place == "ranks" else []
        words = [*launcher, BUILD / "peers", graph, contest.problem, 1 if launcher else 2]
        library = [f"MOTLEY_LIBRARY={Path(args.motley).parent}/src/libmotley.so"] * contest.whole_call
        for line in output("env", *library, *words).splitlines():
            if line.startswith("result\t"):
                _, peer, seconds, count = line.split("\t")
                results[peer] = float(seconds), int(count)
    return results


def run_motley(args, contest, graph):
    launcher, threads = (TWO_RANKS, 1) if contest.on_ranks else ([], 2)
    words = ["color", graph, "--threads", threads, *contest.options.split(), "--report", "-"]
    report = json.loads(output(*launcher, args.motley, *words))
    return report["seconds"][contest.stage], report.get(contest.count, 0)


def plot(path, bars):
    """For each graph, the time of each colorer's fastest variant."""
    from matplotlib.figure import Figure
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    axes = figure.subplots()
    names = {"motley": "#0b6e4f", "textbook": "#d9a441", "Boost": "#8c8c8c", "ColPack": "#5b8db8",
             "Kokkos": "#9a77b5", "PETSc": "#c8635a"}
    for place, (name, color) in enumerate(names.items()):
        times = [1e3 * min(t for peer, t in row.items() if peer.startswith(name)) for row in bars.values()]
        label = "serial first fit" if name == "textbook" else name
        axes.bar([i + (place - 2.5) / 7 for i in range(len(bars))], times, 1 / 7, label=label, color=color)
    axes.set(yscale="log", ylabel="ms for the whole call on 2 cores", ylim=(1, None))
    axes.set(xticks=range(len(bars)), xticklabels=list(bars))
    axes.yaxis.set_major_formatter("{x:g}")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(ncol=len(names), frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1))
    figure.savefig(path, dpi=110)


def hold(args, name):
    contest = CONTESTS[name]
    print(f"\n{name}\n\n| graph | fastest peer | its ms | motley's ms | speedup | its count | motley's |")
    print("|---|---|--:|--:|--:|--:|--:|")
    speedups, ratios, bars, variants = [], [], {}, {}
    for recipe in args.graph or contest.graphs:
        graph = graph_file(args, recipe)
        peers = run_peers(args, contest, graph)
        ours = {name: peers.pop(name) for name in sorted(peers) if name.startswith("motley")}
        seconds, count = ours.pop("motley") if contest.whole_call else run_motley(args, contest, graph)
        bars[Path(recipe).stem] = {"motley": seconds, **{peer: time for peer, (time, _) in peers.items()}}
        peer = min(peers, key=peers.get)
        its_seconds, its_count = peers[peer]
        speedups.append(its_seconds / seconds)
        ratios.append(count / its_count if its_count else 1)
        print(f"| {recipe} | {peer} | {its_seconds * 1e3:,.1f} | {seconds * 1e3:,.1f} | {speedups[-1]:.1f}"
              f" | {its_count:,} | {count:,} |", flush=True)
        for variant, (time, _) in ours.items():
            rivals = [t for p, (t, _) in peers.items() if p.startswith("PETSc") or variant != "motley-ranks"]
            variants.setdefault(variant, []).append(min(rivals) / time)
    print(f"\nspeedup: geometric mean {geometric_mean(speedups):.2f}, least {min(speedups):.2f};"
          f" ratio of counts: geometric mean {geometric_mean(ratios):.3f}, most {max(ratios):.3f}")
    for variant, gains in variants.items():
        print(f"{variant}: geometric mean {geometric_mean(gains):.2f}, least {min(gains):.2f}")
    if args.plot and name == "call":
        plot(args.plot, bars)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("contests", nargs="*", default=["call"],
                        metavar="CONTEST", help=", ".join(CONTESTS))
    parser.add_argument("--graph", action="append", help="KIND:SIZE, or a symmetric Matrix Market pattern")
    parser.add_argument("--motley", default=ROOT / "build/motley")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--plot", metavar="FILE", help="draw the call contest; needs matplotlib")
    args = parser.parse_args()
    if unknown := set(args.contests) - set(CONTESTS):
        parser.error(f"no such contest: {', '.join(unknown)}")
    if not Path(args.motley).is_file():
        parser.error(f"{args.motley} is missing; jobs/run.sh builds it")
    prepare()
    for name in args.contests:
        hold(args, name)


if __name__ == "__main__":
    main()
