"""The examples in the docstrings and the manual print what they show."""

import doctest
import importlib
import json
import pkgutil
import re
from pathlib import Path

import eliminant

ROOT = Path(__file__).parents[2]


def test_docstrings():
    found = [info.name for info in pkgutil.iter_modules(eliminant.__path__, "eliminant.")]
    modules = [eliminant, *map(importlib.import_module, found)]
    results = [
        doctest.testmod(module, extraglobs=vars(eliminant), optionflags=doctest.ELLIPSIS)
        for module in modules
    ]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 15
    assert [name for name in eliminant.__all__ if not getattr(eliminant, name).__doc__] == [
        "Status"
    ]


def test_pages(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runner = doctest.DocTestRunner()
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        blocks = re.findall(r"```pycon\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
        runner.run(doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page.name, None, 0))
    assert (runner.failures, runner.tries > 10) == (0, True)


def test_the_notebook_is_the_tutorial_and_runs():
    cells = json.loads((ROOT / "docs/tutorial.ipynb").read_text("utf-8"))["cells"]
    page, names = (ROOT / "docs/tutorial.md").read_text("utf-8"), {}
    for cell in cells:
        source = "".join(cell["source"])
        assert all(line in page for line in source.splitlines() if line != "picture")
        if cell["cell_type"] == "code":
            exec(source, names)
    assert names["picture"].count > 500
