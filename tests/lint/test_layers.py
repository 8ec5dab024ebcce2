"""`make lint` keeps includes pointing one way."""

import shutil
import subprocess

import pytest

from support.harness import ROOT


def lint_layers(folder):
    return subprocess.run(["make", "-s", "-C", folder, "layers"], capture_output=True, text=True)


@pytest.fixture
def tree(tmp_path):
    for name in "src", "docs", "tools", "board":
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "Makefile", tmp_path)
    assert lint_layers(tmp_path).returncode == 0
    return tmp_path


@pytest.mark.parametrize(
    "file, line, message",
    [
        ("document/page/menu.c", '#include "shell/compositor/view.h"', "document/page may not include shell/compositor/view.h"),
        ("base/map.c", '#include "../kiosk/show/kiosk.h"', "base may not include kiosk/show/kiosk.h"),
        ("shell/browser/navigation.c", '#include "shell/browser/session.h"', "in a cycle"),
        ("shell/compositor/view.h", '#include "stage.h"', "in a cycle"),
        ("shell/compositor/view.c", "void stage_sneak(void) {\n}", "stage_sneak is neither static nor declared in view.h"),
        ("shell/ui/ui.c", "const void *asked = &format_pdf;", "it names format_pdf"),
        ("extra/extra.c", "", "its folder is not in the table"),
    ],
)
def test_lint_fails_on_what_points_the_wrong_way(tree, file, line, message):
    (tree / "src" / file).parent.mkdir(exist_ok=True)
    with open(tree / "src" / file, "a") as source:
        source.write(line + "\n")
    result = subprocess.run(["make", "-s", "-j1", "-C", tree, "lint"], capture_output=True, text=True)
    assert result.returncode != 0 and message in result.stderr


def test_the_engine_may_have_cycles(tree):
    with open(tree / "src/engine/layout/floats.c", "a") as source:
        source.write('#include "engine/layout/flow.h"\n')
    assert lint_layers(tree).returncode == 0
