"""The script that installs and builds, with stand-ins for the system's tools."""

import os
import shutil
import subprocess

from harness import ROOT, ProgramTest


class RunScript(ProgramTest):
    def run_with(self, offered):
        """Every tool swallows its input, and the program copies it."""
        shutil.copy(ROOT / "run", self.scratch)
        for name, body in (
            ("tools/dpkg-query", "exit 1"), ("tools/sudo", '"$@"'), ("tools/cmake", "cat"),
            ("tools/apt-cache", f"echo '  Candidate: {offered}'"),
            ("tools/apt-get", 'cat >/dev/null; echo "apt-get $1"'), ("build/spirula", "cat"),
        ):
            self.write(f"#!/bin/sh\n{body}\n", name).chmod(0o755)
        environment = os.environ | {"PATH": f"{self.scratch}/tools:{os.environ['PATH']}",
                                    "DEAL_II_DIR": ""}
        return subprocess.run([self.scratch / "run", "/dev/stdin"], input="set Task = pulse",
                              capture_output=True, text=True, env=environment)

    def test_nothing_is_installed_if_the_deal_ii_on_offer_is_too_old(self):
        for offered in ("9.3.2-1", "(none)"):
            process = self.run_with(offered)
            self.assertEqual(process.returncode, 1)
            self.assertIn(f"on offer here is {offered}", process.stderr)
            self.assertNotIn("apt-get install", process.stderr)

    def test_a_piped_file_reaches_the_program(self):
        if not shutil.which("dpkg"):
            self.skipTest("it takes dpkg to compare versions")
        process = self.run_with("9.10.0-1")
        self.assertIn("apt-get install", process.stderr)
        self.assertEqual(process.stdout, "set Task = pulse")
