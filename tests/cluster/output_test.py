"""Outputs on the file systems of a cluster."""
import bz2
import gzip
import lzma
import os
import re
import time
import unittest

from launching import with_fault
from program import ProgramTest, needs_mpi, run

JOB = ["color", "gen:grid:40", "--deterministic", "--partition", "block", "-o"]


class OutputTest(ProgramTest):
    def calls(self, fault, ranks):
        done = with_fault(f"{fault},log", *JOB, self.folder / "colors", ranks=ranks)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual((self.folder / "colors").read_text(), run(*JOB, "-").stdout)
        self.assertEqual(os.listdir(self.folder), ["colors"])
        return re.findall(r"\[(pwrite|fsync|rename)]", done.stderr)

    def test_the_file_is_synced_before_it_gets_its_name(self):
        self.assertEqual(self.calls("", None)[-2:], ["fsync", "rename"])

    @needs_mpi
    def test_ranks_write_their_own_parts_only_where_that_is_safe(self):
        self.assertNotIn("pwrite", self.calls("nfs,named", 3))
        self.assertEqual(self.calls("lustre", 3).count("fsync"), 3)

    @needs_mpi
    def test_killed_ranks_leave_nothing_for_good(self):
        self.assertNotEqual(with_fault("kill", *JOB, self.folder / "colors", ranks=2).returncode, 0)
        self.assertEqual(os.listdir(self.folder), [])
        with_fault("kill,named", *JOB, self.folder / "colors")
        (draft,) = self.folder.iterdir()
        with_fault("nfs,named", *JOB, self.folder / "colors")
        self.assertTrue(draft.exists())  # its writer may live on another node
        os.utime(draft, (0, time.time() - 2 * 24 * 3600))
        self.calls("nfs,named", None)

    @needs_mpi
    def test_compressed_output_has_the_same_bytes(self):
        names = ("c.gz", "c.bz2", "c.zst")
        for name in names:
            run(*JOB, self.folder / name)
        time.sleep(1)
        for name in names:
            first = (self.folder / name).read_bytes()
            run(*JOB, self.folder / name, ranks=3)
            self.assertEqual((self.folder / name).read_bytes(), first)

    def test_threads_compress_a_long_output_to_the_same_bytes(self):
        job = ["color", "gen:grid:62", "--deterministic", "-o"]
        text = run(*job, "-").stdout.encode()
        self.assertGreater(len(text), 2 * 880_000)
        for name, tool in (("c.gz", gzip), ("c.bz2", bz2), ("c.xz", lzma), ("c.zst", None)):
            path = self.folder / name
            run(*job, path, "--threads", "3")
            packed = path.read_bytes()
            self.assertIn("is valid", run("verify", "gen:grid:62", path).stdout)
            if tool:
                self.assertEqual(tool.decompress(packed), text)
            else:
                run(*job, path, "--threads", "1")
                self.assertEqual(path.read_bytes(), packed)

    @unittest.skipUnless(os.geteuid() == 0, "only root can give a file away")
    def test_a_replaced_file_keeps_its_owner_and_mode(self):
        path = self.write("colors", "older")
        os.chown(path, 12, 34)
        path.chmod(0o640)
        run(*JOB, path)
        self.assertEqual((path.stat().st_uid, path.stat().st_gid, path.stat().st_mode & 0o777),
                         (12, 34, 0o640))


if __name__ == "__main__":
    unittest.main()
