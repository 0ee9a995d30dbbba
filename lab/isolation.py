"""Keeps a lab in network, mount and process namespaces of its own."""
import os
import subprocess
import sys
from pathlib import Path

from daemon import ALTPATH, LOG
from network import sh


def require(condition, message):
    if not condition:
        raise SystemExit(f"lab: FAILED: {message}")


def isolate():
    """Runs the script again as the first process of new namespaces, where this returns."""
    if os.getpid() != 1 or "ALTPATH_LAB_ISOLATED" not in os.environ:
        require(os.geteuid() == 0, "it needs root")
        # A stale checkout is built here, where Maven still has a network.
        subprocess.run([ALTPATH, "--version"], check=True, stdout=subprocess.DEVNULL)
        os.environ["ALTPATH_LAB_ISOLATED"] = "1"
        os.execvp("unshare", ["unshare", "--net", "--mount", "--pid", "--mount-proc",
                              "--kill-child", sys.executable, "-u", *sys.argv])
    sh("mount -t tmpfs none /run")
    Path("/run/frr").mkdir()
    LOG.parent.mkdir()


def run_logged(lab, always):
    """Runs the lab, and prints altpath's log if it fails."""
    passed = False
    try:
        lab()
        passed = True
    finally:
        if LOG.exists() and (always or not passed):
            print(LOG.read_text(), file=sys.stderr)
