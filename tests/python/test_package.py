import ast
import re
import subprocess
import sys
import typing
from pathlib import Path
from xml.etree import ElementTree

import pytest

import kinostitch as ks
from kinostitch import _native


def run(*arguments, cwd):
    return subprocess.run(
        [sys.executable, *arguments], cwd=cwd, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("[0-9][0-9]_*.py"))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_the_example_does_what_it_says(example, tmp_path):
    """It exits with an error if it does not."""
    (tmp_path / "examples").symlink_to(example.parent)
    assert run("-W", "error", example, cwd=tmp_path)


def test_every_example_is_in_both_languages(root):
    assert [path.stem for path in EXAMPLES] == sorted(path.stem for path in root.glob("examples/*.cpp"))


def test_the_first_plan_parks_the_car(root, tmp_path):
    (tmp_path / "examples").symlink_to(root / "examples")
    assert run("examples/01_first_plan.py", cwd=tmp_path).startswith("<Result solved in")
    assert ks.check(root / "examples/car_parking.yaml", tmp_path / "parking.csv") == []
    assert "<canvas" in (tmp_path / "parking.html").read_text()


@pytest.mark.parametrize("name", ["01_first_plan.py", "01_first_plan.cpp"])
def test_the_readme_holds_the_first_plans(root, name):
    example = (root / "examples" / name).read_text()
    assert len(example.splitlines()) <= 10
    assert f"\n{example}```" in (root / "README.md").read_text()


def test_the_manuals_examples_run(root, tmp_path):
    manual = (root / "docs/reference/python.md").read_text()
    # One of them connects to the reader's own cluster.
    blocks = [each for each in re.findall(r"```python\n(.*?)```", manual, re.S) if "Client(" not in each]
    (tmp_path / "examples").symlink_to(root / "examples")
    run("-W", "error", "-c", "\n".join(blocks), cwd=tmp_path)
    assert (tmp_path / "parking.mcap").exists()
    assert [name for name in ks.__all__ if not re.search(rf"\b{name}\b", manual)] == []


@pytest.mark.parametrize(
    "arguments", [("many_problems.py", "--problems", "20"), ("warm_call.py", "--calls", "5")]
)
def test_the_benchmarks_run(root, arguments):
    assert re.search(r"\d\.\d+", run(*arguments, cwd=root / "benchmarks"))


def test_versions_agree(root, command):
    assert command("--version").stdout == f"kinostitch {ks.__version__}\n"
    assert ElementTree.parse(root / "package.xml").findtext("version") == ks.__version__


def test_the_stub_has_the_extensions_names(root):
    def declared(body):
        named = {
            getattr(node, "name", None) or node.target.id: node for node in body if isinstance(node, kinds)
        }
        return {name: node for name, node in named.items() if name[0] != "_"}

    def public(thing):
        return {name for name in vars(thing) if name[0] != "_"}

    kinds = ast.ClassDef | ast.FunctionDef | ast.AnnAssign
    stub = declared(ast.parse((root / "python/kinostitch/_native.pyi").read_text()).body)
    assert stub.keys() == public(_native)
    for name, node in stub.items():
        if isinstance(node, ast.ClassDef):
            assert declared(node.body).keys() == public(getattr(_native, name))


def test_public_names_describe_themselves():
    assert typing.get_type_hints(ks.Problem)["robot"] is ks.Robot
    assert [name for name in ks.__all__ if not getattr(ks, name).__doc__] == []
