"""Each Raspberry Pi's device tree against the drivers in the image. Nothing is run, so this shows only that none is missing."""

import lzma
import subprocess
from collections.abc import Iterator
from pathlib import Path

import libfdt

from tools.board.images import run
from tools.image.card import Card, Report

D0 = "bcm2712-d-rpi-5-b"
BOARDS = [
    *((f"bcm2837-rpi-{board}", "") for board in ("3-b", "3-b-plus", "3-a-plus", "zero-2-w")),
    *((f"bcm2711-rpi-{board}", "") for board in ("4-b", "400")),
    ("bcm2712-rpi-5-b", ""),
    ("bcm2712-rpi-5-b", "bcm2712d0"),
    ("bcm2837-rpi-3-b", "placard-touch-display"),
    ("bcm2711-rpi-4-b", "placard-touch-display"),
]
# Parts of `compatible`: what finds the root or restarts the board, and what makes the picture.
EARLY = ("sdhci", "sdhost", "emmc", "-usb", "xhci", "dwc3", "pcie", "-pm")
LATE = ("-hdmi", "-hvs", "pixelvalve", "-vc4", "-vc5", "-vc6", "-dsi", "7inch", "firmware-ts")
# Properties that name other devices, each with the one that says how many numbers follow a name.
LISTS = {
    "clocks": "#clock-cells",
    "resets": "#reset-cells",
    "dmas": "#dma-cells",
    "power-domains": "#power-domain-cells",
    "mboxes": "#mbox-cells",
    "phys": "#phy-cells",
    "gpios": "#gpio-cells",
    "gpio": "#gpio-cells",
    **dict.fromkeys(("interrupt-parent", "msi-parent", "supply", "firmware", "ddc", "pinctrl-0"), ""),
}
BUSES = {"simple-bus", "simple-mfd", "pciclass,0604"}


class Tree:
    def __init__(self, path: Path) -> None:
        self.fdt = libfdt.Fdt(path.read_bytes())

    def nodes(self, node: int = 0) -> Iterator[int]:
        """Those that are switched on."""
        yield node
        child = self.fdt.first_subnode(node, libfdt.QUIET_NOTFOUND)
        while child > 0:
            if self.properties(child).get("status", b"okay").startswith(b"okay"):
                yield from self.nodes(child)
            child = self.fdt.next_subnode(child, libfdt.QUIET_NOTFOUND)

    def properties(self, node: int) -> dict[str, bytes]:
        found, offset = {}, self.fdt.first_property_offset(node, libfdt.QUIET_NOTFOUND)
        while offset > 0:
            value = self.fdt.get_property_by_offset(offset)
            found[value.name] = bytes(value)
            offset = self.fdt.next_property_offset(offset, libfdt.QUIET_NOTFOUND)
        return found

    def names(self, node: int) -> list[str]:
        return self.properties(node).get("compatible", b"").decode().split("\0")[:-1]

    def suppliers(self, node: int) -> Iterator[int]:
        if node:
            yield self.fdt.parent_offset(node)
        for name, value in self.properties(node).items():
            kind = name if name in LISTS else name.rsplit("-", 1)[-1]
            cells = [int.from_bytes(value[at : at + 4], "big") for at in range(0, len(value), 4)] if kind in LISTS else []
            while cells and cells[0]:
                yield (supplier := self.fdt.node_offset_by_phandle(cells[0]))
                cells = cells[1 + int.from_bytes(self.properties(supplier).get(LISTS[kind], b""), "big") :]

    def on_the_way_to(self, parts: tuple[str, ...]) -> list[list[str]]:
        """The kernel waits neither for a supplier that is switched off, nor for one that needs the device in turn."""
        switched_on = set(self.nodes())
        waiting = [node for node in switched_on if any(part in name for name in self.names(node) for part in parts)]
        found = set(waiting)
        while waiting:
            device = waiting.pop()
            new = {node for node in self.suppliers(device) if node in switched_on and device not in self.suppliers(node)} - found
            found |= new
            waiting += new
        return [names for node in found - {0} if (names := self.names(node)) and not BUSES & set(names)]


def tree_of(card: Card, board: str, overlay: str) -> Path:
    tree, addition = card.folder / f"{board}{overlay}.dtb", card.folder / "overlay"
    tree.write_bytes(card.read(f"{board}.dtb"))
    if overlay:
        addition.write_bytes(card.read(f"overlays/{overlay}.dtbo"))
        run("fdtoverlay", "-i", tree, "-o", tree, addition)
    return tree


def description_of(path: Path) -> list[str]:
    text = subprocess.check_output(["dtc", "-q", "-s", "-O", "dts", path], text=True)
    return [line for line in text.splitlines() if not line.strip().startswith(("model", "gpio-line-names"))]


def trial(build: Path, folder: Path, report: Report) -> None:
    card, slot = Card(build / "placard-arm64.img", folder), build / "roots/image-arm64.slot/boot"
    kernel = (slot / "vmlinuz").read_bytes()
    early = subprocess.check_output(["cpio", "--quiet", "-i", "--to-stdout", "-F", slot / "initrd.img", "*/modules.alias"])
    modules = next((build / "roots/image-arm64.tree/usr/lib/modules").iterdir())
    # The display's parts have their drivers in one module, which has an alias only for the whole.
    vc4 = lzma.decompress(next(modules.rglob("vc4.ko.xz")).read_bytes())
    late = (modules / "modules.alias").read_bytes() + vc4

    def has_driver(names: list[str], loadable: bytes) -> bool:
        # RP1 is a device on the PCI bus, and its driver knows it by those numbers.
        aliases = [b"pci:v00001DE4d00000001" if name == "pci1de4,1" else f"*C{name} ".encode() for name in names]
        entries = [f"\0{name}\0".encode() for name in names]
        return any(mark in loadable for mark in aliases + entries) or any(entry in kernel for entry in entries)

    for board, overlay in BOARDS:
        tree = Tree(tree_of(card, board, overlay))
        needs = [(names, early) for names in tree.on_the_way_to(EARLY)] + [(names, late) for names in tree.on_the_way_to(LATE)]
        missing = [names for names, loadable in needs if not has_driver(names, loadable)]
        report.check(len(needs) > 15 and not missing, f"{board} {overlay}: {len(needs)} devices have drivers", str(missing))
        pool = tree.properties(tree.fdt.path_offset("/reserved-memory/linux,cma"))["size"]
        report.check(int.from_bytes(pool, "big") >= 128 << 20, "and the display's pool is enlarged")
    is_same = description_of(tree_of(card, "bcm2712-rpi-5-b", "bcm2712d0")) == description_of(tree_of(card, D0, ""))
    report.check(is_same, "the overlay for D0 gives the kernel's own tree for it")
