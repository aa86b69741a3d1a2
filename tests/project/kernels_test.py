"""Code for AVX2 or AVX-512 never runs on a processor that lacks them: kernels_test.py NM OBJECT...

An inline function or a template that is not inlined becomes a weak symbol, of which the linker keeps any
one copy. So an object compiled for a wider set may export no function but those named for that set, and may
run nothing at start-up. To mend a failure, move the function to an unnamed namespace, or out of the header.
"""

import re
import subprocess
import sys
import unittest

NM, *OBJECTS = sys.argv[1:]
KERNEL = re.compile(r"<\(kinostitch::simd::Isa\)([12])[,>]")


def symbols(file):
    """Each (kind, name) that the file defines."""
    listing = subprocess.run(
        [NM, "--defined-only", "--demangle", file], check=True, capture_output=True, text=True
    )
    return [line.split(maxsplit=2)[1:] for line in listing.stdout.splitlines()]


class KernelsTest(unittest.TestCase):
    maxDiff = None

    def test_only_kernels_are_exported(self):
        self.assertTrue(OBJECTS)
        for file in OBJECTS:
            with self.subTest(file):
                functions = [name for kind, name in symbols(file) if kind in "TWi"]
                self.assertTrue(functions)
                self.assertEqual([name for name in functions if not KERNEL.search(name)], [])

    def test_nothing_runs_at_start_up(self):
        for file in OBJECTS:
            self.assertEqual(
                [name for _, name in symbols(file) if name.startswith("_GLOBAL__sub_I")], [], file
            )


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
