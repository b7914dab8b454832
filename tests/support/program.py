"""Runs the built program for the end-to-end tests. CTest sets the environment read here."""
import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MOTLEY = os.environ["MOTLEY"]
MPIRUN = os.environ.get("MOTLEY_MPIRUN")
GRAPHS = Path(os.environ["MOTLEY_GRAPHS"])
SANITIZED = os.environ.get("MOTLEY_SANITIZE") == "1"
EMULATOR = os.environ.get("MOTLEY_EMULATOR", "").split()
HYDRA = bool(MPIRUN) and "HYDRA" in subprocess.run([MPIRUN, "--version"], capture_output=True,
                                                   text=True).stdout

needs_mpi = unittest.skipUnless(MPIRUN, "built without MPI")
needs_graphs = unittest.skipUnless(GRAPHS.is_dir(), f"the public graphs are not in {GRAPHS}")


def command(*words, ranks=None):
    launcher = [MPIRUN, "-n", ranks] if ranks else []
    return [str(word) for word in (*launcher, *EMULATOR, MOTLEY, *words)]


def run(*words, ranks=None, **options):
    options = {"text": True, "timeout": 120, **options}
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    return subprocess.run(command(*words, ranks=ranks), capture_output=True, **options)


def table(name):
    with open(GRAPHS / name, newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def color(self, graph, *options, **how):
        """The report of a run that must succeed."""
        done = run("color", graph, *options, "--report", "-", **how)
        self.assertEqual(done.returncode, 0, done.stderr)
        report = json.loads(done.stdout)
        self.assertTrue(report["valid"])
        return report

    def assert_fails(self, done, code, *phrases):
        """The run ended with this code and one message that holds each phrase."""
        self.assertEqual(done.returncode, code, done.stderr)
        messages = [line for line in done.stderr.splitlines() if line.startswith("motley: ")]
        self.assertEqual(len(messages), 1, done.stderr)
        for phrase in phrases:
            self.assertIn(phrase, messages[0])
