"""The pages are written to be read in a checkout. This hook makes their links work on the site."""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).resolve().parents[2]
# The pages that live outside docs/, by their names on the site.
OUTSIDE = {"index.md": "README.md", "contributing.md": "CONTRIBUTING.md"}
_CODE_OR_LINK = re.compile(
    r"^```.*?^```|`[^`\n]*`|\[((?:`[^`\n]*`|[^\]`])*)\]\((?!\w+:|#)([^)#\s]+)(#[^)\s]*)?\)",
    re.MULTILINE | re.DOTALL,
)


def on_files(files: Files, config: MkDocsConfig) -> None:
    for name, source in OUTSIDE.items():
        files.append(File.generated(config, name, abs_src_path=str(ROOT / source)))


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    name = page.file.src_uri
    folder = posixpath.dirname(OUTSIDE.get(name, f"docs/{name}"))
    moved = {source: f"docs/{name}" for name, source in OUTSIDE.items()}

    def relink(match: re.Match[str]) -> str:
        text, link, anchor = match.groups("")
        if not link:
            return match[0]
        target = posixpath.normpath(posixpath.join(folder, link))
        target = moved.get(target, target)
        if not target.startswith("docs/") or (ROOT / target).is_dir():
            return text  # the site has no source files or folders to link to
        return f"[{text}]({posixpath.relpath(target, posixpath.dirname(f'docs/{name}'))}{anchor})"

    return _CODE_OR_LINK.sub(relink, markdown)
