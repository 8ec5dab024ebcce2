from pathlib import Path


def children_of(process: int) -> list[int]:
    """Those that its main thread started."""
    return [int(child) for child in Path(f"/proc/{process}/task/{process}/children").read_text().split()]
