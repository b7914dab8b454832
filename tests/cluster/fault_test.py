"""Each fault ends the whole job with a message and its exit code, and leaves an older output whole."""
import os
import signal
import subprocess
import time
import unittest
from pathlib import Path

from launching import launch, with_fault
from program import HYDRA, MOTLEY, MPIRUN, SANITIZED, ProgramTest, command, needs_mpi, run

OLDER = "an older result\n"


def children(pid):
    return [int(child) for task in Path(f"/proc/{pid}/task").iterdir()
            for child in (task / "children").read_text().split()]


def ranks_of(launcher):
    """Hydra starts them through a proxy."""
    return [rank for child in children(launcher) for rank in (children(child) if HYDRA else [child])]


def status(pid, key):
    """The first word of a line of the process's status, or None if it is gone."""
    try:
        lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    except OSError:
        return None
    return next((line.split()[1] for line in lines if line.startswith(key + ":")), None)


@needs_mpi
class FaultTest(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "out").mkdir()
        self.output = self.write("out/colors", OLDER)

    def tearDown(self):
        self.assertEqual(self.output.read_text(), OLDER)
        self.assertEqual(os.listdir(self.output.parent), ["colors"])

    def wait_until(self, condition):
        deadline = time.monotonic() + 30
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.01)

    def stop(self, victim, number, *words, megabytes=0):
        """Signals one of two ranks (or mpirun, for None) once the partition is saved or the first holds
        this much memory. The job must end, and leave no rank behind."""
        saved = self.folder / "parts"
        line = command("color", *words, "--save-partition", saved, "-o", self.output, ranks=2)
        job = subprocess.Popen(line, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
        self.addCleanup(job.wait)
        self.addCleanup(job.terminate)
        self.wait_until(lambda: len(ranks_of(job.pid)) == 2)
        ranks = ranks_of(job.pid)
        self.wait_until(lambda: int(status(ranks[0], "VmHWM")) >> 10 > megabytes)
        self.wait_until(lambda: megabytes or saved.exists())
        os.kill(job.pid if victim is None else ranks[victim], number)
        out, err = job.communicate(timeout=30)
        self.wait_until(lambda: all(status(rank, "State") in (None, "Z") for rank in ranks))
        return subprocess.CompletedProcess(job.args, job.returncode, out, err)

    def test_bad_line_in_any_share(self):
        for bad in (10, 45_000, 89_990):
            lines = [f"{v + 1} {v}\n" for v in range(1, 90_000)]
            lines[bad - 3] = "7 x\n"
            header = "%%MatrixMarket matrix coordinate pattern symmetric\n90000 90000 89999\n"
            graph = self.write("path.mtx", header + "".join(lines))
            self.assert_fails(run("color", graph, "-o", self.output, ranks=3), 2, f"path.mtx:{bad}:")

    def test_file_missing_on_one_rank(self):
        (self.folder / "elsewhere").mkdir()
        self.write("g.col", "p edge 2 1\ne 1 2\n")
        words = [MOTLEY, "color", "g.col", "-o", self.output]
        done = launch(MPIRUN, "-n", 1, "-wdir", self.folder / "elsewhere", *words, ":",
                      "-n", 1, "-wdir", self.folder, *words)
        self.assert_fails(done, 2, "g.col")

    def test_full_disk(self):
        if launch("unshare", "--mount", "mount", "-t", "tmpfs", "none", self.folder).returncode != 0:
            self.skipTest("cannot mount a small disk here")
        script = """mount -t tmpfs -o size=64k none "$0" && printf older > "$0/colors" && "$@"
                    code=$?; ls -A "$0"; cat "$0/colors"; exit $code"""
        done = launch("unshare", "--mount", "sh", "-c", script, self.output.parent,
                      *command("color", "gen:grid:25", "-o", self.output, ranks=3))
        self.assert_fails(done, 3, "colors", "space")
        self.assertEqual(done.stdout, "colors\nolder")

    @unittest.skipIf(SANITIZED, "AddressSanitizer cannot start under a memory limit")
    def test_no_memory_on_one_rank(self):
        words = [MOTLEY, "color", "gen:grid:300", "--threads", 1, "-o", self.output]
        done = launch(MPIRUN, "-n", 1, *words, ":", "-n", 1, "prlimit", f"--data={256 << 20}", *words)
        self.assert_fails(done, 3, "memory")

    def test_a_failure_in_metis(self):
        if "libmetis" not in launch("ldd", MOTLEY).stdout:
            self.skipTest("a static METIS cannot be made to fail")
        self.assert_fails(with_fault("", "color", "gen:rgg:12", "-o", self.output, ranks=2), 3, "METIS")

    @unittest.skipIf(SANITIZED, "AddressSanitizer cannot start under a memory limit")
    def test_a_thread_that_cannot_start(self):
        done = launch("env", "OMP_STACKSIZE=1G", "prlimit", f"--as={4 << 30}", MOTLEY, "color", "gen:grid:64",
                      "--threads", 8, "-o", self.output)
        self.assert_fails(done, 3, "--threads")

    def test_the_memory_limit_of_a_control_group(self):
        if launch("unshare", "--mount", "mount", "-t", "tmpfs", "none", "/sys/fs/cgroup").returncode != 0:
            self.skipTest("cannot stand in for the control groups here")
        if len(Path("/proc/swaps").read_text().splitlines()) > 1:
            self.skipTest("with swap the limit ends no process")
        script = """mount -t tmpfs none /sys/fs/cgroup && mkdir /sys/fs/cgroup/memory && echo 80000000 |
                    tee /sys/fs/cgroup/memory.max > /sys/fs/cgroup/memory/memory.limit_in_bytes && "$@" """
        for graph in ("gen:grid:400", "gen:random:20"):
            done = launch("unshare", "--mount", "sh", "-c", script, "sh", MOTLEY, "color", graph, "--order",
                          "sl",
                          "--recolor", 50, "-o", self.output)
            self.assert_fails(done, 3, "out of memory")

    def test_killed_rank(self):
        done = self.stop(1, signal.SIGKILL, "gen:grid:30", "--repeat", 10**8)
        self.assertEqual(done.returncode, signal.SIGKILL + (0 if HYDRA else 128))
        self.assertTrue(HYDRA or "signal 9" in done.stderr)

    def test_sigterm_to_a_rank_or_to_mpirun(self):
        done = self.stop(1, signal.SIGTERM, "gen:grid:30", "--repeat", 10**8)
        self.assertEqual(done.returncode, 128 + signal.SIGTERM)
        self.assertIn("SIGTERM", done.stderr)
        (self.folder / "parts").unlink()
        done = self.stop(None, signal.SIGTERM, "gen:grid:30", "--repeat", 10**8)
        self.assertTrue(HYDRA or done.returncode != 0)  # now and then, Hydra gives 0 for any program

    @unittest.skipIf(SANITIZED, "memory tells when METIS is at work, and AddressSanitizer adds its own")
    def test_sigterm_inside_metis_which_traps_it(self):
        done = self.stop(0, signal.SIGTERM, "gen:rmat:18", "--partition", "metis-whole", megabytes=220)
        self.assertEqual(done.returncode, 128 + signal.SIGTERM, done.stderr)
        self.assertIn("SIGTERM", done.stderr)


if __name__ == "__main__":
    unittest.main()
