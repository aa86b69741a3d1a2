"""Runs what the manual's code blocks show. KINOSTITCH names the command.

Each page gets a folder of its own, with a copy of examples/, and a problem.yaml, a changed.yaml and a
trajectory.yaml for the commands that speak of any. Its blocks are taken in order:

- `sh`: each line that starts with the command, printf or one of our Python scripts must exit 0.
- `yaml`: a whole robot or problem must load without a warning.
- Below `<!-- file: PATH -->`: the block must be that file of the repository.
- Below `<!-- not run: REASON -->`: nothing.
"""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).parents[2]
COMMAND = Path(os.environ["KINOSTITCH"])
BLOCK = re.compile(r"^(?:<!-- ([a-z ]+): ([^\n]*) -->\n+)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
RUNNABLE = re.compile(r"(build/)?kinostitch |printf |scripts/(animate|generate_worlds)\.py ")


def has_key(text, key):
    return re.search(rf"^{key}:", text, re.MULTILINE)


class Reader:
    """Someone at a shell, in a clone where the command is built."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.commands = 0
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        problem = (ROOT / "examples/unicycle_region.yaml").read_text()
        shutil.copy(ROOT / "examples/small_amr.yaml", self.folder)
        (self.folder / "problem.yaml").write_text(problem)
        (self.folder / "changed.yaml").write_text(problem.replace("[4.2, 0.5]", "[4.2, 0.6]"))
        (self.folder / "scripts").symlink_to(ROOT / "scripts")
        (self.folder / "build").mkdir()
        (self.folder / "build/kinostitch").symlink_to(COMMAND)
        self.run("kinostitch plan problem.yaml -o trajectory.yaml")

    def run(self, line):
        """Returns what the line printed on standard error."""
        environment = os.environ | {"PATH": f"{self.folder / 'build'}:{os.environ['PATH']}"}
        shell = ["bash", "-e", "-o", "pipefail", "-c", line]
        done = subprocess.run(
            shell, cwd=self.folder, env=environment, capture_output=True, text=True, timeout=300
        )
        assert done.returncode == 0, f"{line}\nexits {done.returncode}: {done.stdout}{done.stderr}"
        return done.stderr

    def load(self, text, line):
        (self.folder / "examples/block.yaml").write_text(text)
        warnings = self.run(line)
        (self.folder / "examples/block.yaml").unlink()
        assert not warnings, warnings

    def follow(self, page):
        for note, subject, language, text in BLOCK.findall(page.read_text()):
            if note == "file":
                assert (ROOT / subject).read_text() == text, f"{subject} differs from its copy"
            elif note == "not run":
                continue
            elif language == "sh":
                for line in filter(RUNNABLE.match, text.replace("\\\n", " ").splitlines()):
                    # A benchmark would take minutes, and an option's last value wins.
                    self.run(re.sub(r"(kinostitch bench [^#|>]*)", r"\1 --seeds 1 --timeout 0.2 ", line))
                    self.commands += 1
            elif language == "yaml" and has_key(text, "dynamics"):
                self.load(text, "kinostitch robots examples/block.yaml")
            elif language == "yaml" and has_key(text, "environment") and has_key(text, "robots"):
                self.load(text, "kinostitch draw examples/block.yaml -o block.svg")


def pages():
    return [ROOT / "README.md", *ROOT.glob("examples/*.md"), *sorted(ROOT.glob("docs/**/*.md"))]


def anchors(page):
    """Those that GitHub gives the page's headings."""
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def leads_somewhere(page, link):
    path, _, anchor = link.partition("#")
    target = page.parent / path if path else page
    return target.exists() and (not anchor or anchor in anchors(target))


class ManualTest(unittest.TestCase):
    def test_code_blocks_run(self):
        commands = {}
        for page in pages():
            name = str(page.relative_to(ROOT))
            with self.subTest(name), tempfile.TemporaryDirectory() as folder:
                reader = Reader(folder)
                reader.follow(page)
                commands[name] = reader.commands
        self.assertGreater(commands["docs/guide/own-robot.md"], 0)

    def test_links_lead_somewhere(self):
        broken = [
            f"{page.relative_to(ROOT)}: {link}"
            for page in pages()
            for link in re.findall(r"\]\(([^):]+)\)", re.sub(r"(?s)```.*?```|`[^`]*`", "", page.read_text()))
            if not leads_somewhere(page, link)
        ]
        self.assertEqual(broken, [])


if __name__ == "__main__":
    unittest.main()
