#!/usr/bin/python3
"""Draws time, speedup, colors and memory from the CSV files of `motley bench`.

Each graph gets a row of four panels, and each combination of the other settings a line. Where no
line would have two points, the combinations become bars.
"""
import argparse
import csv
import sys
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib  # type: ignore
from matplotlib.figure import Figure  # type: ignore
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator  # type: ignore

Row = dict[str, str]


class Panel(NamedTuple):
    title: str
    column: str
    scale: float = 1


PANELS = [
    Panel("time (ms)", "seconds", 1e3),
    Panel("speedup over serial first fit", "speedup_serial"),
    Panel("colors", "colors"),
    Panel("peak memory (MB)", "peak_bytes", 1e-6),
]
SETTINGS = {
    "algorithm": "{}",
    "order": "{}",
    "ranks": "ranks {}",
    "threads": "threads {}",
    "chunk": "chunk {}",
}
NUMBERS = ["vertices", "ranks", "threads", "chunk", *(panel.column for panel in PANELS)]
PALETTE = matplotlib.colormaps["tab10"].colors
MARKERS = "osD^v"


def read(path: Path) -> list[Row]:
    with open(path, newline="", encoding="utf-8-sig") as file:
        reader = csv.DictReader(file, restval="")
        missing = [name for name in ["graph", *SETTINGS, *NUMBERS] if name not in (reader.fieldnames or [])]
        if missing:
            raise ValueError(f"{path}:1: no column '{missing[0]}'; is this from `motley bench -o`?")
        rows = []
        for row in reader:
            for name in NUMBERS:
                try:
                    float(row[name])
                except ValueError:
                    raise ValueError(
                        f"{path}:{reader.line_num}: {name} is '{row[name]}', not a number"
                    ) from None
            rows.append(row)
    if not rows:
        raise ValueError(f"{path}: no rows")
    return rows


def name_series(rows: list[Row], axis: str) -> dict[str, list[Row]]:
    """Groups the rows by the settings that vary, other than the axis."""
    varying = [name for name in SETTINGS if name != axis and len({row[name] for row in rows}) > 1]
    series: dict[str, list[Row]] = {}
    for row in rows:
        words = [SETTINGS[name].format(row[name]) for name in varying if row[name] != "0"]
        series.setdefault(", ".join(words) or row["algorithm"], []).append(row)
    return series


def draw_lines(axes: Any, series: dict[str, list[Row]], panel: Panel, axis: str) -> None:
    ticks = sorted({int(row[axis]) for rows in series.values() for row in rows})
    for i, (name, rows) in enumerate(series.items()):
        points = sorted((int(row[axis]), float(row[panel.column]) * panel.scale) for row in rows)
        places = [ticks.index(x) if axis == "chunk" else x for x, _ in points]
        axes.plot(
            places,
            [y for _, y in points],
            label=name,
            color=PALETTE[i % len(PALETTE)],
            marker=MARKERS[(i + i // len(PALETTE)) % len(MARKERS)],
            fillstyle="none",
        )
    axes.set_xlabel(axis)
    if axis == "vertices":
        axes.set_xscale("log")
    elif axis == "chunk":
        axes.set_xticks(range(len(ticks)), [str(tick or "auto") for tick in ticks])
    else:
        axes.set_xscale("log")
        axes.set_xticks(ticks, [str(tick) for tick in ticks])
        axes.xaxis.set_minor_locator(NullLocator())
    low, high = axes.dataLim.intervaly
    if low > 0 and high > 20 * low:
        axes.set_yscale("log")
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_locator(NullLocator())
    else:
        axes.set_ylim(0, 1.08 * high or 1)
        axes.yaxis.set_major_locator(MaxNLocator(6, integer=panel.column == "colors"))
    axes.grid(alpha=0.3)


def draw_bars(axes: Any, series: dict[str, list[Row]], panel: Panel) -> None:
    for i, rows in enumerate(series.values()):
        for row in rows:
            value = float(row[panel.column]) * panel.scale
            bar = axes.barh(i, value, color=PALETTE[i % len(PALETTE)])
            axes.bar_label(bar, [f"{value:.3g}" if value < 100 else f"{value:,.0f}"], padding=2)
    axes.set_yticks(range(len(series)), list(series) if panel is PANELS[0] else [""] * len(series))
    axes.set_ylim(len(series) - 0.4, -0.6)
    axes.margins(x=0.18)
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=panel.column == "colors"))


def draw(rows: list[Row], axis: str) -> Any:
    everything = name_series(rows, axis)
    graphs = ["" if axis == "vertices" else row["graph"] for row in rows]
    graphs = list(dict.fromkeys(graphs))
    bars = all(len({row[axis] for row in some}) == 1 for some in everything.values())
    if bars and axis != "vertices":
        everything = name_series(rows, "")
    height = max(3.2, 0.25 * len(everything) + 1)
    figure = Figure(figsize=(16, height * len(graphs)), layout="constrained")
    for graph, strip in zip(graphs, figure.subfigures(len(graphs), squeeze=False)[:, 0]):
        series = {
            name: [row for row in some if graph in ("", row["graph"])] for name, some in everything.items()
        }
        strip.suptitle(graph, fontweight="bold", parse_math=False)
        for axes, panel in zip(strip.subplots(1, len(PANELS)), PANELS):
            axes.set_title(panel.title)
            if bars:
                draw_bars(axes, series, panel)
            else:
                draw_lines(axes, series, panel, axis)
        if not bars:
            axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False)
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("csv", type=Path, nargs="+")
    parser.add_argument(
        "-o", "--output", type=Path, help="a .png, .svg or .pdf; the default is beside the first CSV"
    )
    parser.add_argument(
        "--by",
        choices=["threads", "ranks", "chunk", "vertices"],
        default="threads",
        help="the horizontal axis; vertices puts all graphs in one row",
    )
    args = parser.parse_args()
    output = args.output or args.csv[0].with_suffix(".png")
    try:
        draw([row for path in args.csv for row in read(path)], args.by).savefig(output)
    except (OSError, ValueError, csv.Error) as error:
        print(f"plot.py: {error}", file=sys.stderr)
        sys.exit(2)
    print(output)


if __name__ == "__main__":
    main()
