"""The corpus of designed pages: other people's templates from npm, and the signs in signs/ with real sheets.

All of it is fetched into the build folder, once.
"""

import shutil
import subprocess
import tarfile
from pathlib import Path

SIGNS = Path(__file__).with_name("signs")
TAILWIND = "4.3.5"
SHEETS = ["@picocss/pico@2.1.1", "bulma@1.0.4"]
ONE_PAGE_TEMPLATES = """agency@7.0.12 creative@7.0.7 freelancer@7.0.7 grayscale@7.0.6 landing-page@6.0.6 new-age@6.0.7
resume@7.0.6 stylish-portfolio@6.0.6 one-page-wonder@6.0.6 coming-soon@6.0.7 shop-homepage@5.0.6 shop-item@5.0.6
heroic-features@5.0.6 small-business@5.0.6 business-frontpage@5.0.9 blog-home@5.0.9 full-width-pics@5.0.6"""
# Each package with the folder of its pages, and their names.
TEMPLATES = {
    **{f"startbootstrap-{name}": ("dist", "index") for name in ONE_PAGE_TEMPLATES.split()},
    "startbootstrap-clean-blog@6.0.9": ("dist", "index contact"),
    "startbootstrap-business-casual@7.0.9": ("dist", "index products store"),
    "startbootstrap-modern-business@5.0.7": ("dist", "index faq pricing"),
    "startbootstrap-sb-admin@7.0.7": ("dist", "index login"),
    "startbootstrap-sb-admin-2@4.1.4": (".", "index cards login 404"),
    "admin-lte@3.2.0": (".", "index index2 pages/widgets pages/UI/timeline pages/UI/ribbons pages/forms/general "
                             "pages/examples/profile pages/examples/invoice"),
    "@tabler/preview@1.2.0": ("dist", "index cards alerts buttons chat faq form-elements gallery invoice pricing steps "
                                      "sign-in layout-vertical marketing/index marketing/pricing"),
    "startbootstrap-personal@1.0.1": ("dist", "index resume projects"),
    "gentelella@4.2.0": ("dist/production", "index coming_soon contacts e_commerce pricing_tables invoice"),
    "material-kit@2.0.4": ("examples", "landing-page login-page profile-page"),
    "material-dashboard@3.1.0": ("pages", "dashboard billing tables profile sign-up"),
    "soft-ui-dashboard@1.0.1": ("pages", "dashboard billing profile rtl sign-in"),
    "soft-ui-design-system@1.0.4": ("pages", "about-us author contact-us"),
    "now-ui-kit@1.3.0": ("examples", "landing-page login-page profile-page"),
    "paper-dashboard-2@2.0.0": ("examples", "dashboard tables upgrade user"),
    "black-dashboard@1.0.0": ("examples", "dashboard tables user notifications"),
    "argon-design-system-free@1.2.0": ("examples", "landing login profile register"),
}


def unpacked(package: str, work: Path) -> Path:
    folder = work / package.rsplit("@", 1)[0].lstrip("@").replace("/", "-")
    if folder.exists():
        return folder
    archive = work / subprocess.check_output(["npm", "pack", "--silent", package], cwd=work, text=True).strip()
    with tarfile.open(archive) as files:
        plain = [file for file in files if file.isfile() and file.name.startswith("package/") and ".." not in file.name]
        files.extractall(work, plain)
    archive.unlink()
    return (work / "package").rename(folder)


def built_signs(work: Path) -> list[Path]:
    folder = work / "signs"
    shutil.copytree(SIGNS, folder, dirs_exist_ok=True)
    sheet = folder / "tailwind.css"
    if not sheet.exists() or sheet.stat().st_mtime < max(sign.stat().st_mtime for sign in SIGNS.iterdir()):
        (folder / "package.json").write_text("{}")
        (folder / "input.css").write_text('@import "tailwindcss" source(none); @source "./*-tailwind.html";')
        tools = [f"tailwindcss@{TAILWIND}", f"@tailwindcss/cli@{TAILWIND}"]
        subprocess.run(["npm", "install", "--silent", "--ignore-scripts", *tools], cwd=folder, check=True)
        subprocess.run(["npx", "tailwindcss", "--minify", "-i", "input.css", "-o", sheet.name], cwd=folder, check=True)
    return sorted(folder.glob("*.html"))


def designed_pages(work: Path) -> list[Path]:
    if not shutil.which("npm"):
        raise SystemExit("npm is not installed; run `make deps-peers`")
    work.mkdir(parents=True, exist_ok=True)
    for package in SHEETS:
        unpacked(package, work)
    pages = built_signs(work)
    for package, (folder, names) in TEMPLATES.items():
        pages += [unpacked(package, work) / folder / f"{name}.html" for name in names.split()]
    return pages
