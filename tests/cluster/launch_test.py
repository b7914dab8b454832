"""The mpirun and scaling scripts, the placement of threads, and partition files."""
import json
import os
import shutil
import sys
import unittest

from launching import launch
from program import HYDRA, MOTLEY, MPIRUN, ROOT, ProgramTest, needs_mpi, run

CPU_IDS = sorted(os.sched_getaffinity(0))
CPUS = len(CPU_IDS)


class PlacementTest(ProgramTest):
    def test_too_many_threads_are_noticed(self):
        done = run("color", "gen:grid:5", env={**os.environ, "OMP_NUM_THREADS": str(CPUS + 1)})
        self.assertEqual(done.returncode, 0)
        self.assertIn("--threads", done.stderr)

    def test_the_report_has_the_threads_that_were_granted(self):
        self.assertEqual(self.color("gen:grid:5", "--threads", 2,
                                    env={**os.environ, "OMP_THREAD_LIMIT": "1"})["threads"], 1)

    @needs_mpi
    @unittest.skipIf(CPUS < 2, "needs two CPUs")
    def test_a_rank_bound_to_one_cpu_is_noticed(self):
        done = launch(MPIRUN, "-n", 1, "taskset", "-c", CPU_IDS[0], MOTLEY, "color", "gen:grid:5")
        self.assertEqual(done.returncode, 0)
        self.assertIn("--map-by slot:PE=", done.stderr)

    @needs_mpi
    @unittest.skipIf(CPUS < 2, "needs two CPUs")
    def test_bound_ranks_behind_a_wrapper_get_no_warning(self):
        wrapped = ["sh", "-c", '"$0" color gen:grid:5 --threads 1; exit', MOTLEY]
        first, second = (["-n", 1, "taskset", "-c", cpu, *wrapped] for cpu in CPU_IDS[:2])
        done = launch(MPIRUN, *first, ":", *second)
        self.assertEqual((done.returncode, done.stderr), (0, ""))


@needs_mpi
class LauncherTest(ProgramTest):
    def test_the_switch_turns_mpi_off_and_on(self):
        done = run("color", "gen:grid:5", ranks=2, env={**os.environ, "MOTLEY_MPI": "off"})
        self.assertEqual(done.stdout.count("1 rank x"), 2)
        self.assertEqual(self.color("gen:grid:5", env={**os.environ, "MOTLEY_MPI": "on"})["ranks"], 1)
        self.assert_fails(run("info", "gen:grid:5", env={**os.environ, "MOTLEY_MPI": "2"}), 2, "on or off")

    def test_one_task_may_run_motley_twice(self):
        done = launch(MPIRUN, "-n", 1, "sh", "-c", '"$0" info gen:grid:5 && "$0" color gen:grid:5', MOTLEY)
        self.assertEqual((done.returncode, done.stdout.count("125 vertices")), (0, 2), done.stderr)

    def test_a_child_of_an_mpi_program_runs_alone(self):
        done = launch(MPIRUN, "-n", 2, os.environ["MOTLEY_PARENT"], f"'{MOTLEY}' color gen:grid:5")
        self.assertEqual((done.returncode, done.stdout.count("1 rank x")), (0, 2), done.stderr)

    @unittest.skipUnless(shutil.which("mpiexec.hydra"), "needs MPICH's launcher")
    def test_hydra_by_port_never_runs_two_copies(self):
        done = launch(MPIRUN if HYDRA else "mpiexec.hydra", "-pmi-port", "-n", 2, MOTLEY, "color",
                      "gen:grid:5")
        self.assertIn("2 ranks x", done.stdout) if HYDRA else self.assertNotEqual(done.returncode, 0)
        self.assertNotIn("1 rank x", done.stdout)


@needs_mpi
class ScriptTest(ProgramTest):
    def test_mpirun_script_runs_the_shape_asked_for(self):
        for ranks, threads in ((1, 2), (3, 2)):
            done = launch(ROOT / "jobs/mpirun.sh", ranks, threads, "gen:grid:12", "--report", "-")
            self.assertEqual(done.returncode, 0, done.stderr)
            report = json.loads(done.stdout)
            self.assertEqual((report["ranks"], report["threads"]), (ranks, threads))

    def test_weak_sweep_grows_the_graph(self):
        done = launch(sys.executable, ROOT / "jobs/scaling.py", "weak", "gen:rgg:10", "--ranks", "1,2")
        self.assertEqual(done.returncode, 0, done.stderr)
        rows = [[cell.strip() for cell in line.split("|")[1:3]] for line in done.stdout.splitlines()[2:]]
        self.assertEqual(rows, [["1", "1,024"], ["2", "2,048"]])


@needs_mpi
class PartitionFileTest(ProgramTest):
    def test_a_saved_partition_gives_the_same_shards(self):
        saved = self.folder / "parts"
        first = self.color("gen:grid:60", "--save-partition", saved, ranks=5)
        again = self.color("gen:grid:60", "--partition", saved, ranks=5)
        sizes = [saved.read_text().split().count(str(part)) for part in range(5)]
        self.assertEqual(again["edge_cut"], first["edge_cut"])
        for report in (first, again):
            self.assertEqual([rank["vertices"] for rank in report["per_rank"]], sizes)

    def test_parts_may_be_empty_but_not_beyond_the_ranks(self):
        parts = self.write("parts", "0\n2\n" * 4)
        report = self.color("gen:grid:2", "--partition", parts, ranks=3)
        self.assertEqual([rank["vertices"] for rank in report["per_rank"]], [4, 0, 4])
        self.assertEqual(report["edge_cut"], 4)
        self.assert_fails(run("color", "gen:grid:2", "--partition", parts, ranks=2), 2, "parts:2:")
        self.assert_fails(run("color", "gen:grid:2", "--partition", "metiss"), 2, "metiss", "metis-whole")


if __name__ == "__main__":
    unittest.main()
