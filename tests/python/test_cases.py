"""The commands on cases, as a notebook calls them."""

import html
import json
import pathlib
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pivotcert
import pytest

ROOT = pathlib.Path(__file__).parents[2]


def test_a_lowered_ratio_is_refuted_with_an_exact_witness():
    report = pivotcert.certify("cmsy", set={"rho": "2.05"})
    claim = report.claims["triangles"]
    assert claim.verdict == "refuted"
    assert claim.verdict is pivotcert.Verdict.REFUTED
    assert report.status == pivotcert.Status.UNEXPECTED
    assert [type(claim.witness[name]) for name in "abc"] == [Fraction] * 3


def test_a_theorem_names_its_ratio_and_assumptions():
    theorem = pivotcert.lemma("Theorem 1.3").claims["1.3"]
    assert theorem.ratio == Fraction(16, 7) - Fraction(1, 10**6)
    assert "turan" in theorem.assumptions


def test_an_inequality_and_its_barely_false_variant():
    ranges = {"a": "[0, 1]", "b": "[0, 1]"}
    assert pivotcert.prove("a*b <= 1/4", ranges, given=["a + b <= 1"]).verdict == "proved"
    false = pivotcert.prove("a*b <= 1/4 - 1e-30", ranges, given="a + b <= 1")
    assert false.verdict == "refuted"
    assert false.witness["a"] * false.witness["b"] > Fraction(1, 4) - Fraction(1, 10**30)


def test_ratio_is_a_fraction():
    found = pivotcert.ratio("acn-lp")
    assert found.upper == Fraction(5, 2)
    assert found.json()["upper"] == "5/2"


def test_a_certificate_is_checked_and_a_damaged_one_rejected(tmp_path):
    path = tmp_path / "c.json"
    made = pivotcert.certify("acn-lp", out=path)
    assert pivotcert.check(path).claims == made.claims
    with pytest.raises(pivotcert.Error):
        pivotcert.check(text=made.certificate.replace("5/2", "12/5"))


def test_tune_gives_a_case_that_certifies_and_writes_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    case = """
        constants = { k = "3" }
        free = { k = "[2, 4]" }
        functions = { plus = "1 - x", minus = "1 - x" }
        claim = [{ id = "t", kind = "triangle", ratio = "k" }]
    """
    found = pivotcert.tune(text=re.sub(r"(?m)^ +", "", case))
    assert Fraction(5, 2) <= found.ratio < Fraction(251, 100)
    assert pivotcert.certify(text=found.case_text).status == 0
    assert not list(tmp_path.iterdir())


def test_a_report_shows_itself_with_plots_and_text_stays_text():
    assert "<svg" in html.unescape(pivotcert.certify("acn-lp")._repr_html_())
    case = 'claim = [{ id = "<script>", kind = "inequality", show = "1 < 2" }]'
    assert "<script>" not in html.unescape(pivotcert.report(text=case)._repr_html_())
    assert "<script>" not in pivotcert.certify(text=case)._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pivotcert.certify("cmsi"), "did you mean 'cmsy'"),
        (lambda: pivotcert.certify(text="[[claim"), "text:1"),
        (lambda: pivotcert.certify("cmsy", set={"nothing": 1}), "nothing"),
        (lambda: pivotcert.certify("cmsy", jobs=-1), "jobs"),
        (lambda: pivotcert.certify("cmsy", timeout=-1), "timeout"),
        (lambda: pivotcert.certify(7), "not a name or a path"),
        (lambda: pivotcert.certify("\udcff.toml"), "no such file"),
        (lambda: pivotcert.prove("x <= ", {"x": "[0, 1]"}), "x <="),
        (lambda: pivotcert.prove('1 < 2"\nid = "x'), "1 < 2"),
        (lambda: pivotcert.prove("x < 1", {"x": (0, 1)}), "ranges"),
        (lambda: pivotcert.check("absent.json"), "absent.json"),
        (lambda: pivotcert.report("cmsy", format="htm"), "did you mean 'html'"),
    ],
)
def test_bad_input_raises(call, message):
    with pytest.raises(ValueError, match=re.escape(message)) as raised:
        call()
    assert raised.type is pivotcert.Error


def test_two_threads_certify_at_once():
    names = ["ccc", "cmsy"] * 2
    with ThreadPoolExecutor(2) as threads:
        together = [report.certificate for report in threads.map(pivotcert.certify, names)]
    assert together == [pivotcert.certify(name).certificate for name in names]
    assert json.loads(together[0])["format"] == "pivotcert-certificate"


def test_ctrl_c_ends_design_and_keeps_its_best():
    script = """
import os, signal, pivotcert
signal.signal(signal.SIGINT, signal.default_int_handler)
sent = []
def interrupt(line):
    if line.startswith("Certified") and not sent:
        sent.append(os.kill(os.getpid(), signal.SIGINT))
try:
    pivotcert.design("acn-lp", progress=interrupt)
except KeyboardInterrupt as stopped:
    print(stopped.result.cut_short, stopped.result.ratio < 4)
"""
    ran = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
    )
    assert (ran.stdout, ran.stderr) == ("True True\n", "")


def test_the_library_prints_nothing_and_leaves_signals_alone(capfd):
    before = signal.getsignal(signal.SIGINT)
    pivotcert.ratio("acn-lp")
    pivotcert.cluster([(1, 2), (2, 3)])
    assert capfd.readouterr() == ("", "")
    assert signal.getsignal(signal.SIGINT) is before


def test_the_package_has_the_librarys_version():
    assert f'\nversion = "{pivotcert.__version__}"\n' in (ROOT / "pyproject.toml").read_text()
