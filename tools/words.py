"""Finds Placard's own messages, and checks that each catalogue has them. `make lint` runs it.

Usage: python3 -m tools.words [--update]

With --update, each catalogue gets an empty entry for what it lacks, and loses those that are no longer used.
A message is cut at ": " and "; ", as src/platform/words.c cuts it, and each value in it is written %s.
"""

import ast
import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
STRINGS = r'(?:"(?:\\.|[^"\\\n])*"\s*)+'
JOINT = re.compile(r'[:;] (?=(?:[^"]*"[^"]*")*[^"]*$)')
Catalogue = dict[str, list[str]]


def text_of(strings: str) -> str:
    return str(ast.literal_eval(f"({strings})"))


def in_c() -> Iterator[str]:
    for path in sorted((ROOT / "src").rglob("*.[ch]")):
        source = path.read_text()
        for strings in re.findall(rf"\bN_\(\s*({STRINGS})\)", source) + re.findall(rf" SET_FILE,\s*({STRINGS})\)", source):
            yield from JOINT.split(re.sub(r"%[.*\d]*(?:ll|z)?[sdu]", "%s", text_of(strings)))


def in_assets() -> Iterator[str]:
    for path in sorted((ROOT / "assets").rglob("*.html")):
        for text in re.findall(r"\{\{#_}}(.*?)\{\{/_}}", path.read_text()):
            yield from JOINT.split(re.sub(r"<b>.*?</b>|\{\{.*?}}", "%s", text))
    for path in sorted((ROOT / "assets/owner").glob("*.js")):
        yield from map(text_of, re.findall(r"""\bt\(\s*('[^'\n]*'|"[^"\n]*")""", path.read_text()))


def is_covered(message: str, by: str) -> bool:
    """As "it needs the package x" is by "it needs the package %s"."""
    return (
        message != by
        and by.endswith("%s")
        and not by.startswith("%s")
        and by.count("%") == 1
        and " " in by
        and bool(re.fullmatch(re.escape(by).replace("%s", r"[^ ]*[^ .]"), message))
    )


def messages() -> list[str]:
    found = [
        text
        for text in dict.fromkeys([*in_c(), *in_assets()])
        if re.search(r"(?<!%)[A-Za-z][a-z]|^%s\.$", text) and not re.fullmatch(r"(\w+,)+\w+", text)
    ]
    patterns = [text for text in found if "%s" in text]
    return [text for text in found if not any(is_covered(text, pattern) for pattern in patterns)]


def is_plural(message: str, wanted: list[str]) -> bool:
    return message.startswith("%s") and message.removesuffix("s") != message and message[:-1] in wanted


def read(path: Path) -> Catalogue:
    catalogue: Catalogue = {}
    for keyword, strings in re.findall(rf"^(msgid|msgstr)(?:\[\d])? ({STRINGS})", path.read_text(), re.M):
        if keyword == "msgid":
            forms = catalogue[text_of(strings)] = []
        else:
            forms.append(text_of(strings))
    return catalogue


def quoted(text: str) -> str:
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", '\\n"\n"').removesuffix('"\n"') + '"'


def write(path: Path, catalogue: Catalogue, wanted: list[str]) -> None:
    entries = ["# Model-translated. docs/languages.md says how to correct it."]
    for message in ["", *wanted]:
        forms = catalogue.get(message, [""])
        if is_plural(message + "s", wanted) and message + "s" in wanted:
            entries.append(f"msgid {quoted(message)}\nmsgid_plural {quoted(message + 's')}")
            entries += [f"msgstr[{index}] {quoted(form)}" for index, form in enumerate(forms)]
        elif not is_plural(message, wanted):
            entries.append(f"msgid {quoted(message)}\nmsgstr {quoted(forms[0])}")
    path.write_text("\n".join(entries).replace("\nmsgid ", "\n\nmsgid ").replace("\n\n", "\n", 1) + "\n")


def faults_of(catalogue: Catalogue, message: str) -> Iterator[str]:
    forms = catalogue.get(message, [""])
    if not all(forms):
        yield "is not translated"
    elif len(re.findall(r"%(?:\d\$)?s", forms[-1])) != message.count("%s") or forms[-1].count("%") != message.count("%"):
        yield "has other values than its translation"
    elif forms[0].count("|") != message.count("|"):
        yield "has other parts than its translation"
    elif re.search('[<>&"]', "".join(forms)):
        yield 'has a translation with one of <>&", which would be markup'


def main() -> None:
    wanted, faults = messages(), []
    for path in sorted((ROOT / "assets/words").glob("*.po")):
        if "--update" in sys.argv:
            write(path, read(path), wanted)
        catalogue = read(path)
        for message in (text for text in wanted if not is_plural(text, wanted)):
            faults += [f'{path.relative_to(ROOT)}: error: "{message}" {fault}' for fault in faults_of(catalogue, message)]
        faults += [f'{path.relative_to(ROOT)}: error: "{old}" is not used' for old in catalogue if old and old not in wanted]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main()
