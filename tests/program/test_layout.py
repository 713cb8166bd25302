"""The sources keep to what doc/architecture.md says of them."""

import re
import unittest

from harness import ROOT

FOLDERS = re.findall(r"^\| `(\w+)` \|", (ROOT / "doc" / "architecture.md").read_text(), re.M)
SOURCES = [*ROOT.glob("include/spirula/*/*.h"), *ROOT.glob("source/*/*.cc")]


def files_with(pattern):
    return [path for path in SOURCES if re.search(pattern, path.read_text())]


class Layout(unittest.TestCase):
    def test_a_folder_uses_only_those_above_it(self):
        self.assertEqual({path.parent.name for path in SOURCES}, set(FOLDERS))
        for path in SOURCES:
            for folder in re.findall(r"#include <spirula/(\w+)/", path.read_text()):
                self.assertLessEqual(FOLDERS.index(folder), FOLDERS.index(path.parent.name), path)

    def test_no_two_headers_define_one_class(self):
        """The linker would take either's inline functions for both, and say nothing."""
        names = [name for path in SOURCES if path.suffix == ".h"
                 for name in re.findall(r"^(?:class|struct) (\w+) [:{]", path.read_text(), re.M)]
        self.assertEqual({name for name in names if names.count(name) > 1}, set())

    def test_only_the_domains_ask_which_one_there_is(self):
        asking = files_with(r"Shape::|_cast<const (Annulus|Arm|Box|Disk)")
        self.assertEqual({path.parent.name for path in asking}, {"domains"})

    def test_only_the_start_of_the_libraries_names_the_world(self):
        self.assertEqual([path.name for path in files_with("MPI_COMM_WORLD")], ["environment.cc"])
