"""The report's page, as headless Chromium reads it on a phone."""

import html
import json
import os
import re

import pytest
from helpers import Server, run

HOSTILE = """</td><script>document.title = 1</script><img src=x> "Thüringen" & {{map}}"""
PHONE = """<!DOCTYPE html><pre></pre><iframe src="page.html" width="360" height="640" onload="
    const page = this.contentDocument, root = page.documentElement;
    document.querySelector('pre').textContent = JSON.stringify({
        title: page.querySelector('h1').textContent,
        cells: [...page.querySelectorAll('td')].map(cell => cell.textContent),
        foreign: page.querySelectorAll('script, link, [src], [href]').length,
        overflow: root.scrollWidth - root.clientWidth,
        headless: [...page.querySelectorAll('table')].filter(table => !table.tHead).length,
        pictures: [...page.querySelectorAll('.map, .chart')].filter(svg => svg.getBBox().width > 0).length});
"></iframe>"""


def chromium(folder, page, option):
    as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
    return run("chromium", "--headless", *as_root, "--disable-gpu", "--disable-dev-shm-usage",
               "--disable-background-networking", "--allow-file-access-from-files",
               f"--user-data-dir={folder}/profile", option, f"file://{folder}/{page}")


@pytest.mark.parametrize("sites, arguments", [
    ("SELECT id, geom, 'x' AS land FROM sites", "100"),
    ("SELECT id, ST_Transform(geom, 4326), 'x' AS land FROM sites LIMIT 1", "1"),
    ("SELECT id, ST_Centroid(geom), id / 25 AS land FROM sites",
     "max_impact => 9000, radius => 900, zone_max => '9'")])
def test_page_fits_and_keeps_text_as_text(county, tmp_path, sites, arguments):
    query = f"SELECT *, CASE WHEN id = 1 THEN '<b>&amp;' ELSE land::text END AS name FROM ({sites}) s"
    page = county.psql(f"""SET minpu.work_limit = 1e8;
        SELECT html FROM minpu_report('homes', $q${query}$q$, {arguments}, zone => 'name',
                                      title => $t${HOSTILE}$t$)""")
    (tmp_path / "page.html").write_text(page)
    (tmp_path / "phone.html").write_text(PHONE)
    dumped = re.search("<pre>(.*?)</pre>", chromium(tmp_path, "phone.html", "--dump-dom"))[1]
    seen = json.loads(html.unescape(dumped))
    assert "<b>&amp;" in seen.pop("cells")
    assert seen == {"title": HOSTILE, "foreign": 0, "overflow": 0, "headless": 0, "pictures": 2}
    assert len(page) < 2e6

    chromium(tmp_path, "page.html", f"--print-to-pdf={tmp_path}/page.pdf")
    assert re.search(rb"/MediaBox \[0 0 59[45]", (tmp_path / "page.pdf").read_bytes())  # A4, in points


@pytest.mark.parametrize("encoding, name", [("LATIN1", "Thüringen"), ("WIN1251", "Тверь"), ("EUC_JP", "北海道"),
                                            ("SQL_ASCII", "Łódź")])
def test_names_survive_any_server_encoding(encoding, name):
    Server().psql(f"CREATE DATABASE encoded TEMPLATE template0 ENCODING '{encoding}' LOCALE 'C'")
    try:
        page = Server(PGDATABASE="encoded", PGCLIENTENCODING="UTF8").psql(f"""
            CREATE EXTENSION minpu CASCADE;
            SELECT html FROM minpu_report('SELECT ST_Point(0, 0) AS geom',
                $$SELECT '{name}' || n AS id, '{name}' AS land, ST_Point(n, 0) AS geom
                  FROM generate_series(1, 2) n$$, 1, radius => 1, zone => 'land', title => '{name}')""")
    finally:
        Server().psql("DROP DATABASE encoded WITH (FORCE)")
    assert page.isascii()
    for markup in (f"<h1>{name}</h1>", f"<td>{name}</td>", f"<td>{name}2</td>"):
        assert markup in html.unescape(page)
