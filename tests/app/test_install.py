import shutil
import subprocess

import pytest

from support.harness import ENVIRONMENT, ROOT, Placard


def test_an_installed_copy_shows_its_own_demo_from_anywhere(build, tmp_path):
    if not (build / "placard").read_bytes().startswith(b"\x7fELF") or build.name == "sanitized":
        pytest.skip("only the native build is installed")
    arguments = [f"BUILD={build}", f"DESTDIR={tmp_path}/stage", "PREFIX=/opt/kiosk", "-o", build / "placard"]
    subprocess.run(["make", "-s", "install", *arguments], cwd=ROOT, env=ENVIRONMENT, check=True)
    prefix = shutil.move(tmp_path / "stage/opt/kiosk", tmp_path / "moved")
    assert not [path for path in (tmp_path / "stage").rglob("*") if path.is_file()]
    assert "ExecStart=/opt/kiosk/bin/placard " in (prefix / "lib/systemd/system/placard.service").read_text()
    assert r"\-\-idle\-home" in (prefix / "share/man/man1/placard.1").read_text()
    result = Placard(prefix / "bin/placard", tmp_path).run("--script", "-", stdin="title\nlocation\n")
    assert "Harbour Light" in result.stdout and f"{prefix}/share/placard/" in result.stdout and not result.stderr
