import subprocess


def launch(*words):
    """Runs any command to its end, with its output captured."""
    return subprocess.run([str(word) for word in words], stdin=subprocess.DEVNULL, capture_output=True,
                          text=True, timeout=120)
