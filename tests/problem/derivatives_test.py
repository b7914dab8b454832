"""Star, acyclic and bicoloring, through the program."""
import unittest

from program import GRAPHS, MPIRUN, SANITIZED, ProgramTest, needs_graphs, needs_mpi, run, table

RANKS = (None, 3) if MPIRUN else (None,)


class Derivatives(ProgramTest):
    def matrix(self, rows, columns, entries):
        lines = ["%%MatrixMarket matrix coordinate pattern general", f"{rows} {columns} {len(entries)}"]
        return self.write("matrix.mtx", "\n".join(lines + [f"{i} {j}" for i, j in entries]) + "\n")

    def arrow(self):
        return self.matrix(9, 7, [(i, j) for i in range(1, 10) for j in range(1, 8) if i in (1, j) or j == 1])

    def test_a_bicoloring_is_written_and_read_back(self):
        for ranks, name in zip(RANKS, ("both.txt", "both.csv")):
            output = self.folder / name
            report = self.color(self.arrow(), "--problem", "bicolor", "-o", output, ranks=ranks)
            self.assertEqual((report["colors"], report["row_colors"] + report["column_colors"]), (3, 3))
            lines = [line.replace(",", " ").split() for line in output.read_text().splitlines()]
            for side in ("row", "column"):
                colors = {int(line[2]) for line in lines if line[0] == side}
                self.assertEqual(colors, set(range(report[f"{side}_colors"])))
            for others in RANKS:
                done = run("verify", self.arrow(), output, "--problem", "bicolor", ranks=others)
                self.assertIn("valid, with 3 colors", done.stdout, done.stderr)

    def test_a_bicoloring_keeps_the_names_of_a_table(self):
        pairs = self.write("pairs.csv", ",x,y,z\nf,1,1,1\ng,1,0,0\nh,1,0,0\nk,1,0,0\n")
        for ranks in RANKS:
            output = self.folder / "named.txt"
            report = self.color(pairs, "--problem", "bicolor", "-o", output, ranks=ranks)
            self.assertEqual(report["colors"], 2)
            self.assertLessEqual({"row f 0", "column x 0"}, set(output.read_text().splitlines()))
            self.assertEqual(run("verify", pairs, output, "--problem", "bicolor", ranks=ranks).returncode, 0)

    def test_verify_names_the_path_the_cycle_and_the_entry(self):
        square = self.write("square.txt", "a b\nb c\nc d\nd a\n")
        colors = self.write("two.colors", "a 0\nb 1\nc 0\nd 1\n")
        few = self.write("few.colors", "row 1 0\ncolumn 1 0\n")
        for ranks in RANKS:
            self.assert_fails(run("verify", square, colors, "--problem", "star", ranks=ranks), 1, "the path ")
            self.assert_fails(run("verify", square, colors, "--problem", "acyclic", ranks=ranks), 1,
                              "the cycle ", "only two colors")
            self.assert_fails(run("verify", self.arrow(), few, "--problem", "bicolor", ranks=ranks), 1,
                              "the entry in row 2 and column 2")

    def test_a_damaged_bicoloring_is_refused(self):
        for line in ("row 10 0", "row 1 1", "line 2 0", "row 2"):
            text = f"row 1 0\n{line}\n"
            done = run("verify", self.arrow(), self.write("bad.colors", text), "--problem", "bicolor")
            self.assert_fails(done, 2, "bad.colors:2")

    def test_a_rectangular_matrix_has_no_star_coloring(self):
        self.assert_fails(run("color", self.arrow(), "--problem", "star"), 2, "bicolor")

    @needs_mpi
    def test_the_summary_says_that_acyclic_gathers(self):
        self.assertIn("gathered", run("color", "gen:grid:8", "--problem", "acyclic", ranks=2).stdout)

    @unittest.skipIf(SANITIZED, "too slow")
    def test_large_graphs_on_threads_and_ranks_stay_near_one_worker(self):
        for graph in ("gen:grid:60", "gen:rgg:17"):
            for problem in ("star", "acyclic"):
                alone = self.color(graph, "--problem", problem, "--threads", 1)["colors"]
                for ranks in RANKS:
                    report = self.color(graph, "--problem", problem, "--threads", 3, ranks=ranks)
                    self.assertLessEqual(report["colors"], 1.2 * alone + 2, (graph, problem, ranks))

    @needs_graphs
    def test_public_matrices_need_few_products(self):
        for row in table("derivatives.tsv"):
            path = GRAPHS / row["file"]
            counts = {problem: self.color(path, "--problem", problem, "--threads", 1)["colors"]
                      for problem in ("columns", "rows", "bicolor")}
            self.assertLessEqual(counts["bicolor"], min(counts["columns"], counts["rows"]), row["file"])
            self.assertLessEqual(counts["bicolor"], 1.5 * int(row["bicolor"]), row["file"])


if __name__ == "__main__":
    unittest.main()
