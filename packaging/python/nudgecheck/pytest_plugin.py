"""Collects each nudgecheck.yaml, with one test for each of its checks."""
import json
import os
import subprocess

import pytest

from . import _COMMAND


def pytest_collect_file(file_path, parent):
    if file_path.name == "nudgecheck.yaml":
        return Suite.from_parent(parent, path=file_path)
    return None


class Suite(pytest.File):
    outcome = None

    def verify(self, *options):
        """What the command prints as JSON, or None, and its messages."""
        command = [*_COMMAND, "verify", self.path.name, "--json", *options]
        run = subprocess.run(command, cwd=self.path.parent, capture_output=True, encoding="utf8")
        return json.loads(run.stdout) if run.returncode in (0, 1) and run.stdout else None, run.stderr

    def collect(self):
        parts, messages = self.verify("--list")
        if parts is None:
            raise self.CollectError(messages)
        for name in dict.fromkeys(part["check"] for part in parts):
            yield Check.from_parent(self, name=name)

    def outcome_for(self, name):
        """One run serves all the selected checks. A worker of pytest-xdist is not told its share, so it runs one at a time."""
        worker = os.environ.get("PYTEST_XDIST_WORKER")
        if worker:
            return self.verify(f"--only={name}", f"--out=nudgecheck-out/{worker}")
        if self.outcome is None:
            self.outcome = self.verify(*(f"--only={item.name}" for item in self.session.items if item.path == self.path))
        return self.outcome


class Check(pytest.Item):
    def runtest(self):
        results, messages = self.parent.outcome_for(self.name)
        check = next((check for check in (results or {"checks": []})["checks"] if check["id"] == self.name), None)
        if check is None:
            pytest.fail(messages, pytrace=False)
        if check["verdict"] in ("pass", "refuted"):
            return
        keys = ("summary", "hint", "details")
        lines = [part[key] for part in check["parts"] for key in keys if part.get(key)]
        pytest.fail("\n".join([*lines, f"Repeat: {check['command']}"]), pytrace=False)

    def reportinfo(self):
        return self.path, 0, self.name
