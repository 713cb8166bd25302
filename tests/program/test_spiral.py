"""The main job: from a parameter file to a spiral."""

from harness import DIFFUSIVE, EPSILON, REFERENCE, TOLERANCE, ProgramTest


class Spiral(ProgramTest):
    def test_reference_values_and_their_error_bars(self):
        for epsilon, tolerance, radius_tolerance in (
            (0.025, 1e-6, 1e-4), (0.04, 1e-6, 1e-4), (0.065, 1e-5, 3e-4), (0.025, 1e-3, 1e-2),
            (0.04, 1e-7, 1e-5),
        ):
            with self.subTest(epsilon=epsilon, tolerance=tolerance):
                omega, radius, uncertainty = REFERENCE[epsilon]
                result = self.launch({EPSILON: epsilon, TOLERANCE: tolerance})
                self.assertEqual(result["status"], "converged")
                self.assertLessEqual(result["omega_error"], tolerance * result["omega"])
                self.assertClose(result["omega"], omega,
                                 2 * result["omega_error"] / omega + uncertainty)
                self.assertClose(result["core_radius"], radius, radius_tolerance)
                self.assertEqual(result.table("convergence.csv")[-1]["omega"], result["omega"])

    def test_a_diffusing_inhibitor(self):
        result = self.launch(DIFFUSIVE | {TOLERANCE: 1e-5})
        self.assertClose(result["omega"], 1.8381642, 2e-5)
        self.assertClose(result["core_radius"], 0.446006, 3e-4)
        # The wavenumber in Sandstede and Scheel's data, on a disk of radius 20.
        self.assertClose(6.2831853 / result["wavelength"], 0.571927, 1e-3)
        self.assertClose(result["wavelength_measured"], result["wavelength"], 0.05)

    def test_ranks_and_preconditioners_agree(self):
        settings = {EPSILON: 0.04, TOLERANCE: 1e-5}
        alone = self.launch(settings)
        for ranks, preconditioner in ((2, "auto"), (3, "auto"), (2, "schwarz"), (1, "riluk")):
            with self.subTest(ranks=ranks, preconditioner=preconditioner):
                other = self.launch(settings | {"Solver/Preconditioner": preconditioner},
                                    ranks=ranks)
                self.assertClose(other["omega"], alone["omega"], 1e-8)
                self.assertClose(other["core_radius"], alone["core_radius"], 1e-7)

    def test_the_mirrored_spiral_turns_the_other_way(self):
        for settings in ({EPSILON: 0.04}, {EPSILON: 0.078, "Domain/Shape": "box"}):
            plain = self.launch(settings)
            mirrored = self.launch(settings | {"Model/Chirality": "clockwise"})
            self.assertLess(mirrored["omega"], 0)
            self.assertGreater(plain["omega"], 0)
            self.assertSameOmega(mirrored, plain)

    def test_other_degrees(self):
        for degree, tolerance in ((1, 5e-3), (2, 1e-4), (7, 1e-6)):
            result = self.launch({EPSILON: 0.04, "Mesh/Degree": degree, TOLERANCE: tolerance})
            self.assertClose(result["omega"], REFERENCE[0.04][0], 2 * tolerance)

    def test_a_failed_solve_exits_3_and_says_what_to_try(self):
        for ranks in (1, 2):
            result = self.launch({EPSILON: 0.04, TOLERANCE: 1e-9, "Mesh/Most cycles": 1},
                                 status=3, ranks=ranks)
            self.assertIn("Mesh/Most cycles", result.complaints)
            self.assertNotEqual(result["status"], "converged")
            self.assertNotIn("omega", result.summary)

    def test_a_mesh_beyond_the_limit_is_refused(self):
        result = self.launch({"Mesh/Cell size": 1e-4}, status=3)
        self.assertIn("Mesh/Most unknowns", result.complaints)

    def test_the_saved_parameters_give_the_same_result(self):
        first = self.launch({EPSILON: 0.0412345678912})
        again = self.launch({}, file=first.directory / "parameters.prm")
        self.assertEqual(again["omega"], first["omega"])
        self.assertEqual(again.complaints, "")

    def test_the_goal_needs_fewer_unknowns_than_kelly(self):
        result = self.launch({
            "Task": "convergence", EPSILON: 0.04, TOLERANCE: 1e-6, "Convergence/Degrees": 4,
            "Convergence/Strategies": "goal, kelly, distance, uniform",
            "Convergence/Most unknowns": 120000,
        })
        last = {row["strategy"]: row for row in result.table("convergence.csv")}
        self.assertLess(last["goal"]["unknowns"], last["kelly"]["unknowns"])
        self.assertGreater(last["uniform"]["observed_order"], 5)
        for row in result.table("convergence.csv"):
            self.assertLessEqual(abs(row["omega"] - REFERENCE[0.04][0]), 2 * row["omega_error"])
