"""A study's mistaken input is named, its hint mends it as typed, and the mended call is silent."""

import re

import pytest

# Three hamlets, 8 km apart, with a site in each.
HAMLETS = "(VALUES (1, 70), (2, 4), (3, 25)) v(n, w), ST_Point(400000 + 8000 * n, 5800000, 25833) g"


def homes(geom="g", weight="w"):
    return f"SELECT {weight} AS weight, {geom} AS geom FROM {HAMLETS}"


def sites(geom="g", others="1 AS mw"):
    return f"SELECT n AS id, {others}, {geom} AS geom FROM {HAMLETS}"


def by_row(*values):
    literals = [f"'{value}'" if isinstance(value, str) else str(value) for value in values]
    return f"(ARRAY[{', '.join(literals)}])[n]"


def raster(cells, kind="32BF", no_data="NULL"):
    """Four cells in a row; FIELDS has a site on each pair."""
    return f"""SELECT ST_SetValues(ST_AddBand(ST_MakeEmptyRaster(4, 1, 400000, 5802000, 2000, -2000, 0, 0,
               25833), '{kind}'::text, 0, {no_data}), 1, 1, 1, ARRAY[{cells}]::float8[]) AS rast"""


FIELDS = """SELECT n AS id, ST_MakeEnvelope(396000 + 4000 * n, 5800000, 400000 + 4000 * n, 5802000, 25833)
            AS geom FROM generate_series(1, 2) n"""
GRID = """SELECT CASE WHEN x < 9 THEN 900 ELSE 9 END AS weight,
                 ST_Transform(ST_Point(400000 + 1000 * x, 5790500 + 1000 * y, 25833), {}) AS geom
          FROM generate_series(0, 29) x, generate_series(0, 19) y"""
BLOCKS = """SELECT 10 + x AS weight, ST_Expand(ST_Point(404200 + 400 * x, 5796200 + 400 * y, 25833), 200)
            AS geom FROM generate_series(0, {}) x, generate_series(0, 19) y"""
SCATTER = """SELECT 1 + n % 3 AS weight, ST_Point(404000 + abs(hashint4(n)) % {},
             5796000 + abs(hashint4(-n)) % 8000, 25833) AS geom FROM generate_series(1, 3000) n"""


def plan(people=homes(), places=sites(), rest="1, radius => 900"):
    return f"""SELECT string_agg(site_key, ',' ORDER BY seq), round(max(impact))
               FROM minpu_plan($q${people}$q$, $q${places}$q$, {rest});"""


ZONED = "2, radius => 900, zone => 'land', "
PREFIXED = "ST_Translate(g, CASE n WHEN 1 THEN 33e6 ELSE 0 END, 0)"


@pytest.mark.parametrize("people, places, rest, said, mended", [
    (homes(PREFIXED), None, None, "zone prefix", "2|4"),
    (homes(PREFIXED + "::geometry(Point, 25833)"), None, None, "zone prefix", "2|4"),
    (None, sites(PREFIXED), None, "zone prefix", "2|4"),
    (None, sites("ST_Translate(g, 33e6, 0)"), None, "zone prefix", "2|4"),
    (homes("ST_SetSRID(g, 5650)"), None, None, "lack the zone", "2|4"),
    (homes(weight=by_row("1.070", "400", "2.500")), None, None, "separators of thousands", "2|400"),
    (GRID.format(25833), None, "1, radius => 450", "grid with a step of 1000", "[23]|6"),
    (GRID.format(4326), None, "1, radius => 450", "grid with a step of", "[23]|6"),
    *[(raster([mark, 6, 20, 30], kind), FIELDS, "1", "mark for no data", "1|6")
      for kind, mark in [("8BUI", 255), ("16BSI", 32767), ("32BUI", 2 ** 32 - 1), ("32BF", 999999),
                         ("64BF", 1.7e38)]],
    (raster([9999, -1, 20, 30], no_data=-1), FIELDS, "1", "mark for no data", "1|0"),
    (raster([-200, 6, 20, 30]), FIELDS, "1", "holds -200", "1|6"),
    (raster([-0.4, -200, 20, -1.5], no_data=-200), FIELDS, "1", "holds -0.4", "1|0"),
    *[(None, sites(others=by_row("East", "West", blank) + " AS land"), ZONED + "zone_min => '1'",
       "a zone of its own", "1,2|74") for blank in ("", " ", "N/A")],
    *[(None, sites(others=by_row("Far", one, other) + " AS land"), ZONED + "zone_max => '1'",
       "differ only in", "1,2|74")
      for one, other in [("Ost", "OST"), ("Ost", "Ost\u00a0"), ("Île", "I\u0302le"), ("Île", "Ile"),
                         ("Юг", "юг"), ("07", "7"), ("Ost", "<b>Ost</b>"), ("Ost", "**Ost**")]],
    *[(None, sites(others=by_row(*texts) + " AS mw"), "1203.5, radius => 900, value => 'mw'",
       "not a plain number", "2,3|29")
      for texts in [("0,5", "1201", "2.5"), ("0.5", "1.201,0", "2.5"), ("0.5", "1,201.0", "2.5"),
                    ("0.5", "1 201", "2.5"), ("0,5 MW", "1201 MW", "2.5 MW"), ("$0.5", "$1201", "$2.5")]],
])
def test_hint_mends_the_study(minpu, people, places, rest, said, mended):
    layers = {"people": people or homes(), "sites": places or sites()}
    rest = rest or "1, radius => 900"
    messages = minpu.attempt(plan(*layers.values(), rest))[1]
    assert said in messages
    expression, column = re.search(r"HINT: .*(?:as in|query with) (.*) AS (\w+)\.\n", messages).groups()
    role = "sites" if places and places != FIELDS else "people"
    names = minpu.psql(f"{layers[role]} LIMIT 0", "-A").splitlines()[0].split("|")
    selected = [f"{expression} AS {name}" if name == column else name for name in names]
    layers[role] = f"SELECT {', '.join(selected)} FROM ({layers[role]}) given"
    printed, messages = minpu.attempt(plan(*layers.values(), rest))
    assert re.fullmatch(mended.replace("|", r"\|"), printed) and not messages


def zone_key(names, key):
    return plan(places=sites(others=by_row(*names) + " AS land"), rest=ZONED +
                f"zone_min => '{{\"{key}\": 1}}'")


@pytest.mark.parametrize("query, rows, said", [
    (plan(homes(weight=by_row(1.075, 400, 250))), "1|1", "separators of thousands"),
    (plan(homes(weight=by_row(70, 99999, 25))), "3|25", "holds 99999, which looks like a mark"),
    (plan(homes() + " UNION ALL SELECT 99, NULL"), "2|4", "as a total does.*\n.*leave that row out"),
    (plan(BLOCKS.format(59) + " UNION ALL SELECT 47400, ST_Point(404000, 5796000, 25833)"), "1|31[0-9]",
     "as all others together"),
    (plan(homes() + " UNION ALL SELECT 9, ST_Point(0, 0, 25833)"), "2|4", r"1 rows of people lie at \(0 0\)"),
    (plan(f"{BLOCKS.format(59)} UNION ALL ({BLOCKS.format(59)} LIMIT 1)"), "1|31[0-9]",
     "repeat the same polygon"),
    (plan(f"{BLOCKS.format(59)} UNION ALL SELECT 9, ST_Expand(ST_Point(416000, 5800000, 25833), 12000)"),
     "1|31[0-9]", "polygons of people overlap"),
    (plan(f"{raster([1, 0, 0, 9])} UNION ALL {raster([2, 0, 0, 8])}", FIELDS, "1"), "1|3",
     "rasters of people overlap"),
    (plan(raster([2e6, 3e6, 2e6, 4e6]), FIELDS, "1"), "1|5000000", "1000000 on a square kilometre"),
    (plan(f"SELECT ST_AddBand(rast, '8BUI'::text) FROM ({raster([1, 2, 3, 4])}) r", FIELDS, "1"), "1|3",
     "2 bands"),
    (plan(f"SELECT rast, ST_Envelope(rast) geom FROM ({raster([1, 2, 3, 4])}) r", FIELDS, "2"), "1,2|1",
     'column "rast" of people was passed over'),
    (f"""BEGIN; CREATE TABLE cells AS {raster([1, 2, 3, 4])}; CREATE TABLE o_2_cells AS TABLE cells;
         SELECT FROM AddOverviewConstraints('public', 'o_2_cells', 'rast', 'public', 'cells', 'rast', 2);
         {plan('o_2_cells', FIELDS, '1')} ROLLBACK""", "1|3", "is an overview.*\n.*which is public.cells"),
    (plan(places=sites(others='3 AS "Value", 1 AS cost')), "2|4", "value => 'Value'(?s:.*)cost => 'cost'"),
    (plan(places=sites(others="5 AS floors, 4 AS kw"), rest="9, radius => 900"), "", "value => 'kw'"),
    (plan(rest="1, radius => 0.9"), "2|4", "radius => 900"),
    (plan(rest="2, radius => 900, min_distance => 10"), "2,3|29", "min_distance => 10000"),
    (plan(places=sites("CASE n WHEN 3 THEN ST_Translate(g, -7999.7, 0) ELSE g END"), rest="2, radius => 900"),
     "2,3|4", "sites 2 and 3 stand on the same ground"),
    (plan(places=sites("ST_Buffer(ST_Translate(g, CASE n WHEN 3 THEN -7900 ELSE 0 END, 0), 200)"),
          rest="2, radius => 900"), "2,3|4", "on the same ground"),
    (plan(places=sites("CASE n WHEN 2 THEN ST_MakeLine(g, ST_Translate(g, 7900, 0)) ELSE g END"),
          rest="2, radius => 900, min_distance => 500"), "2,3|29", "nearer than min_distance"),
    (plan(places=sites(others=by_row("new", "built", "new") + " AS fixed")), "",
     r"values are 'new', 'built'\. .* fixed IN \(\)"),
    (plan(places=sites(others=by_row(0, 2, 3) + " AS fixed")), "", r"values are 0, 2, 3\."),
    (plan(places=sites(others=by_row("<5", "1", "1") + " AS mw"), rest="1, radius => 900, value => 'mw'"), "",
     "Put one plain number"),
    (zone_key(["Aachen", "Köln", "Kleve"], "KOLN"), "", 'as "Köln" does'),
    (zone_key(["Aachen", "Köln", "Kleve"], "Klewe"), "", 'as "Kleve" does'),
    (zone_key(["001", "012", "120"], "12"), "", 'as "012" does'),
    (zone_key(["Aachen", "Köln", "Kleve"], "Bonn"), "", 'holds "Aachen", "Kleve", "Köln"'),
    (plan(rest="max_impact => 3, radius => 900"), "|", "least impact of one site is 4"),
    (plan(places=sites(others="0 AS mw"), rest="max_impact => 99, radius => 900, value => 'mw'"), "|",
     "is 0 for each"),
    (plan(places=sites(others="3 AS mw, 1 AS land"),
          rest="max_impact => 99, radius => 900, value => 'mw', zone => 'land', zone_max => '2'"), "|",
     "than its zone_max allows"),
    *[(f"SELECT count(*) FROM minpu_tradeoff($q${homes()}$q$, $q${sites()}$q$, {goal}, radius => 900, "
       "steps => 4)",
       rows, said) for goal, rows, said in [
        ("6", "2", "2 of the 4 steps are impossible.*\n.*reach 3, not 4.5"), ("1e9", "0", "4 of the 4 steps"),
        ("1, zone => 'mw', zone_min => '1e9'", "0", "zone 1 can reach 3, not 250000000")]],
    (f"BEGIN; CREATE ROLE blind; REVOKE SELECT ON spatial_ref_sys "
     f"FROM PUBLIC; SET ROLE blind; {plan()} ROLLBACK",
     "2|4", "GRANT SELECT ON public.spatial_ref_sys TO blind"),
    (plan("SELECT 1", "", "1").replace("$q$SELECT 1$q$, $q$$q$", "1::regclass, 1::regclass"), "",
     "made again"),
    *[(plan(people, rest="3, radius => 900"), r"1,2,3|\d+",
       "1 of the 3 chosen sites lies at the edge of the data: 3")
      for people in (BLOCKS.format(49), SCATTER.format(20000),
                     f"SELECT weight, ST_Transform(geom, 4326) FROM ({SCATTER.format(20000)}) s",
                     f"SELECT weight, geom::geometry(Point, 25833) FROM ({SCATTER.format(20000)}) s",
                     f"SELECT * FROM ({BLOCKS.format(59)}) b WHERE ST_XMin(geom) < 424000 OR ST_YMin(geom) "
                     "< 5798000",
                     """SELECT ST_AddBand(ST_MakeEmptyRaster(40, 16, 404000, 5804000, 500, -500, 0, 0, 25833),
                                          '32BF'::text, 3)""")],
])
def test_mistake_is_named(minpu, query, rows, said):
    printed, messages = minpu.attempt(query)
    assert re.fullmatch(rows.replace("|", r"\|"), printed)
    assert re.search(said, messages) and "HINT:" in messages


def world(cells, place):
    return plan(f"SELECT {cells} AS rast", f"SELECT 1 AS id, ST_Point({place}, 4326)", "1, radius => 20000")


def lattice_plan(area, step):
    return f"""SELECT count(*) = (SELECT count(*) FROM minpu_lattice({area}, {step})) FROM minpu_densest(
               'SELECT ARRAY[1] AS covered_by', $q$SELECT * FROM minpu_lattice({area}, {step})$q$, 9, NULL,
                   {step})"""


def summed(kind, count):
    values = f"(1.1 + n % 9 * 0.37)::{kind}"
    return f"""SELECT count(*) FROM minpu_plan('SELECT ARRAY[1] AS covered_by',
               'SELECT n AS id, {values} AS mw FROM generate_series(1, {count}) n',
               (SELECT sum({values}) FROM generate_series(1, {count}) n), value => 'mw')"""


HOOK = """ST_Translate('SRID=25833;POLYGON((0 0, 4000 0, 4000 200, 200 200, 200 4000, 0 4000, 0 0))',
                       408000, 5800000)"""


@pytest.mark.parametrize("query, rows", [
    (plan(), "2|4"),
    (plan(BLOCKS.format(59)), "1|31[0-9]"),
    (plan(f"SELECT weight * (ST_XMin(geom) > 408000)::int AS weight, geom FROM ({BLOCKS.format(59)}) b"),
     "1|7[4-9]"),
    (plan(f"{BLOCKS.format(59)} UNION ALL SELECT 0, ST_Expand(ST_Point(416000, 5800000, 25833), 12000)"),
     "1|31[0-9]"),
    (plan(SCATTER.format(24000), rest="3, radius => 900"), r"1,2,3|\d+"),
    (plan(homes(weight=by_row("1.125", "0.500", "2.000"))), "2|0"),
    (plan(raster([-1e-8, 6, 20, 30]), FIELDS, "1"), "1|6"),
    (zone_key([1, 7, 9], "007"), "2,3|29"),
    (plan(places=sites() + " UNION ALL SELECT 4, 1, ST_Point(416000, 5800000, 25833)",
          rest="2, radius => 900, min_distance => 1"), "[234],[34]|29"),
    # Grads, and heights: the people are 880 m from the sites.
    *[(plan(homes(f"ST_Transform(ST_Translate(g, 0, 880), {srid})"), sites(f"ST_Transform(g, {other})")),
       "2|4")
      for srid, other in [(4807, 4807), (4807, 25833), (25833, 4807), (4326, 5942), (5942, 5942)]],
    (world("ST_Tile(ST_AddBand(ST_MakeEmptyRaster(360, 180, -180, 90, 1, -1, 0, 0, 4326), '32BF'::text, "
           "1e4, -1),"
           "128, 128, true)", "0, -60"), "1|20[0-4][0-9]"),
    (world("ST_AddBand(ST_MakeEmptyRaster(180, 91, -181, 91, 2, -2, 0, 0, 4326), '32BF'::text, 4e4)",
           "0, 60"),
     "1|20[0-4][0-9]"),
    (world("ST_AddBand(ST_MakeEmptyRaster(182, 90, -182e5, 9e6, 2e5, -2e5, 0, 0, 54009), '32BF'::text, 4e4)",
           "-179.9, 30"), "1|12[3-7][0-9]"),
    (plan("SELECT ST_Point(x, y, 4326) FROM (VALUES (179.99, -40), (-179.99, -40), (83, 0), (-97, 0)) v(x, "
          "y)",
          "SELECT 1 AS id, ST_Transform(ST_Point(180, -40, 4326), 2193)"), "1|2"),
    (plan(homes("ST_Collect(ST_Transform(g, 4326), ST_Point(105, 0, 4326))")), "2|4"),
    # A polygon that no local map can hold has 10 people on each square kilometre.
    (plan("SELECT 1e-5 * ST_Area(ST_Segmentize(g, 0.5)::geography) AS weight, g "
          "FROM ST_MakeEnvelope(0, 0, 110, 60, 4326) g", rest="3, radius => 2000"), "1,2,3|37[2-9]"),
    *[(lattice_plan(f"ST_MakeEnvelope(20, {north}, {20 + step / 1e4}, {north + step / 2e4}, 4326)::geography",
                    step),
       "t") for north in (0, 68) for step in (20, 700, 30000)],
    (lattice_plan("ST_MakeEnvelope(4e5, 58e5, 403e3, 5803e3, 25833)", 333.3), "t"),
    (plan(places=sites("ST_Point(408000 + 899.999 * n, 5800000, 25833)"),
          rest="max_impact => 99, radius => 900, min_distance => 900"), "1,3|70"),
    *[(summed(kind, count), str(count)) for kind in ("float8", "real", "numeric") for count in (3, 77, 1500)],
    *[(plan(places=sites(others=f"{total} / 3.0 AS mw, 1 AS land"),
            rest=f"{total}, radius => 900, value => 'mw', zone => 'land', zone_min => '{total}', "
                 f"zone_max => '{total}'").replace("max(impact)", "max(total_value) - " + str(total)),
       "1,2,3|-?0")
      for total in (10, 20)],
    (plan(places=sites(others="1e14 + n AS mw"), rest="1e14 + 3, radius => 900, value => 'mw'"), "3|25"),
    # The hook's centroid is 1,076 m east and north of its corner.
    *[(plan(homes() + " UNION ALL SELECT 0, ST_Point(4e5, 581e4, 25833)",
            places=f"""SELECT 1 AS id, ST_Transform({HOOK}, {srid}) UNION ALL
                       SELECT 2, ST_Transform(ST_Point(409076, 5801076 + {north}, 25833), {srid})""",
            rest="max_impact => 99, radius => 50, min_distance => 500").replace("max(impact)", "count(*)"),
       rows)
      for srid in (25833, 4326) for north,
      rows in [(490, r"\d|1"), (-490, r"\d|1"), (510, "1,2|2"), (-510, "1,2|2")]],
])
def test_right_input_has_the_right_answer_in_silence(minpu, query, rows):
    printed, messages = minpu.attempt(query)
    assert re.fullmatch(rows.replace("|", r"\|"), printed) and not messages


def test_a_large_raster_is_read_through_its_index(minpu):
    printed, messages = minpu.attempt(f"""
        BEGIN;
        CREATE TABLE tiles (rast raster);
        CREATE INDEX ON tiles USING gist (ST_ConvexHull(rast));
        INSERT INTO tiles SELECT ST_AddBand(ST_MakeEmptyRaster(8, 8, 390000 + 800 * x, 5780000 + 800 * y,
            100, -100,
                                                               0, 0, 25833), '32BF'::text, 1)
        FROM generate_series(0, 69) x, generate_series(0, 69) y;
        {plan('tiles', rest='3, radius => 900')}
        SELECT seq_tup_read, idx_tup_fetch < 200 FROM pg_stat_xact_user_tables WHERE relname = 'tiles';
        INSERT INTO tiles SELECT ST_SetSRID(rast, 25832) FROM tiles WHERE ST_UpperLeftX(rast) > 440000;
        {plan('tiles')}
        ROLLBACK""")
    assert re.fullmatch(r"1,2,3\|76\d\n0\|t", printed) and "has SRID 25832" in messages


def test_a_lattice_warns_once_where_a_query_could_be_parallel(minpu):
    messages = minpu.attempt("""
        SELECT FROM pg_settings, set_config(name, 'on', false)
        WHERE name IN ('force_parallel_mode', 'debug_parallel_query');
        SELECT count(*) FROM minpu_lattice(ST_MakeEnvelope(0, 8e6, 9e3, 8009e3, 3857), 1000)""")[1]
    assert messages.count("stretches distances") == 1
