"""Colorings of a sample of the public graphs on ranks and threads."""
import unittest

from program import GRAPHS, ProgramTest, needs_graphs, needs_mpi, table


@needs_graphs
class PublicGraphs(ProgramTest):
    @needs_mpi
    def test_near_first_fit(self):
        rows = [row for row in table("expected.tsv")
                if row["file"].endswith((".graph", ".col")) or "bcs" in row["file"]]
        runs = [(row, *((2, 2), (5, 1), (13, 2))[index % 3]) for index, row in enumerate(rows[::15])]
        runs += [(row, 13, 2) for row in rows if "qg.order60" in row["file"]]  # the hardest for speculation
        for row, ranks, threads in runs:
            with self.subTest(row["file"], ranks=ranks):
                report = self.color(GRAPHS / row["file"], "--threads", threads, ranks=ranks)
                self.assertLessEqual(report["colors"], 1.25 * int(row["first_fit"]) + 3)
                self.assertLessEqual(report["rounds"], 30)

    def test_columns_on_one_worker_are_first_fit(self):
        for row in table("rectangular.tsv"):
            with self.subTest(row["file"]):
                report = self.color(GRAPHS / row["file"], "--problem", "columns", "--threads", 1)
                self.assertEqual(report["colors"], int(row["first_fit_columns"]))
                self.assertEqual(report["lower_bound"], max(int(row["densest_row"]), 1))


if __name__ == "__main__":
    unittest.main()
