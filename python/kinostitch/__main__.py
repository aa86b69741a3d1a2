"""`python -m kinostitch` is the `kinostitch` command."""

import os
import signal
import sys

from . import _native

if __name__ == "__main__":
    # Python ignores SIGPIPE, and the command would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    command = os.path.join(os.path.dirname(_native.__file__), "bin", "kinostitch")
    os.execv(command, ["kinostitch", *sys.argv[1:]])
