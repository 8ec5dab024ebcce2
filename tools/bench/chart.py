"""The race as an SVG of bars."""

import math
from pathlib import Path

Results = dict[str, dict[str, float]]
MEASURES = {"finished": "Finished screen, ms", "cpu": "CPU time, ms", "pss": "Memory (PSS), MB"}
ROW, COLUMN, LEFT, TOP = 16, 240, 90, 28


def write_chart(pages: dict[str, Results], path: Path) -> None:
    parts = [
        f'<text x="{LEFT + i * COLUMN}" y="18" font-weight="bold">{title}</text>'
        for i, title in enumerate(MEASURES.values())
    ]
    y = TOP
    for page, results in pages.items():
        parts.append(f'<text x="6" y="{y + 14}" font-weight="bold">{page}</text>')
        for row, (name, result) in enumerate(results.items(), 1):
            top = y + row * ROW + 4
            parts.append(f'<text x="14" y="{top + 10}">{name}</text>')
            for i, key in enumerate(MEASURES):
                x, width = LEFT + i * COLUMN, max(1, round(60 * math.log10(result[key] / 5)))
                color = "#1f6fb8" if name == "Placard" else "#b6c2cf"
                parts.append(f'<rect x="{x}" y="{top}" width="{width}" height="12" fill="{color}"/>')
                parts.append(f'<text x="{x + width + 4}" y="{top + 10}">{result[key]:.0f}</text>')
        y += (len(results) + 1) * ROW + 8
    parts.append(f'<text x="6" y="{y + 14}">Bars are on a logarithmic scale that starts at 5.</text>')
    size = f'width="{LEFT + len(MEASURES) * COLUMN}" height="{y + 24}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">'
    path.write_text("\n".join([head, f'<rect {size} fill="white"/>', *parts, "</svg>\n"]))
