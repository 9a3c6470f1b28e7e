"""The docs' examples run, and print what the docs show."""

import re

import pytest
from helpers import PROJECT, code_blocks, run


def follow(page, server, scratch):
    """Runs the page's examples. Yields each output that the page shows, with the real one."""
    output = None
    for language, text in code_blocks(page):
        if language == "text" and output is not None:
            yield text.rstrip("\n"), "\n".join(line.rstrip() for line in output.splitlines())
        output = server.psql(text, "-Pfooter=off") if language == "sql" else None
        if language == "sh" and page in ("doc/tutorial.md", "doc/loading.md"):
            run("bash", "-eo", "pipefail", "-c", text.replace("/tmp", str(scratch)),
                env=server.env, cwd=PROJECT)


@pytest.mark.parametrize("page, fixture", [
    ("README.md", "county"), ("doc/reference.md", "county"), ("doc/algorithm.md", "county"),
    ("doc/plans.md", "county"), ("doc/tutorial.md", "database"), ("doc/loading.md", "database")])
def test_output_is_as_shown(page, fixture, request, tmp_path):
    shown, printed = zip(*follow(page, request.getfixturevalue(fixture), tmp_path))
    assert shown == printed


def test_links_lead_somewhere():
    for page in [PROJECT / "README.md", *PROJECT.glob("doc/*.md")]:
        for link, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^#)"]*)#?([^)"]*)', page.read_text()):
            target = page.parent / link if link else page
            assert target.exists(), f"{page.name}: {link}"
            if anchor:
                assert f"# {anchor.replace('-', ' ')}\n" in target.read_text().lower()
