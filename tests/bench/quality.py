#!/usr/bin/env python3
"""Repeats the figures of docs/quality.md, on a folder of graphs with a table of expected counts."""
import argparse
import csv
import json
import re
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean

ROOT = Path(__file__).resolve().parents[2]
MESHES = r"papers/.*\.graph"


def color(args, row, *options, ranks=1):
    launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
    threads = args.threads if ranks == 1 else 1
    words = [args.motley, "color", args.graphs / row["file"], "--threads", threads, *options, "--report", "-"]
    done = subprocess.run([*args.prefix.split(), *launcher, *map(str, words)], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(f"{row['file']}: exit code {done.returncode}\n{done.stderr}")
    return json.loads(done.stdout)


def improve_all(args, rows, seconds, column):
    """Pairs of each graph's report and its entry in `column`."""
    results = []
    for row in rows:
        report = color(args, row, "--improve", args.seconds or seconds)
        results.append((report, int(row[column] or report["colors"])))
        print(f"{row['file']:34} {report['colors']:4} colors, at least {report['lower_bound']:4}, "
              f"{column} {row[column] or '-':>4}, {report['seconds']['color']:.2f} s", flush=True)
    return results


def dimacs(args, rows):
    results = improve_all(args, rows, 5, "best_known")
    ratio = geometric_mean(report["colors"] / best for report, best in results)
    matched = sum(report["colors"] <= best for report, best in results)
    proven = sum(report["optimal"] for report, _ in results)
    print(f"{ratio:.4f} times the best known; {matched} of {len(results)} match it; {proven} proven optimal")
    return ratio <= 1.03 and matched * 94 >= 72 * len(results)


def real(args, rows):
    results = improve_all(args, rows, 2, "networkx_best")
    worse = sum(report["colors"] > peer for report, peer in results)
    better = sum(report["colors"] < peer for report, peer in results)
    proven = sum(report["optimal"] for report, _ in results)
    print(f"{worse} worse than NetworkX and {better} better; {proven} of {len(results)} proven optimal")
    return worse == 0 and 2 * proven >= len(results)


def balance(args, rows):
    worst = 0
    for row in rows:
        for ranks in (1, 4):
            sizes = color(args, row, "--balance", ranks=ranks)["class_sizes"]
            ratio = max(sizes) * len(sizes) / sum(sizes)
            worst = max(worst, ratio)
            print(f"{row['file']:34} {ranks} ranks, {len(sizes):3} classes, {min(sizes)} to {max(sizes)}")
    print(f"the largest class is at most {worst:.4f} times the mean")
    return worst <= 1.05


def derivatives(args, rows):
    ratios = {problem: [] for problem in rows[0] if problem != "file"}
    for row in rows:
        for problem in (problem for problem in ratios if row[problem].isdigit()):
            report = color(args, row, "--problem", problem, "--improve", args.seconds or 2)
            ratios[problem].append(report["colors"] / int(row[problem]))
            print(f"{row['file']:34} {problem:8} {report['colors']:4} colors, "
                  f"at least {report['lower_bound']:4}, ColPack {row[problem]:>4}", flush=True)
    every = sum(ratios.values(), [])
    for problem, found in (*ratios.items(), ("all", every)):
        if found:
            print(f"{problem}: {geometric_mean(found):.3f} times ColPack's best, {max(found):.3f} at most")
    return max(every) <= 1 and geometric_mean(every) <= 0.95


SUITES = {
    "derivatives": (derivatives, lambda row: True),
    "dimacs": (dimacs, lambda row: row["best_known"]),
    "real": (real, lambda row: re.match("papers/|real/", row["file"])),
    "balance": (balance, lambda row: re.fullmatch(MESHES, row["file"])),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__, epilog="The exit code is 1 if a target is missed.")
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("--graphs", type=Path, default=ROOT.parent / "shared/graphs")
    parser.add_argument("--motley", type=Path, default=ROOT / "build/motley")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seconds", type=float, help="for --improve, in place of the suite's own")
    parser.add_argument("--only", default="", metavar="REGEX", help="just the files that match")
    parser.add_argument("--prefix", default="", metavar="COMMAND", help="to put before each run")
    args = parser.parse_args()
    measure, belongs = SUITES[args.suite]
    try:
        name = "derivatives.tsv" if measure is derivatives else "expected.tsv"
        with open(args.graphs / name, newline="") as file:
            rows = [row for row in csv.DictReader(file, delimiter="\t") if belongs(row)]
    except OSError as error:
        parser.error(str(error))
    rows = [row for row in rows if re.search(args.only, row["file"])]
    if not rows:
        parser.error("no graph matches")
    return 0 if measure(args, rows) else 1


if __name__ == "__main__":
    sys.exit(main())
