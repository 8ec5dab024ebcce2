"""The disk images of the board test: a Debian system with the package, and sticks."""

import os
import shutil
import subprocess
from pathlib import Path

ENVIRONMENT = {
    **os.environ,
    "PATH": "/usr/sbin:/usr/bin:/sbin:/bin",
    "LC_ALL": "C.UTF-8",
    "DEBIAN_FRONTEND": "noninteractive",
}
MEGABYTE = 1 << 20


def run(*command: str | Path, text: str = "") -> None:
    result = subprocess.run(command, input=text, env=ENVIRONMENT, capture_output=True, text=True)
    if result.returncode:
        raise RuntimeError(f"{' '.join(map(str, command))}:\n{result.stdout[-2000:]}{result.stderr[-2000:]}")


def blank(path: Path, megabytes: int) -> Path:
    with path.open("wb") as file:
        file.truncate(megabytes * MEGABYTE)
    return path


def install_packages(root: Path, packages: dict[str, Path]) -> None:
    """As a user would, except that the dependencies stay from one run to the next."""
    for name, package in packages.items():
        shutil.copy(package, root / f"tmp/{name}.deb")
    run("chroot", root, "dpkg", "--purge", *packages)
    try:
        run("chroot", root, "dpkg", "--install", *(f"/tmp/{name}.deb" for name in packages))
    except RuntimeError:
        run("chroot", root, "apt-get", "update")
        run("chroot", root, "apt-get", "install", "--fix-broken", "--yes", "--no-install-recommends")


def system_image(root: Path, image: Path) -> Path:
    run("chroot", root, "apt-get", "clean")
    run("chroot", root, "systemctl", "enable", "placard")
    (root / "etc/fstab").write_text("/dev/vda / ext4 ro 0 0\n")
    run("mke2fs", "-q", "-t", "ext4", "-O", "^has_journal", "-d", root, blank(image, 3072))
    return image


def stick_with(document: Path, image: Path) -> Path:
    run("mkfs.fat", blank(image, 16))
    run("mcopy", "-i", image, document, "::")
    return image


def sticks(documents: Path, folder: Path) -> dict[str, Path]:
    """FAT has a partition table and the others none. No tool fills exFAT without mounting it, so that is empty."""
    images = {kind: blank(folder / f"{kind}.img", 16) for kind in ("fat", "exfat", "ntfs", "ext4")}
    run("sfdisk", images["fat"], text="start=2048, type=e")
    run("mkfs.fat", "--offset", "2048", images["fat"])
    run("mkfs.exfat", images["exfat"])
    run("mkntfs", "--force", "--quick", images["ntfs"])
    run("mke2fs", "-t", "ext4", "-d", documents, images["ext4"])
    for path in documents.iterdir():
        run("mcopy", "-i", f"{images['fat']}@@{MEGABYTE}", path, "::")
        run("ntfscp", images["ntfs"], path, path.name)
    return images
