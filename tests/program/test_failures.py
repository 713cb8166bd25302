"""Signals, other runs, too little memory and ranks that differ."""

import json
import os
import resource
import signal
import subprocess
import time

from harness import (
    DIFFUSIVE, EPSILON, PROGRAM, QUICK_PULSE, REFERENCE, SMALL, TOLERANCE, ProgramTest
)

ENDLESS = SMALL | {"Task": "evolve", "Evolve/End time": 1e5, "Evolve/Pictures": 1}


class SideBySide(ProgramTest):
    def test_a_directory_is_locked_for_as_long_as_its_run_lives(self):
        output = self.scratch / "shared"
        with self.running(ENDLESS, output, until="t = 0") as first:
            for flags, ranks in (((), 1), (("--resume",), 2)):
                second = self.launch(ENDLESS, *flags, output=output, status=2, ranks=ranks)
                self.assertIn("in use by another run", second.complaints)
            self.launch(ENDLESS, "--check", output=output)
            self.assertFalse((output / "earlier").exists())
            self.assertIsNone(first.poll())
        self.assertEqual(json.loads((output / "summary.json").read_bytes())["status"], "unfinished")
        self.assertEqual(self.launch(QUICK_PULSE, output=output)["status"], "converged")

    def test_a_lone_run_removes_no_temporary_directory_that_others_share(self):
        """Another run may have just found it there, and be about to use it."""
        temporary = self.scratch / "tmp"
        temporary.mkdir()
        environment = os.environ | {"TMPDIR": str(temporary)}
        environment.pop("OMPI_MCA_orte_tmpdir_base", None)
        with self.running(ENDLESS, self.scratch / "output", "t = 0", env=environment) as process:
            shared = set(temporary.iterdir())
            process.terminate()
            process.communicate()
        self.assertEqual(set(temporary.iterdir()), shared)


class Signals(ProgramTest):
    def test_loops_without_a_checkpoint_stop_where_they_are(self):
        """Each would run for minutes, and leave a result or another status."""
        for name, settings, phrase in (
            ("eigenvalues", DIFFUSIVE | {TOLERANCE: 1e-3, "Stability/Eigenvalues": 200,
                                         "Stability/Highest frequency": 50}, "searching"),
            ("initial fields", {"Model/Initial fields": "0.5+0.5*tanh(2*y); 0.35-0.35*tanh(x)",
                                "Domain/Shape": "disk", "Domain/Radius": 40}, "evolving"),
            ("pulse", {"Task": "pulse", EPSILON: 0.001}, "speed ="),
        ):
            with self.subTest(name):
                output = self.scratch / name
                printed = self.stop_after(phrase, signal.SIGINT, settings, output)
                self.assertNotIn("relaxing", printed)
                self.assertNotIn("omega", json.loads((output / "summary.json").read_bytes()))

    def test_a_silent_loop_says_how_far_it_is(self):
        with self.running(ENDLESS, self.scratch / "output", until="t = 0") as process:
            self.assertRegex(process.stdout.readline(), r"still evolving, t = [\d.]+ of 100000")


class Memory(ProgramTest):
    def test_what_would_not_fit_is_refused_before_it_is_allocated(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (1500000 * 1024,) * 2)

        for settings in ({"Mesh/Cell size": 0.21},
                         {"Mesh/Cell size": 0.42, "Stability/Eigenvalues": 5}):
            result = self.launch(settings, status=3, preexec_fn=limit)
            self.assertRegex(result.complaints, r"about \d+ MB more memory, but ulimit -v leaves")
            self.assertIn("Mesh/Degree", result["status"])
        self.assertIn("searching for eigenvalues", result.printed)
        self.assertClose(self.launch({}, preexec_fn=limit)["omega"], REFERENCE[0.025][0], 1e-4)


class Ranks(ProgramTest):
    def test_a_plugin_that_one_rank_cannot_read_ends_all(self):
        for name in ("has", "lacks"):
            (self.scratch / name).mkdir()
        (self.scratch / "has" / "plugin.so").symlink_to(os.environ["SPIRULA_PLUGIN"])
        run = [PROGRAM, os.devnull, "--set", "Model/Plugin=plugin.so"]
        for order in (("has", "lacks"), ("lacks", "has")):
            first, second = (["-n", "1", "-wdir", self.scratch / name, *run] for name in order)
            process = subprocess.run([os.environ["SPIRULA_MPIRUN"], *first, ":", *second],
                                     capture_output=True, text=True, timeout=300)
            self.assertEqual(process.returncode, 2)
            self.assertIn("lacks/plugin.so cannot be read", process.stderr)


class Bounds(ProgramTest):
    def test_a_branch_ends_where_a_diffusion_coefficient_is_zero(self):
        for start in (0.07, 0):
            result = self.launch({
                EPSILON: 0.04, TOLERANCE: 1e-3, "Model/Diffusion": f"1, {start}",
                "Task": "continuation", "Continuation/Parameter": "D_v",
                "Continuation/Direction": "down"})
            self.assertEqual((result["status"], result["branch_end"]), ("converged", "bound"))
            self.assertIn("at a bound", result.printed)
            self.assertEqual(result.table("branch.csv")[-1]["D_v"], 0)
            self.assertClose(result["omega"], REFERENCE[0.04][0], 1e-3)


class OwnDirectory(ProgramTest):
    def test_a_run_that_starts_from_its_own_directory_survives_an_early_kill(self):
        settings = SMALL | {EPSILON: 0.045}
        expected = self.launch(settings)
        for flags, is_killed in (((), True), (("--resume",), True), (("--resume",), False)):
            output = self.launch(SMALL).directory
            own = settings | {"Start from": output}
            if is_killed:
                with self.running(own, output, until="moving the earlier"):
                    time.sleep(0.05)
            result = self.launch(own, *flags, output=output)
            self.assertNotIn("sketch", result.printed)
            self.assertSameOmega(result, expected)
            kept = json.loads((output / "earlier" / "1" / "summary.json").read_bytes())
            self.assertClose(kept["omega"], REFERENCE[0.04][0], 2e-3)
