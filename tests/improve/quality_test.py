"""--recolor, --improve and --balance, through the program."""
import os
import pty
import signal
import subprocess
import unittest

from program import GRAPHS, ProgramTest, command, needs_graphs, needs_mpi, run

AMPLE = 100  # seconds, for searches that must end by themselves


class Quality(ProgramTest):
    def queens(self, side):
        squares = [(x, y) for x in range(side) for y in range(side)]
        edges = [(i, j) for i, (a, b) in enumerate(squares) for j, (x, y) in enumerate(squares[:i])
                 if a == x or b == y or abs(a - x) == abs(b - y)]
        return self.write("queens.txt", "".join(f"{i} {j}\n" for i, j in edges))

    def test_the_search_proves_that_36_queens_need_7_colors(self):
        report = self.color(self.queens(6), "--improve", AMPLE, "--threads", 2)
        self.assertEqual((report["colors"], report["lower_bound"], report["optimal"]), (7, 7, True))

    def test_a_search_that_runs_out_of_time_claims_no_optimum(self):
        graph = self.queens(10)  # needs 11
        report = self.color(graph, "--improve", 0.2)
        self.assertLessEqual(report["colors"], self.color(graph, "--threads", 1)["colors"])
        self.assertEqual((report["lower_bound"], report["optimal"]), (10, False))

    def test_a_signal_ends_the_search_with_the_best_so_far(self):
        graph = self.queens(12)
        start = self.color(graph, "--threads", 1)["colors"]
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1):
            output = self.folder / f"{number}.colors"
            screen, terminal = pty.openpty()
            self.addCleanup(os.close, screen)
            words = command("color", graph, "--threads", 1, "--improve", 1000, "-o", output)
            search = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=terminal,
                                      env={**os.environ, "TERM": "xterm"})
            self.addCleanup(search.kill)
            os.close(terminal)
            shown = b""
            while not any(f" {count} colors".encode() in shown for count in range(start)):
                shown += os.read(screen, 1024)
            search.send_signal(number)
            self.assertEqual(search.wait(AMPLE), 0)
            self.assertEqual(run("verify", graph, output).returncode, 0)
            self.assertLess(len({line.split()[1] for line in output.read_text().splitlines()}), start)

    @needs_mpi
    def test_the_search_works_on_partitioned_shards(self):
        report = self.color(self.queens(7), "--improve", AMPLE, "--balance", ranks=3)
        self.assertEqual(report["class_sizes"], [7] * 7)

    @needs_mpi
    def test_a_deterministic_run_stays_so(self):
        options = ("gen:rgg:13", "--deterministic", "--recolor", 5, "--balance")
        alone = self.color(*options, "--threads", 1)
        self.assertEqual(self.color(*options, "--threads", 2, ranks=3)["checksum"], alone["checksum"])

    @needs_mpi
    @needs_graphs
    def test_a_mesh_is_balanced(self):
        for ranks in (None, 4):
            sizes = self.color(GRAPHS / "papers/4elt.graph", "--balance", ranks=ranks)["class_sizes"]
            self.assertLessEqual(max(sizes), 1.05 * sum(sizes) / len(sizes))


if __name__ == "__main__":
    unittest.main()
