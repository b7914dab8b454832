#!/usr/bin/env python3
"""Runs the experiments of the five papers and prints our figures beside theirs, as Markdown.

$MOTLEY names the program; the default is build/motley. Times are left out for more threads than cores.
"""
import argparse
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Callable

sys.dont_write_bytecode = True
from papers.blocks import block_table, rank_table  # noqa: E402
from papers.lab import METIS_GRAPHS, MOTLEY, ROOT, Lab, Table  # noqa: E402
from papers.orders import adversary_table, cavallo_table, ratio_table, segment_table  # noqa: E402

TABLES: dict[str, Callable[[Lab], Table]] = {
    "gm1": lambda lab: block_table(lab, "gm1"),
    "gm2": lambda lab: block_table(lab, "gm2"),
    "ranks": rank_table,
    "cavallo": cavallo_table,
    "ratios": ratio_table,
    "adversaries": adversary_table,
    "segments": segment_table,
}


def markdown(table: Table) -> str:
    header, *rows = ("| " + " | ".join(map(str, row)) + " |\n" for row in table)
    return header + "|---" * (header.count("|") - 1) + "|\n" + "".join(rows)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "tables", nargs="*", metavar="TABLE", help=f"of {', '.join(TABLES)}; the default is all"
    )
    parser.add_argument("--graphs", type=Path, default=ROOT.parent / "shared/graphs/papers", metavar="FOLDER")
    parser.add_argument("--update", action="store_true", help="also replace the tables in docs/papers.md")
    args = parser.parse_args()
    for name in set(args.tables) - set(TABLES):
        parser.error(f"there is no table '{name}'; choose from {', '.join(TABLES)}")
    if not os.access(MOTLEY, os.X_OK):
        parser.error(f"{MOTLEY} is not a program; build it with jobs/run.sh, or set $MOTLEY")
    os.environ.update(OMPI_ALLOW_RUN_AS_ROOT="1", OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1")
    page = ROOT / "docs/papers.md"
    with tempfile.TemporaryDirectory() as scratch:
        lab = Lab([args.graphs, METIS_GRAPHS], Path(scratch))
        for name in args.tables or TABLES:
            table = markdown(TABLES[name](lab))
            print(f"## {name}\n\n{table}", flush=True)
            if args.update:
                marker = f"<!-- {name} -->\n"
                page.write_text(re.sub(rf"{marker}(\|.*\n)*", marker + table, page.read_text()))


if __name__ == "__main__":
    main()
