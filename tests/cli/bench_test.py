"""`motley bench`, the scripts that read it, and the repeatable algorithms as a user runs them."""
import csv
import subprocess
import sys
import unittest

from program import ROOT, ProgramTest, needs_mpi, run

PLOTTER = "/usr/bin/python3"
HAS_MATPLOTLIB = (
    subprocess.run(f"{PLOTTER} -c 'import matplotlib'", shell=True, capture_output=True).returncode == 0
)


def script(python, name, *words):
    return subprocess.run([python, ROOT / "jobs" / name, *words], capture_output=True, text=True, timeout=120)


class Bench(ProgramTest):
    def rows(self, *words, **how):
        done = run("bench", *words, "--repeat", 1, "-o", "-", **how)
        self.assertEqual(done.returncode, 0, done.stderr)
        return list(csv.DictReader(done.stdout.splitlines()))

    def test_sweeps_only_what_each_algorithm_has(self):
        rows = self.rows(
            "--algorithm",
            "jp,gm1,greedy",
            "--threads",
            "1,2",
            "--chunk",
            "8,64",
            "--synchronous",
            "gen:grid:6",
        )
        self.assertEqual(
            [(row["algorithm"], row["chunk"], row["threads"], row["depth"]) for row in rows],
            [
                ("jp", "8", "1", "16"),
                ("jp", "8", "2", "16"),
                ("jp", "64", "1", "16"),
                ("jp", "64", "2", "16"),
                ("gm1", "0", "1", ""),
                ("gm1", "0", "2", ""),
                ("greedy", "0", "1", ""),
            ],
        )
        seconds = [float(row["seconds"]) for row in rows]
        self.assertAlmostEqual(float(rows[3]["speedup_parallel"]) * seconds[3] / seconds[2], 1, places=2)
        self.assertAlmostEqual(float(rows[3]["speedup_serial"]) * seconds[3] / seconds[6], 1, places=2)

    def test_rows_agree_with_color(self):
        graph = self.write('a, "b".txt', "".join(f"{u} {u * u % 41}\n{u} {u * 7 % 41}\n" for u in range(41)))
        for row in self.rows(graph, "--algorithm", "luby", "--order", "lf,sdl", "--threads", 2, "--seed", 5):
            report = self.color(graph, "--algorithm", "luby", "--order", row["order"], "--seed", 5)
            for key in "graph", "vertices", "edges", "colors", "rounds":
                self.assertEqual(row[key], str(report[key]))

    def test_a_later_bad_graph_keeps_the_earlier_rows(self):
        path = self.folder / "sweep.csv"
        done = run("bench", "gen:grid:4", self.folder / "missing.mtx", "--threads", 1, "-o", path)
        self.assert_fails(done, 2, "missing.mtx")
        self.assertIn("vs greedy", done.stdout)
        self.assertEqual(len(path.read_text().splitlines()), 1 + 7)

    def test_refusals(self):
        graph = self.write("edge.txt", "1 2\n")
        self.assert_fails(run("bench", graph, "-o", graph), 2, "both name")
        self.assert_fails(run("bench", graph, "--threads", "1,0"), 2, "--threads", "'0'")
        self.assert_fails(run("bench", graph, "--order", "sl", "--deterministic"), 2, "partition")
        rows = self.rows(graph, "--deterministic", "--threads", 1)
        self.assertEqual([row["algorithm"] for row in rows], ["speculative", "jp", "luby", "segments"])

    @needs_mpi
    def test_runs_on_ranks(self):
        options = "gen:rgg:10", "--algorithm", "jp,segments", "--order", "sll", "--threads", 1
        self.assertEqual(
            [(row["ranks"], row["colors"]) for row in self.rows(*options, ranks=3)],
            [("3", row["colors"]) for row in self.rows(*options)],
        )

    @needs_mpi
    def test_repeatable_modes_agree_on_any_ranks_and_threads(self):
        for mode in [
            "--algorithm jp",
            "--algorithm luby --order llf",
            "--algorithm segments --order sdl",
            "--deterministic --order lf",
        ]:
            sums = {
                self.color("gen:rmat:11", *mode.split(), "--threads", threads, ranks=ranks)["checksum"]
                for ranks, threads in [(None, 1), (None, 3), (2, 2), (5, 1)]
            }
            self.assertEqual(len(sums), 1, mode)

    @unittest.skipUnless(HAS_MATPLOTLIB, "matplotlib is not installed")
    def test_plot(self):
        path, picture = self.folder / "sweep.csv", self.folder / "sweep.svg"
        run("bench", "gen:grid:5", "--algorithm", "gm2,luby", "--threads", "1,2", "-o", path)
        done = script(PLOTTER, "plot.py", path, "-o", picture)
        self.assertEqual(done.returncode, 0, done.stderr)
        for label in "gen:grid:5", "luby", "time (ms)", "speedup", "colors", "peak memory":
            self.assertIn(label, picture.read_text())
        done = script(PLOTTER, "plot.py", self.write("cut.csv", path.read_text()[:-20]))
        self.assertEqual(done.returncode, 2)
        self.assertIn("cut.csv:5:", done.stderr)

    def test_the_page_on_the_papers_has_todays_depths(self):
        done = script(sys.executable, "reproduce.py", "adversaries")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn(done.stdout.split("\n\n")[1], (ROOT / "docs/papers.md").read_text())


if __name__ == "__main__":
    unittest.main()
