"""The manual's snippets run, its longer commands parse, and its links lead somewhere."""

import os
import re
import shlex
import subprocess
import sys
from itertools import groupby
from pathlib import Path

import pytest
import typer

from eqnet_cli.app import make_app

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def fences(page, *languages):
    return [fence for fence in FENCE.findall(page.read_text()) if fence[0] in languages]


def pages_with(*languages):
    pages = [page for page in PAGES if fences(page, *languages)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pages_with("python", "sh")
def test_a_pages_snippets_run_in_order_in_an_empty_folder(page, tmp_path):
    # The set-up scripts are what runs this test.
    snippets = [fence for fence in fences(page, "python", "sh") if "scripts/" not in fence[1]]
    text = "".join(code for _, code in snippets)
    if re.search(r"gnuradio|eqnet (link|tx|rx|grc|doctor)", text):
        pytest.importorskip("gnuradio.gr")
    if re.search(r"eqnet train|eqnet_training", text):
        pytest.importorskip("torch")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "EQNET_MODELS": str(tmp_path / "models")}
    for language, group in groupby(snippets, key=lambda fence: fence[0]):
        code = "\n".join(code for _, code in group)
        interpreter = [sys.executable] if language == "python" else ["bash", "-e"]
        result = subprocess.run(
            [*interpreter, "-c", code],
            cwd=tmp_path,
            env=environment,
            capture_output=True,
            text=True,
        )
        assert result.returncode == 0, f"{code}\n{result.stdout}{result.stderr}"


@pages_with("console")
def test_commands_too_long_to_run_use_options_that_exist(page):
    commands = typer.main.get_command(make_app()).commands
    text = "".join(code for _, code in fences(page, "console")).replace("\\\n", " ")
    for line in re.findall(r"^\$ (?:\S*/)?eqnet (\w.*)", text, re.MULTILINE):
        name, *words = shlex.split(re.split(r" (?:&&?|\||;)", line)[0], comments=True)
        known = {flag for each in commands[name].params for flag in each.opts + each.secondary_opts}
        used = {word.partition("=")[0] for word in words if word.startswith("--")}
        assert used <= known | {"--help"}, line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings_that_exist(page):
    prose = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text()))
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]
            assert anchor in anchors, link
