import os
import subprocess

from program import MOTLEY, MPIRUN


def launch(*words):
    """Runs any command to its end, with its output captured."""
    return subprocess.run([str(word) for word in words], stdin=subprocess.DEVNULL, capture_output=True,
                          text=True, timeout=120)


def with_fault(fault, *words, ranks=None):
    """Runs motley on the machine that faults.cpp plays."""
    launcher = [MPIRUN, "-n", ranks] if ranks else []
    return launch(*launcher, "env", f"LD_PRELOAD={os.environ['MOTLEY_FAULTS']}", f"MOTLEY_FAULT={fault}",
                  MOTLEY, *words)
