"""The sources keep to what doc/architecture.md says of them."""

import re
import unittest

from harness import ROOT

SOURCE = ROOT / "source"
GROUPS = re.findall(r"^\| `(\w+)` \|(.*)", (ROOT / "doc" / "architecture.md").read_text(), re.M)
FOLDERS = [folder for group, jobs in GROUPS
           for folder in [f"{group}/{name}" for name in re.findall(r"`(\w+)`", jobs)] or [group]]
SOURCES = [path for path in SOURCE.glob("*/**/*") if path.suffix in (".h", ".cc")]


def folder_of(path):
    return str(path.parent.relative_to(SOURCE))


def files_with(pattern):
    return [path for path in SOURCES if re.search(pattern, path.read_text())]


class Layout(unittest.TestCase):
    def test_a_folder_uses_only_those_above_it(self):
        self.assertEqual({folder_of(path) for path in SOURCES}, set(FOLDERS))
        for path in SOURCES:
            for folder in re.findall(r'#include "([\w/]+)/', path.read_text()):
                self.assertLessEqual(FOLDERS.index(folder), FOLDERS.index(folder_of(path)), path)

    def test_include_has_the_released_headers_alone(self):
        headers = ROOT / "include" / "spirula"
        self.assertEqual(
            {str(path.relative_to(headers)) for path in headers.rglob("*.h")},
            {"spirula.h", "plugin.h", "base/errors.h", "kinetics/kinetics.h",
             "kinetics/differentiated.h"})

    def test_no_two_headers_define_one_class(self):
        """The linker would take either's inline functions for both, and say nothing."""
        names = [name for path in SOURCES if path.suffix == ".h"
                 for name in re.findall(r"^(?:class|struct) (\w+) [:{]", path.read_text(), re.M)]
        self.assertEqual({name for name in names if names.count(name) > 1}, set())

    def test_only_the_domains_ask_which_one_there_is(self):
        asking = files_with(r"Shape::|_cast<const (Annulus|Arm|Box|Disk)")
        self.assertEqual({path.parent.name for path in asking}, {"domains", "fitting"})

    def test_only_the_numerics_include_trilinos(self):
        including = files_with(r"#include <(NOX|Belos|Ifpack2|Tpetra|Teuchos)")
        self.assertEqual({path.parent.parent.name for path in including}, {"numerics"})

    def test_only_the_start_of_the_libraries_names_the_world(self):
        self.assertEqual([path.name for path in files_with("MPI_COMM_WORLD")], ["environment.cc"])
