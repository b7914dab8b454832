"""`motley color` and `motley verify` as users run them."""
import os
import pty
import subprocess
import unittest

from program import ProgramTest, command, needs_mpi, run

PATH_GRAPH = "p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n"
REPORT_KEYS = """vertices edges colors class_sizes valid checksum lower_bound optimal clique ranks
    threads edge_cut rounds bytes_sent conflicts peak_bytes per_rank seconds""".split()


class Color(ProgramTest):
    def test_summary_and_output(self):
        output = self.folder / "out"
        graph = self.write("path.col", PATH_GRAPH + "e 2 2\ne 2 1\n")
        done = run("color", graph, "-o", output, "--threads", 1)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        for phrase in ("4 vertices, 3 edges", "1 self loop and 1 repeat", "2 colors (optimal), verified"):
            self.assertIn(phrase, done.stdout)
        self.assertEqual(output.read_text(), "1 0\n2 1\n3 0\n4 1\n")

    def test_a_pipe_holds_only_the_coloring(self):
        done = run("color", "-", "-o", "-", input=PATH_GRAPH)
        self.assertEqual(done.stdout, "1 0\n2 1\n3 0\n4 1\n")
        self.assertIn("2 colors", done.stderr)

    def test_report(self):
        report = self.color("gen:grid:10", "--threads", 3, "--repeat", 2)
        self.assertLessEqual(set(REPORT_KEYS), set(report))
        self.assertEqual([report[key] for key in ("vertices", "edges", "class_sizes", "ranks", "threads")],
                         [1000, 2700, [500, 500], 1, 3])
        self.assertEqual(set(report["seconds"]), {"read", "partition", "color", "total"})
        first = report["per_rank"][0]
        self.assertLessEqual({"host", "vertices", "colors", "conflicts", "seconds"}, set(first))

    def test_bad_usage(self):
        graph = self.write("path.col", PATH_GRAPH)
        for words, phrase in (([], "begin with a command"), ([graph], "begin with a command"),
                              (["color"], "GRAPH"),
                              (["color", graph, "--threads", "0"], "--threads"),
                              (["color", graph, "--seed", "-1"], "--seed"),
                              (["color", graph, "--improve", "nan"], "--improve"),
                              (["color", graph, "--order", "best"], "dsatur"),
                              (["color", graph, "--colour"], "--colour"),
                              (["color", graph, "-o", graph], "both name"),
                              (["color", graph, "-o", "-", "--report", "-"], "standard output")):
            with self.subTest(words):
                self.assert_fails(run(*words), 2, phrase)
        self.assertEqual(graph.read_text(), PATH_GRAPH)

    def test_help_has_examples(self):
        for words in ([], ["color"], ["verify"]):
            done = run(*words, "--help")
            self.assertEqual(done.returncode, 0)
            self.assertIn("Examples:\n  motley " + (words or ["color"])[0], done.stdout)

    def test_a_terminal_gets_a_progress_bar_and_a_log_none(self):
        words = command("color", "gen:random:12", "--improve", 0.8, "--threads", 1)
        log = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        screen, terminal = pty.openpty()
        subprocess.run(words, stdout=subprocess.DEVNULL, stderr=terminal, env={**os.environ, "TERM": "xterm"},
                       timeout=60, check=True)
        os.write(terminal, b"end")
        self.assertIn(b"improve [", os.read(screen, 1 << 16))
        os.close(screen)
        os.close(terminal)
        self.assertEqual(log.communicate(timeout=60)[1], b"")

    def test_mpi_is_not_started_without_a_launcher(self):
        self.color("gen:grid:3", env={**os.environ, "OMPI_MCA_pml": "none-such"})

    def test_the_clique_of_a_matrix_is_its_densest_row(self):
        entries = "1 2\n2 1\n2 3\n2 5\n"
        matrix = self.write("wide.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 5 4\n" + entries)
        self.assertEqual(self.color(matrix, "--problem", "columns")["clique"], [1, 3, 5])

    @needs_mpi
    def test_one_rank_is_the_same_as_no_launcher(self):
        reports = [self.color("gen:rmat:12", "--threads", 1, ranks=ranks) for ranks in (None, 1)]
        self.assertEqual(reports[0]["checksum"], reports[1]["checksum"])

    @needs_mpi
    def test_a_dense_graph_on_13_ranks_ends_within_30_rounds(self):
        edges = "".join(f"{u} {v}\n" for u in range(400) for v in range(u)
                        if (u * u + 3 * v * v + u * v) % 11)
        graph = self.write("dense.txt", edges)
        report = self.color(graph, "--threads", 2, ranks=13)
        self.assertLessEqual(report["rounds"], 30)
        self.assertLessEqual(report["colors"], 1.25 * self.color(graph, "--threads", 1)["colors"] + 3)

    @needs_mpi
    def test_deterministic_is_the_same_on_many_ranks(self):
        for graph in ("gen:rmat:13", "gen:rgg:17"):
            reports = [self.color(graph, "--deterministic", "--threads", 1, ranks=n) for n in (None, 9)]
            self.assertEqual(reports[0]["checksum"], reports[1]["checksum"])


class Verify(ProgramTest):
    def test_valid_and_invalid(self):
        graph = self.write("path.col", PATH_GRAPH)
        good = self.write("good", "5\n9\n5\n9\n")
        self.assertIn("is valid, with 2 colors", run("verify", graph, good).stdout)
        self.assert_fails(run("verify", graph, self.write("bad", "0\n1\n1\n0\n")), 1, "2 and 3", "color 1")
        self.assert_fails(run("verify", graph, good, "--problem", "distance2"), 1, "1 and 3", "two steps")

    @needs_mpi
    def test_reads_back_what_ranks_wrote(self):
        output = self.folder / "out.csv"
        for problem in ("distance1", "columns"):
            self.color("gen:scrambled:11", "-o", output, "--problem", problem, ranks=3)
            self.assertEqual(run("verify", "gen:scrambled:11", output, "--problem", problem).returncode, 0)


if __name__ == "__main__":
    unittest.main()
