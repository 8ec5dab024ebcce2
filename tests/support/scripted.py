"""The scripted pages whose results Chromium has given. `tools.conformance.scripted --record` writes those."""

import subprocess
from pathlib import Path

PAGES = Path(__file__).resolve().parents[1] / "helpers/script/pages"
LIBRARIES = "jquery", "jquery-ui", "bootstrap5", "moment", "vue", "impress", "chart.js"
# After each step, in milliseconds.
PAUSE = 1200


def copy_library(name: str, folder: Path) -> None:
    """Into lib/. Debian's are full of symbolic links, which a set does not follow."""
    (folder / "lib").mkdir(exist_ok=True)
    subprocess.run(["cp", "-rL", f"/usr/share/javascript/{name}", folder / "lib"], check=True)
