"""A mistaken input is named to the user, a clean one is not, and each hint works as typed."""

import re

import pytest

# Site 1 holds 100 people and site 2 holds 5; they are 5.6 km apart.
HOMES = "(VALUES (100, ST_Point(10.01, 60, 4326)), (5, ST_Point(10.11, 60, 4326))) v(w, g)"
SITES = "(VALUES (1, ST_Point(10.01, 60, 4326)), (2, ST_Point(10.11, 60, 4326))) v(n, g)"
UTM, MERCATOR, FEET = "ST_Transform(g, 32632)", "ST_Transform(g, 3857)", "ST_Transform(g, 2263)"
BOX = "ST_Expand(g, 0.01)"
KEYED = f"""CREATE TEMP TABLE keyed AS SELECT n AS {{0}}, 3 - n AS id, {BOX} AS geom FROM {SITES};
            ALTER TABLE keyed ADD PRIMARY KEY ({{0}});"""


def homes(geom="g", weight="w AS weight"):
    return f"SELECT {weight}, {geom} AS geom FROM {HOMES}"


def sites(geom=BOX, others="n AS id"):
    return f"SELECT {others}, {geom} AS geom FROM {SITES}"


def solve(points=homes(), squares=sites(), rest="1", function="minpu_solve"):
    return f"""SELECT string_agg(square_key, ','), max(covered_weight)
               FROM {function}($${points}$$, $${squares}$$, {rest});"""


def lattice(area, side):
    return f"SELECT count(*) FROM minpu_lattice({area}, {side})"


@pytest.mark.parametrize("query, rows, said", [
    (solve(homes("ST_FlipCoordinates(g)")), "1|0",
     r"WARNING:  no square covers any point\n.*\(60 10.01\).*\(10 59.99\).*\n.*swapped"),
    (solve(homes("ST_SetSRID(g, 0)"), sites(f"ST_SetSRID(ST_Expand({UTM}, 500), 0)")), "1|0",
     "WARNING:  no square covers any point"),
    (solve(homes("ST_FlipCoordinates(g)"), rest="0", function="minpu_densest"), "1,2|0", "no square covers"),
    (solve("SELECT '{}'::int[] AS covered_by"), "1|0", "WARNING:  no square covers any point\n.*names no"),
    (solve(homes() + " WHERE false"), "1|0", "WARNING:  points has no rows"),
    (solve(homes("NULL::geometry")), "1|0", "WARNING:  points has no rows but those skipped"),
    (solve(squares=sites() + " WHERE false", function="minpu_densest"), "|", "WARNING:  squares has no rows"),
    (solve(homes(weight="0 AS weight")), "1|0", "WARNING:  every row .* weighs 0"),
    (solve(squares=sites() + " UNION SELECT 3, ST_MakeEnvelope(0, 0, 1, 1, 4326)"), "3|0",
     "NOTICE:  chosen square 3 is outside the extent of the points"),
    (solve("SELECT ST_Point(50, 50)", "SELECT * FROM minpu_lattice(ST_MakeEnvelope(0, 0, 100, 100), 10)", 3),
     "1,2,3|0", "NOTICE:  120 squares cover nobody"),
    *[(solve(homes(weight=f'w AS osm_id, w{cast} AS "{name}"')), "1|1",
       f'NOTICE:  points has no column "weight", so each row counts as 1, and not as "{name}"')
      for name, cast in [("POP2000", ""), ("count", ""), ("weights", ""), ("Einwohner", "::float8"),
                         ("population", "::text")]],
    (solve(rest="1000, min_distance => 5000", function="minpu_densest"), "2|5",
     "WARNING:  min_distance is in degrees for SRID 4326"),
    (solve(homes("ST_SetSRID(g, 0)"), sites(f"ST_SetSRID({BOX}, 0)"), "1, min_distance => 5000"), "2|5",
     "WARNING:  min_distance is 5000, but .* look like degrees"),
    (solve(squares=sites("ST_Expand(g, 500)")), "1|105", "WARNING:  squares has latitudes beyond 90"),
    (solve(squares=sites("ST_Expand(g, 2)")), "1|105", "WARNING:  every square is at least 4 degrees high"),
    (solve(homes(f"ST_SetSRID({UTM}, 4258)"), sites(f"ST_SetSRID(ST_Expand({UTM}, 9), 4258)")), "2|5",
     "WARNING:  points has latitudes beyond 90 in SRID 4258"),
    (solve(homes("ST_SetSRID(g, 32632)"), sites("ST_Expand(ST_SetSRID(g, 32632), 500)")), "1|105",
     "WARNING:  points has coordinates that look like degrees in SRID 32632"),
    (solve(squares="SELECT 1 AS id, ST_MakeEnvelope(179, 59, -179, 61, 4326)"), "1|105",
     "WARNING:  square 1 crosses the antimeridian"),
    (solve(homes(MERCATOR), sites(f"ST_Expand({MERCATOR}, 500)"), "2, min_distance => 10000"), "1,2|105",
     "WARNING:  SRID 3857 stretches distances here: min_distance of 10000 can be 500. metres"),
    (solve(homes(FEET), sites(f"ST_Expand({FEET}, 500)"), "1, min_distance => 10"), "2|5", "2263 stretches"),
    (lattice("ST_MakeEnvelope(10, 59, 11, 60, 4326)", 2500), "0", "WARNING:  side is in degrees"),
    (lattice("ST_MakeEnvelope(0, 8e6, 1, 8e6 + 1, 3857)", 1000), "1", "WARNING:  SRID 3857 stretches"),
    (lattice("ST_MakeEnvelope(179, 0, -179, 0.1, 4326)", 0.5), "717", "area crosses the antimeridian"),
    (KEYED.format("gid") + solve(squares="TABLE keyed"), "1|5",
     'WARNING:  the id of squares is column "id", but could be column "gid"'),
    (KEYED.format("site") + solve(squares="TABLE keyed"), "1|5", 'but could be column "site"'),
    (KEYED.format("gid") + solve("SELECT '{1}'::int[] AS covered_by", "keyed"), "2|0",
     'WARNING:  the id of squares is column "gid", but could be column "id"'),
    (solve(homes("CASE WHEN w < 9 THEN g END")), "1|0", "DETAIL:  Those of points weigh 100, of 105 read"),
    (solve(squares=sites(f"CASE WHEN n = 2 THEN {BOX} END", "n AS id, n = 1 AS fixed")),
     "2|5", "1 are fixed"),
])
def test_mistake_is_named(minpu, query, rows, said):
    printed, messages = minpu.attempt(query)
    assert printed == rows and re.search(said + "(?s:.*)", messages) and "HINT:" in messages


@pytest.mark.parametrize("query, rows", [
    (solve(), "2|5"),
    (solve(rest="2, min_distance => 0.05"), "1,2|105"),
    (solve(homes(weight="w AS gid, w AS osm_id, w AS lat, w AS year_built, 'a' AS name")), "1|1"),
    (solve(homes(UTM), sites(f"ST_Expand({UTM}, 500)"), "2, min_distance => 5000"), "1,2|105"),
    (solve(homes(MERCATOR), sites(f"ST_Expand({MERCATOR}, 500)")), "2|5"),
    (solve(homes("g::geography"), sites(f"ST_ForceCollection({BOX})::geography"), "2, NULL, 5000"),
     "1,2|105"),
    (solve(squares=sites(f"ST_ForceCurve({BOX})"), rest="2, min_distance => 0.05"), "1,2|105"),
    (solve(squares=sites(f"ST_Multi(ST_ForceCurve({BOX}))")), "2|5"),
    (solve("SELECT ST_Point(5, 5)", """SELECT 1 AS id, 'CURVEPOLYGON(COMPOUNDCURVE((0 0, 9 0, 9 9),
                                       (9 9, 0 9, 0 0)))'::geometry"""), "1|1"),
    (solve("SELECT ST_Point(1, 1)", "SELECT 1 AS id, 'TRIANGLE((0 0, 9 0, 0 9, 0 0))'::geometry"), "1|1"),
    *[(solve(squares=sites(others=f"n AS id, (2 - n)::{kind} AS fixed")), "1|100")
      for kind in ("int2", "int4", "int8", "float4", "float8", "numeric(10, 0)")],
    (KEYED.format("gid") + solve(squares="keyed"), "2|5"),
    (f"SELECT count(*) FROM minpu_coverage($${homes('ST_FlipCoordinates(g)')}$$, $${sites()}$$)", "0"),
    (f"SELECT count(*) FROM minpu_coverage($${homes()} WHERE false$$, $${sites()}$$)", "0"),
    (lattice("ST_MakeEnvelope(10, 59, 11, 60, 4326)", 0.25), "25"),
    # A system that cannot be transformed must not turn a check into an error.
    ("BEGIN; INSERT INTO spatial_ref_sys VALUES (900001, NULL, NULL, NULL, '+proj=unheard_of');" +
     solve(homes(f"ST_SetSRID({UTM}, 900001)"), sites(f"ST_SetSRID(ST_Expand({UTM}, 9), 900001)"),
           "2, min_distance => 5000") + "ROLLBACK", "1,2|105"),
])
def test_clean_call_is_silent(minpu, query, rows):
    assert minpu.attempt(query) == (rows, "")


@pytest.mark.parametrize("points, squares", [
    *[({"geom": "g", "Weight": weight}, None) for weight in
      ("w::text", "w::text::varchar(9)", "to_json(w)", "to_jsonb(w::text)", "w::money")],
    ({"geom": "g", "weight": "CASE WHEN w > 9 THEN w END"}, None),
    ({"geom": "g", "weight": "w > 9"}, None),
    ({"geom": "g", "Head count": "w"}, None),
    ({"geom": "g", "pop": "w::text"}, None),
    *[({"geom": geom, "weight": "w"}, None) for geom in
      ("ST_AsEWKT(g)", "ST_AsEWKB(g)", "ST_AsGeoJSON(g)::jsonb", "g::point")],
    *[({"The place": geom, "weight": "w"}, None) for geom in
      (UTM, "ST_SetSRID(g, 0)", "ST_Expand(g, 0.001)", "ST_MakeLine(g, ST_Translate(g, 0.001, 0))")],
    ({"a": "g", "b": "g", "weight": "w"}, None),
    *[({"Covered_By": ids, "weight": "w"}, None) for ids in
      ("1 + (w < 9)::int", "(1 + (w < 9)::int)::text", "ARRAY[1 + (w < 9)::int]::text",
       "to_json(ARRAY[1 + (w < 9)::int])", "ARRAY[1 + (w < 9)::int, NULL]")],
    *[({"geom": kind, "weight": "w"}, {"id": "n", "The place": kind}) for kind in
      ("g", UTM, MERCATOR, "ST_Transform(g, 4258)", "g::geography")],
    ({"geom": "ST_Expand(g, 0.001)::geography", "weight": "w"}, {"id": "n", "geom": f"{BOX}::geography"}),
    ({"way": UTM, "weight": "w"}, {"id": "n", "geom": f"{BOX}::geography"}),
    *[(None, {"id": "n", "way": geom}) for geom in
      (f"ST_SetSRID({BOX}, 0)", f"ST_Collect({BOX}, g)", "ST_MakeLine(g, ST_Translate(g, 0.001, 0))",
       "ST_LineToCurve(ST_Buffer(g, 0.01))")],
    (None, {"id": "n", "geom": BOX, "Fixed": "(n = 2)::text"}),
    *[(None, {"id": key, "geom": BOX}) for key in ("0", "nullif(n, 1)")],
    (None, {"way": BOX}),
    (None, {"id": "n", "fid": "n", "geom": BOX}),
])
def test_hints_work_as_typed(minpu, points, squares):
    """Puts each hint's expression in the place of the column that it is about, until all is silent."""
    layers = {"points": (points or {"geom": "g", "weight": "w"}, HOMES),
              "squares": (squares or {"id": "n", "geom": BOX}, SITES)}
    columns = {role: list(given) for role, (given, _) in layers.items()}
    queries = {role: "SELECT " + ", ".join(f'{value} AS "{name}"' for name, value in given.items()) +
               f" FROM {rows}" for role, (given, rows) in layers.items()}
    for followed in range(4):
        printed, messages = minpu.attempt(solve(*queries.values()))
        if not messages:
            break
        hint, expression, name = re.search(r'HINT: (.*(?:as in|query with) (.*) AS "?(.*?)"?)\.\n',
                                           messages).groups()
        role = (re.search(r"(?:Cast|If|Bring) (points|squares)", hint) or
                re.search("(points|squares)", messages))[1]
        kept = [column for column in columns[role] if column.lower() != name.lower() and column != "fid"]
        columns[role] = kept + [name]
        selected = [f'"{column}"' for column in kept] + [f'{expression} AS "{name}"']
        queries[role] = f"SELECT {', '.join(selected)} FROM ({queries[role]}) given"
    assert followed > 0 and not messages and printed in ("2|5", "2|0")
