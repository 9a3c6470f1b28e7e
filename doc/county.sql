-- A made-up county of 60 by 45 km, to try minpu on. For minpu_plan it has districts, census_blocks
-- and turbine_sites, and a reserve to keep out of; for minpu_solve, homes and sites.
-- Positions come from hashes, so every server makes the same one.
CREATE EXTENSION IF NOT EXISTS minpu CASCADE;

CREATE FUNCTION pg_temp.uniform(seed text, n bigint) RETURNS float8 IMMUTABLE
RETURN (('x' || left(md5(seed || n), 7))::bit(28)::int + 0.5) / 2 ^ 28;

CREATE FUNCTION pg_temp.place(east float8, north float8) RETURNS geometry IMMUTABLE
RETURN ST_SetSRID(ST_MakePoint(round(400000 + east), round(4600000 + north)), 32615);

CREATE TABLE county AS
SELECT ST_Envelope(ST_Collect(pg_temp.place(0, 0), pg_temp.place(60000, 45000))) AS geom;

-- Each home's weight is the number of people who live in it.
CREATE TABLE homes (id bigint PRIMARY KEY, weight int, geom geometry(Point, 32615));

WITH towns AS (
    SELECT n, town, (300 + 2200 / sqrt(town)) * sqrt(-2 * ln(pg_temp.uniform('far', n))) AS far,
           2 * pi() * pg_temp.uniform('bearing', n) AS bearing
    FROM generate_series(1, 24000) n,
         LATERAL (SELECT floor(25 ^ pg_temp.uniform('town', n))::int AS town) t
), places AS (
    SELECT n, pg_temp.place(4000 + 52000 * pg_temp.uniform('town x', town) + far * cos(bearing),
                            4000 + 37000 * pg_temp.uniform('town y', town) + far * sin(bearing)) AS geom
    FROM towns
    UNION ALL
    SELECT n, pg_temp.place(60000 * pg_temp.uniform('farm x', n), 45000 * pg_temp.uniform('farm y', n))
    FROM generate_series(24001, 30000) n
)
INSERT INTO homes
SELECT n, 1 + floor(5 * pg_temp.uniform('people', n)), places.geom
FROM places JOIN county ON ST_Intersects(county.geom, places.geom);

-- Each site is the 2.5 km square that a facility there would affect.
CREATE TABLE sites (id bigint PRIMARY KEY, geom geometry(Polygon, 32615));

INSERT INTO sites
SELECT n, ST_Expand(pg_temp.place(1250 + 57500 * pg_temp.uniform('site x', n),
                                  1250 + 42500 * pg_temp.uniform('site y', n)), 1250)
FROM generate_series(1, 2500) n;

CREATE INDEX ON homes USING gist (geom);

-- The part of the county that is nearest to each of some places.
CREATE FUNCTION pg_temp.cells(places geometry) RETURNS SETOF geometry
BEGIN ATOMIC
    SELECT ST_SnapToGrid(ST_Intersection(cell.geom, county.geom), 1)
    FROM county, ST_Dump(ST_VoronoiPolygons(places, 0, county.geom)) cell;
END;

CREATE TABLE districts (name text PRIMARY KEY, geom geometry(Polygon, 32615));

WITH seats (name, geom) AS (
    VALUES ('Alder', pg_temp.place(14000, 33000)), ('Birch', pg_temp.place(43000, 36000)),
           ('Cedar', pg_temp.place(17000, 10000)), ('Maple', pg_temp.place(46000, 14000))
)
INSERT INTO districts
SELECT name, cell
FROM pg_temp.cells((SELECT ST_Collect(geom) FROM seats)) cell JOIN seats ON ST_Intersects(cell, geom);

-- Blocks of about twenty homes each, so they are small in the towns.
CREATE TABLE census_blocks (id bigint PRIMARY KEY, population int, geom geometry(Polygon, 32615));

INSERT INTO census_blocks
SELECT min(id), sum(weight), cell
FROM pg_temp.cells((SELECT ST_Collect(geom) FROM homes WHERE id % 20 = 0)) cell
JOIN homes ON ST_Contains(cell, geom) GROUP BY cell;

-- Places that developers have offered, in rows 400 m apart, on sixty tracts of land.
CREATE TABLE turbine_sites (id bigint PRIMARY KEY, mw numeric, district text, geom geometry(Point, 32615));

WITH tracts AS (
    SELECT n, 2500 + 55000 * pg_temp.uniform('tract x', n) AS x, 2500 + 40000 * pg_temp.uniform('tract y', n) AS y,
           pi() * pg_temp.uniform('ridge', n) AS ridge, 1 + floor(3 * pg_temp.uniform('length', n))::int AS half,
           (ARRAY[3.4, 4.2, 5.6])[1 + n % 3] AS mw
    FROM generate_series(1, 60) n
), places AS (
    SELECT 100 * n + 20 * line + place + half AS id, mw,
           pg_temp.place(x + 400 * place * cos(ridge) - 700 * line * sin(ridge),
                         y + 400 * place * sin(ridge) + 700 * line * cos(ridge)) AS geom
    FROM tracts, generate_series(-half, half) place, generate_series(0, n % 2) line
)
INSERT INTO turbine_sites
SELECT DISTINCT ON (id) id, mw, name, places.geom
FROM places JOIN districts ON ST_Intersects(districts.geom, places.geom) ORDER BY id, name;

CREATE TABLE reserve AS SELECT ST_Buffer(pg_temp.place(30000, 38000), 5000)::geometry(Polygon, 32615) AS geom;

ANALYZE homes, sites, census_blocks, turbine_sites;
