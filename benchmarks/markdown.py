"""How every benchmark prints."""

from collections.abc import Iterable, Sequence
from pathlib import Path


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def figure(value: float) -> str:
    """Three significant digits."""
    return f"{float(f'{value:.3g}'):,.12g}"


def fill(path: Path, texts: dict[str, str]) -> None:
    """Put each text into a page, between the comment with its name and the next "end"."""
    page = path.read_text(encoding="utf-8")
    for name, text in texts.items():
        before, start, rest = page.partition(f"<!-- {name} -->\n")
        if not start:
            raise ValueError(f"{path} has no place marked <!-- {name} -->")
        page = f"{before}{start}\n{text}\n\n{rest[rest.index('<!-- end -->') :]}"
    path.write_text(page, encoding="utf-8")
