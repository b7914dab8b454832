"""Public files, as their users have them, give the right graph or a refusal that names the cause."""
import json
import re
import unittest
from concurrent.futures import ThreadPoolExecutor

from program import GRAPHS, MPIRUN, ProgramTest, needs_graphs, needs_mpi, run, table

CAUSES = {
    "bad_field": "unknown field", "bad_object": "unknown object", "bad_header": "unknown symmetry",
    "bad_value": "is not a number", "out_of_range": "out of range", "negative": "negative",
    "too_long": "too many entries", "truncated_header": "ends before", "bad_dimensions": "ends before",
    "truncated_line": "cut short", "overflow": "overflows", "blanklines": "lost its empty lines",
    "Epinions": "truncated",
}


@needs_graphs
class PublicFiles(ProgramTest):
    def test_every_graph_has_its_size_and_first_fit_colors(self):
        rows = table("expected.tsv")
        with ThreadPoolExecutor(2) as pool:
            reports = pool.map(lambda row: self.color(GRAPHS / row["file"], "--threads", 1), rows)
        for row, report in zip(rows, reports):
            self.assertEqual([report[key] for key in ("vertices", "edges", "colors")],
                             [int(row[key]) for key in ("vertices", "edges", "first_fit")], row["file"])

    def test_rectangular_matrices_have_their_shape(self):
        for row in table("rectangular.tsv"):
            self.assert_fails(run("info", GRAPHS / row["file"]), 2, "--problem columns")
            shown = run("info", GRAPHS / row["file"], "--problem", "columns").stdout
            self.assertIn(f"{int(row['rows']):,} rows, {int(row['columns']):,} columns", shown)
            self.assertEqual(re.findall(r"row lengths +\d+ to (\d+)", shown), [row["densest_row"]])

    @needs_mpi
    def test_ranks_read_what_one_process_reads(self):
        for name in ("real/ca-AstroPh.txt.gz", "papers/rgg_n_2_16_s0.graph", "dimacs/DSJC1000.9.col.b"):
            self.assertEqual(run("info", GRAPHS / name, ranks=3).stdout, run("info", GRAPHS / name).stdout)

    def test_files_that_look_like_others_are_read_rightly_or_not_quietly(self):
        def outcome(case):
            row, ranks = case
            return run("color", GRAPHS / row["file"], *row["options"].split(), "--report", "-", ranks=ranks)

        cases = [(row, ranks) for row in table("mistaken.tsv") for ranks in ([None, 3] if MPIRUN else [None])]
        with ThreadPoolExecutor(2) as pool:
            outcomes = pool.map(outcome, cases)
        for (row, ranks), done in zip(cases, outcomes):
            with self.subTest(row["file"], ranks=ranks):
                warned = f"warning: {GRAPHS}" in done.stderr
                if done.returncode == 2 and row["or"] or row["or"] == "warn" and warned:
                    continue
                self.assertEqual(done.returncode, 0, done.stderr)
                report = json.loads(done.stdout)
                self.assertEqual([str(report["vertices"]), str(report["edges"])],
                                 [row["vertices"], row["edges"]])

    def test_damaged_files_are_refused_with_their_cause(self):
        for path in sorted((GRAPHS / "refuse").iterdir()):
            causes = [cause for word, cause in CAUSES.items() if word in path.name]
            self.assert_fails(run("color", path), 2, path.name, *causes)


if __name__ == "__main__":
    unittest.main()
