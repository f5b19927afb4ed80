import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.lattice.drawing import draw
from certsynth.lattice.graph import edges


def test_the_picture_in_the_manual_is_current():
    shipped = (Path(__file__).parents[2] / "docs/lattice.svg").read_text(encoding="utf-8")
    assert shipped == draw("svg"), "run: certsynth lattice draw -o docs/lattice.svg"


def test_the_svg_has_every_group_and_arrow():
    root = ElementTree.fromstring(draw("svg"))
    assert set(GATE_SETS) <= {element.text for element in root.iter()}
    assert len([element for element in root.iter() if element.get("marker-end")]) == len(edges())


def test_the_tikz_has_every_edge():
    drawn = re.findall(r"\\draw\[->\] \((\S+)\) -- .* \((\S+)\);", draw("tikz"))
    assert drawn == [edge[:2] for edge in edges()]


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_reads_the_dot():
    plain = subprocess.run(["dot", "-Tplain"], input=draw("dot").encode(), capture_output=True, check=True).stdout
    assert (plain.count(b"\nnode "), plain.count(b"\nedge ")) == (len(GATE_SETS), len(edges()))
