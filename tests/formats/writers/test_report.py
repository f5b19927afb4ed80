import re
from dataclasses import replace
from hashlib import sha256
from html import escape

import pytest
import z3

from certsynth.certificate.certified import certify
from certsynth.certificate.claims import Step, Steps
from certsynth.circuits.operands import Unitary
from certsynth.circuits.simulate import body_matrix
from certsynth.formats.writers.export import FORMATS, export
from tests.formats.writers.claims import FROZEN, circuit, frozen, synthesis, written


@pytest.mark.parametrize("name", sorted(path.stem for path in FROZEN.glob("*.json")))
def test_every_kind_of_claim_has_a_self_contained_report(name):
    certified = frozen(name)
    page = export(certified, "report")
    assert escape(certified.verification.message[1:]) in page
    assert sha256(certified.data).hexdigest() in page
    assert not re.search(r"<script|<link|src=|href=|url\(", page)


def test_the_report_names_only_the_checkers_that_ran():
    assert "<td>Z3 checker</td><td>not run</td>" in export(frozen("synthesis-blocks"), "report")
    page = export(frozen("synthesis-blocks", "z3"), "report")
    assert "<td>replay verifier</td><td>not run</td>" in page
    assert f"Z3 {z3.get_version_string()}" in page


def test_the_report_shows_the_matrix_and_the_counts():
    page = written(synthesis(1, "h 0; t 0; t 0; t 0"), "report")
    assert "<span>1/√2</span><table>\n<tr><td>1</td><td>1</td></tr>\n<tr><td>ω³</td><td>−ω³</td></tr>" in page
    assert "<tr><td>t</td><td>3</td></tr>\n<tr><td>all gates</td><td>4</td></tr>" in page


def test_a_large_report_stays_small_and_its_plot_keeps_the_peak():
    exponents = [1] * 50_000
    exponents[12_345] = 900
    claim = synthesis(6, "ccx 0 2 5;" * 5000, target=Unitary(body_matrix(circuit(6, "h 0"))))
    page = written(replace(claim, evidence=Steps(tuple(Step("left", (), k) for k in exponents))), "report")
    assert len(page) < 200_000
    assert "Abridged to the first 16 rows and columns" in page
    assert "more gates not drawn" in page
    heights = [point.split(",")[1] for point in re.search('points="(.*?)"', page)[1].split()]
    assert len(set(heights)) == 2


def test_a_title_stays_text_and_appears_only_as_unchecked():
    title = '</td><script>Proved</script>\n\\input{x} & "\u202e\ud800'
    certified = certify(synthesis(1, "h 0"), {"title": title}, "replay")
    for to in set(FORMATS) - {"report"}:
        assert "Proved" not in export(certified, to)
    checked, unchecked = export(certified, "report").encode().decode().split("notes (not checked)")
    assert "Proved" not in checked
    assert "&lt;/td&gt;&lt;script&gt;Proved&lt;/script&gt;\n\\input{x} &amp; &quot;\\u202e\\ud800" in unchecked
