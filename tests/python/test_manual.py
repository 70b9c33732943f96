"""The manual's Python is run, and prints what its comments say."""

import pathlib
import re

import pytest

ROOT = pathlib.Path(__file__).parents[2]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_examples_print_what_they_show(page, capsys, monkeypatch):
    code = "".join(re.findall(r"(?s)```python\n(.*?)```", (ROOT / page).read_text()))
    if "import pandas" in code:
        pytest.importorskip("pandas")
    monkeypatch.chdir(ROOT)
    exec(code, {})
    shown = re.findall(r"(?m)^print\(.*  # (.*)$", code)
    assert shown
    assert capsys.readouterr().out.splitlines() == shown
