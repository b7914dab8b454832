"""The tables on orders and on the repeatable algorithms."""
from itertools import combinations, product
from statistics import geometric_mean
from typing import Iterable, Iterator

from .lab import CORES, SEEDS, Lab, Table, short, span
from .published import CAVALLO, HASENPLAUGH

MESHES = [
    "4elt.graph",
    "fe_4elt2.graph",
    "fe_sphere.graph",
    "fe_body.graph",
    "wing.graph",
    "delaunay_n15.graph",
    "copter2.graph",
    "mdual.graph",
]
GENERATED = ["gen:grid:80", "gen:fem:30", "gen:band:20000", "gen:rgg:19", "gen:rmat:18", "gen:random:19"]


def cavallo_table(lab: Lab) -> Table:
    yield ["graph", "vertices", "JP", "paper", "LDF", "paper", "SDL", "paper", "greedy", "paper"]
    columns = [("jp", "random", 1), ("jp", "lf", 1), ("jp", "sdl", 1), ("greedy", "random", 1)]
    for graph, published in CAVALLO.items():
        runs = [
            lab.bench(graph, "jp,greedy", "random,lf,sdl", "1", "--repeat", 1, "--seed", seed)
            for seed in SEEDS
        ]
        cells = [
            cell
            for column, theirs in zip(columns, published)
            for cell in (span(run[column]["colors"] for run in runs), span(theirs))
        ]
        yield [short(graph), f"{runs[0][columns[0]]['vertices']:,.0f}", *cells]


def ratio_table(lab: Lab) -> Table:
    groups = {"meshes": MESHES, "Cavallo and Scaletta's": list(CAVALLO), "generated": GENERATED}
    yield [
        "orders",
        *(f"colors, {name}" for name in groups),
        "colors, all",
        "slides",
        "efficiency",
        "slides",
        "speedup on 2 threads",
        "slides, on 12",
    ]
    orders = ",".join(order for pair in HASENPLAUGH for order in pair)
    runs = {
        graph: lab.bench(
            graph,
            "greedy,jp",
            orders,
            "1,2" if graph in GENERATED else "1",
            "--repeat",
            2 if graph in GENERATED else 1,
        )
        for group in groups.values()
        for graph in group
    }

    def ratio(
        graphs: Iterable[str], key: str, over: tuple[str, str, int], under: tuple[str, str, int]
    ) -> str:
        return f"{geometric_mean(runs[graph][over][key] / runs[graph][under][key] for graph in graphs):.3f}"

    for (serial, parallel), (colors, efficiency, speedup) in HASENPLAUGH.items():
        greedy, jp = ("greedy", serial, 1), ("jp", parallel, 1)
        yield [
            f"{parallel} / {serial}",
            *(ratio(graphs, "colors", jp, greedy) for graphs in [*groups.values(), runs]),
            colors,
            ratio(GENERATED, "seconds", greedy, jp),
            efficiency,
            ratio(GENERATED, "seconds", jp, ("jp", parallel, 2)) if CORES > 1 else "",
            speedup,
        ]


def clique_chain(cliques: int) -> Iterator[tuple[int, int]]:
    """Cliques of 1, 2, 3, ... vertices, each joined in full to the next, so that the degrees rise."""
    members = [range(size * (size - 1) // 2, size * (size + 1) // 2) for size in range(1, cliques + 1)]
    for clique, following in zip(members, [*members[1:], range(0)]):
        yield from combinations(clique, 2)
        yield from product(clique, following)


def adversary_table(lab: Lab) -> Table:
    orders = ["random", "lf", "llf", "sl", "sll"]
    yield ["graph", "vertices", *(f"{order}: depth (colors)" for order in orders)]
    graphs = [(f"chain of {n} cliques", lab.write(f"chain{n}.txt", clique_chain(n))) for n in (25, 50, 100)]
    graphs += [
        ("path", lab.write(f"path{n}.txt", zip(range(n), range(1, n)))) for n in (1000, 10_000, 100_000)
    ]
    for name, graph in graphs:
        rows = list(lab.bench(graph, "jp", ",".join(orders), "1", "--repeat", 1).values())
        yield [name, f"{rows[0]['vertices']:,.0f}", *(f"{r['depth']:,.0f} ({r['colors']:.0f})" for r in rows)]


def segment_table(lab: Lab) -> Table:
    yield [
        "graph",
        "greedy ms",
        "colors",
        "luby ms, 1/2 threads",
        "colors",
        "rounds",
        "segments ms, 1/2",
        "colors, 1/2/4/16",
        "rounds",
        "overhead",
    ]
    timed = range(1, min(CORES, 2) + 1)
    for graph in ["copter2.graph", "mdual.graph", *GENERATED]:
        luby = list(lab.bench(graph, "luby", "natural", ",".join(map(str, timed))).values())
        runs = [
            lab.bench(
                graph,
                "greedy,segments",
                "natural",
                str(min(count, CORES)),
                "--segments",
                count,
                "--repeat",
                25 if count in timed else 1,
            )
            for count in (1, 2, 4, 16)
        ]
        greedy = runs[0]["greedy", "natural", 1]
        ours = [list(run.values())[-1] for run in runs]
        yield [
            short(graph),
            f"{1e3 * greedy['seconds']:.1f}",
            span([greedy["colors"]]),
            "/".join(f"{1e3 * run['seconds']:.0f}" for run in luby),
            span([luby[0]["colors"]]),
            span([luby[0]["rounds"]]),
            "/".join(f"{1e3 * ours[p - 1]['seconds']:.1f}" for p in timed),
            *("/".join(span([run[key]]) for run in ours) for key in ("colors", "rounds")),
            f"{ours[0]['seconds'] / greedy['seconds'] - 1:.0%}",
        ]
