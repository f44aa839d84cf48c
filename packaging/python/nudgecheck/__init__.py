"""The nudgecheck command, with the runtime that it needs."""
import os
import sys
from pathlib import Path

_APP = Path(__file__).parent / "app"
_COMMAND = [str(_APP / "runtime/node"), str(_APP / "dist/cli/main.js")]


def main():
    # In place of this process, so that signals and the exit code are the command's own.
    os.execv(_COMMAND[0], [*_COMMAND, *sys.argv[1:]])
