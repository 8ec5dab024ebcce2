from support.harness import ROOT
from tools.mutants.run import read_bugs


def test_every_planted_bug_still_has_its_place():
    bugs = read_bugs()
    assert len(bugs) >= 43
    for bug in bugs:
        source = (ROOT / "src" / bug.file).read_text()
        assert bug.planted_in(source) != source
