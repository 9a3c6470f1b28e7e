"""The docs' examples run, and print what the docs show."""

import re

import pytest
from helpers import CLEAN, PROJECT, code_blocks, run
from PIL import Image


def follow(page, server, scratch, blocks=slice(None)):
    """Runs the page's examples. Yields each output that the page shows, with the real one."""
    output = None
    for language, text in code_blocks(page)[blocks]:
        if language == "text" and output is not None:
            yield text.rstrip("\n"), "\n".join(line.rstrip() for line in output.splitlines())
        output = server.psql(text, "-Pfooter=off") if language == "sql" else None
        if language == "sh" and page in ("doc/tutorial.md", "doc/loading.md"):
            run("bash", "-eo", "pipefail", "-c", text.replace("/tmp", str(scratch)),
                env=server.env, cwd=PROJECT)


@pytest.mark.parametrize("page, fixture", [
    ("README.md", "county"), ("doc/reference.md", "county"), ("doc/algorithm.md", "county"),
    ("doc/plans.md", "county"), ("doc/studies.md", "county"),
    ("doc/tutorial.md", "database"), ("doc/loading.md", "database")])
def test_output_is_as_shown(page, fixture, request, tmp_path):
    shown, printed = zip(*follow(page, request.getfixturevalue(fixture), tmp_path))
    assert shown == printed


def test_tutorial_with_multipolygons_in_degrees(database, tmp_path):
    assert not list(follow("doc/tutorial.md", database, tmp_path, slice(2)))
    database.psql("""
        ALTER TABLE offers ALTER geom TYPE geometry(MultiPolygon, 4326) USING ST_Transform(
            ST_Collect(ST_Expand(geom, 20), ST_Translate(ST_Expand(geom, 20), 60, 0)), 4326);
        DELETE FROM offers WHERE id % 2 = 1;
        ALTER TABLE study_area ALTER geom TYPE geometry(MultiPolygon, 4326) USING ST_Transform(geom, 4326)""")
    first, _, last = (printed for _, printed in follow("doc/tutorial.md", database, tmp_path, slice(2, None)))
    assert "optimal" in first and "optimal" in last
    assert "It is proven" in (tmp_path / "report.html").read_text()
    assert "MULTIPOLYGON" in run("ogrinfo", "-al", tmp_path / "chosen.gpkg")


def test_pictures_come_from_a_run_in_qgis(tmp_path):
    """That installs the plugin from its zip, and presses Run in both dialogs."""
    printed = run(PROJECT / "script/draw-figures", tmp_path, env=CLEAN)
    assert "684 candidates; 942 people, optimal; results viewer open: True" in printed
    assert {path.name for path in tmp_path.iterdir()} == {path.name for path in PROJECT.glob("doc/*.png")}
    for name in ("report.png", "plan-map.png"):
        colours = Image.open(tmp_path / name).convert("RGB").getcolors()
        assert sum(count for count, (red, _, blue) in colours if red > 110 and blue < 40) > 300


def test_links_lead_somewhere():
    for page in [PROJECT / "README.md", *PROJECT.glob("doc/*.md")]:
        for link, anchor in re.findall(r'(?:\]\(|src=")(?!http)([^#)"]*)#?([^)"]*)', page.read_text()):
            target = page.parent / link if link else page
            assert target.exists(), f"{page.name}: {link}"
            if anchor:
                assert f"# {anchor.replace('-', ' ')}\n" in target.read_text().lower().replace("?", "")
