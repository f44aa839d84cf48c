"""Collects each nudgecheck.yaml, with one test for each of its checks."""
import fcntl
import hashlib
import json
import subprocess
import tempfile
from pathlib import Path

import pytest

from . import _COMMAND

SUITE = "nudgecheck.yaml"

# pytest refuses to start if a hook names an argument that it lacks. Version 7 brought both version_tuple and file_path.
if hasattr(pytest, "version_tuple"):

    def pytest_collect_file(file_path, parent):
        return Suite.from_parent(parent, path=file_path) if file_path.name == SUITE else None

else:

    def pytest_collect_file(path, parent):
        return Suite.from_parent(parent, fspath=path) if path.basename == SUITE else None


def path_of(node):
    return getattr(node, "path", None) or Path(node.fspath)


def outcomes_folder(config):
    """Holds the outcomes of this session alone. The workers of pytest-xdist share their controller's."""
    if not hasattr(config, "nudgecheck_outcomes"):
        folder = getattr(config, "workerinput", {}).get("nudgecheck_outcomes")
        # A worker on another machine does not see the controller's.
        if not folder or not Path(folder).is_dir():
            temporary = tempfile.TemporaryDirectory(prefix="nudgecheck-")
            config.add_cleanup(temporary.cleanup)
            folder = temporary.name
        config.nudgecheck_outcomes = Path(folder)
    return config.nudgecheck_outcomes


@pytest.hookimpl(optionalhook=True)
def pytest_configure_node(node):
    node.workerinput["nudgecheck_outcomes"] = str(outcomes_folder(node.config))


class Suite(pytest.File):
    known = None

    def verify(self, *options):
        """What the command prints as JSON, or None, and its messages."""
        command = [*_COMMAND, "verify", SUITE, "--json", *options]
        run = subprocess.run(command, cwd=path_of(self).parent, capture_output=True, encoding="utf8")
        return json.loads(run.stdout) if run.returncode in (0, 1) and run.stdout else None, run.stderr

    def collect(self):
        parts, messages = self.verify("--list")
        if parts is None:
            raise self.CollectError(messages)
        for name in dict.fromkeys(part["check"] for part in parts):
            yield Check.from_parent(self, name=name)

    def outcome(self):
        """One run serves all the selected checks, since only `verify` knows which of them may run at once.

        Under pytest-xdist the first worker makes that run, and the others wait for it. Suites may share files too, so all have one lock.
        """
        if self.known is None:
            folder = outcomes_folder(self.config)
            stored = folder / hashlib.sha256(bytes(path_of(self))).hexdigest()
            with open(folder / "lock", "w") as lock:
                fcntl.flock(lock, fcntl.LOCK_EX)
                if not stored.exists():
                    checks = (item for item in self.session.items if isinstance(item, Check))
                    selected = (f"--only={check.name}" for check in checks if path_of(check) == path_of(self))
                    stored.write_text(json.dumps(self.verify(*selected)))
                self.known = json.loads(stored.read_text())
        return self.known


class Check(pytest.Item):
    def runtest(self):
        results, messages = self.parent.outcome()
        check = next((check for check in (results or {"checks": []})["checks"] if check["id"] == self.name), None)
        if check is None:
            pytest.fail(messages, pytrace=False)
        if check["verdict"] in ("pass", "refuted"):
            return
        keys = ("summary", "hint", "details")
        lines = [part[key] for part in check["parts"] for key in keys if part.get(key)]
        pytest.fail("\n".join([*lines, f"Repeat: {check['command']}"]), pytrace=False)

    def reportinfo(self):
        return str(path_of(self)), 0, self.name
