"""The `motley` command. It stands outside the package so that it starts without NumPy and SciPy."""
import os
import signal
import sys


def main() -> None:
    program = os.path.join(os.path.dirname(__file__), "motley", "lib", "motley")
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and that would be inherited
    os.execv(program, ["motley", *sys.argv[1:]])
