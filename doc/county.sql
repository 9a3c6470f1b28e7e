-- A made-up county of 60 by 45 km, to try minpu on: tables county, homes and sites.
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
ANALYZE homes, sites;
