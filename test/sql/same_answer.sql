-- Each ordinary form of the inputs gives the answer of the clean tables.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

SELECT same_answer(format('SELECT weight, %s AS geom FROM homes', form), 'sites', 'points as ' || form)
FROM unnest(ARRAY['ST_Multi(geom)', 'ST_Force3DZ(geom, 7)', 'ST_Force3DM(geom, 7)', 'ST_Multi(ST_Force4D(geom))',
                  'ST_ForceCollection(geom)', 'ST_Collect(geom, geom)', 'postgis_addbbox(geom)']) form;
SELECT same_answer('homes', format('SELECT id, %s AS geom FROM sites', form), 'squares as ' || form)
FROM unnest(ARRAY['ST_Multi(geom)', 'ST_Force3DZ(geom, 7)', 'ST_Multi(ST_Force4D(geom))', 'ST_Reverse(geom)',
                  'ST_MakePolygon(ST_Scroll(ST_ExteriorRing(geom), ST_PointN(ST_ExteriorRing(geom), 3)))',
                  'ST_Segmentize(geom, 7)', 'postgis_dropbbox(geom)']) form;
SELECT is(count(*)::int, 3, 'paper takes a square in the form ' || form)
FROM unnest(ARRAY['ST_Multi(ST_Reverse(ST_Segmentize(geom, 7)))', 'ST_Expand(ST_Scale(ST_Centroid(geom), 0.1, 0.1), 3.3)']) form,
     LATERAL (SELECT FROM minpu_solve('homes', format('SELECT id, %s AS geom FROM sites', form), 5, method => 'paper') LIMIT 3) s
GROUP BY form;

SELECT is(answer($$SELECT 'SRID=32615;MULTIPOINT(1 1, 2 2, 50 50, 99 99)'::geometry AS geom, 7 AS weight$$,
                 $$SELECT n AS id, ST_MakeEnvelope(n * 49, n * 49, n * 49 + 3, n * 49 + 3, 32615) AS geom
                   FROM generate_series(0, 1) n$$, 2),
          '{0,1}: 1 points of weight 7, optimal', 'a MultiPoint counts once, if any part is covered');

CREATE DOMAIN head_count AS int;
CREATE DOMAIN place AS geometry;
SELECT same_answer(format('SELECT weight::%s, geom::place FROM homes', type), 'sites', 'weights as ' || type)
FROM unnest('{int2,int8,float4,float8,numeric,"numeric(24,15)",head_count}'::text[]) type;
SELECT is(split_part(answer(format('SELECT weight * %s AS weight, geom FROM homes', factor), 'sites'), ' of ', 1),
          split_part(answer('homes', 'sites'), ' of ', 1), 'weights times ' || factor)
FROM unnest('{0.1,1e-200,1e200}'::text[]) factor;
SELECT is(answer($$SELECT ARRAY[n] AS covered_by, weight FROM unnest('{1e30,3e-30,1e-30,2e-30}'::float8[]) WITH ORDINALITY w(weight, n)$$,
                 'SELECT generate_series(1, 4) AS id', 1),
          '{3}: 1 points of weight 1e-30, optimal', 'tiny weights beside a huge one');

CREATE TEMP TABLE clean AS SELECT square_id AS id FROM minpu_solve('homes', 'sites', 5);
SELECT results_eq(
    format($$SELECT square_id, square_key FROM minpu_solve('homes', %L, 5)$$, format('SELECT %s AS id, geom FROM sites', id)),
    format('SELECT (%s)::bigint, (%s)::text FROM clean ORDER BY clean.id', number, id), 'ids as ' || id)
FROM (VALUES ('id - 7', 'id - 7'), ('id::int2', 'id'), ('id + 9007199254740992', 'id + 9007199254740992'),
             ('id::numeric(9, 2)', 'id'), ('id::float8', 'id'), ('id + 0.5', 'NULL'), ('id * 1e19', 'NULL'),
             ($$'site ''' || chr(64 + id::int)$$, 'NULL'), ($$lpad(id::text, 2, '0')$$, 'NULL'),
             ($$lpad(id::text, 32, '0')::uuid$$, 'NULL'), ($$date '2000-01-01' + id::int$$, 'NULL'),
             ('to_json(chr(64 + id::int))', 'NULL'), ('ARRAY[id]', 'NULL')) v(id, number);
SELECT same_answer('homes', format('SELECT id AS %I, geom FROM sites', name), 'an id named ' || name)
FROM unnest('{ID,gid,Fid,OGC_FID}'::text[]) name;

CREATE SCHEMA "Odd ""Schema""";
CREATE TABLE "Odd ""Schema"""."Homes; (2020)" AS SELECT 'x' AS gone, weight AS "WEIGHT", geom AS "Where" FROM homes;
ALTER TABLE "Odd ""Schema"""."Homes; (2020)" DROP COLUMN gone;
CREATE TABLE "select" AS SELECT -id AS id, id AS "site no.", geom AS "GEOM", ST_Centroid(geom) AS centre FROM sites;
ALTER TABLE "select" ADD PRIMARY KEY ("site no.");
SELECT same_answer('"Odd ""Schema"""."Homes; (2020)"', '"select"', 'quoted names; the primary key before id');
SELECT same_answer(' PUBLIC.Homes ', 'public . "sites"', 'names fold as in SQL');

CREATE VIEW home_view AS TABLE homes;
CREATE MATERIALIZED VIEW site_view AS TABLE sites;
SELECT same_answer('home_view', 'site_view', 'views');
CREATE TABLE parted (LIKE homes) PARTITION BY HASH (id);
CREATE TABLE parted_0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
CREATE TABLE parted_1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
INSERT INTO parted TABLE homes;
SELECT same_answer('parted', 'sites', 'a partitioned table');
CREATE EXTENSION file_fdw;
CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
SELECT current_setting('data_directory') || '/homes.tsv' AS path \gset
COPY homes TO :'path';
CREATE FOREIGN TABLE far_homes (id int, weight int, geom geometry) SERVER files OPTIONS (filename :'path');
SELECT same_answer('far_homes', 'sites', 'a foreign table');
CREATE TABLE toasted (id int, geom geometry);
INSERT INTO toasted SELECT id, ST_Segmentize(geom, 0.01) FROM sites WHERE id <= 6;
ALTER TABLE toasted ALTER geom SET STORAGE EXTERNAL;
INSERT INTO toasted SELECT id, ST_Segmentize(geom, 0.01) FROM sites WHERE id > 6;
SELECT same_answer('homes', 'toasted', 'compressed and out-of-line geometries');

SELECT same_answer(query, 'sites', replace(query, E'\n', ' '))
FROM unnest(ARRAY[E'-- all homes\nSELECT * FROM homes', '/* ; */ TABLE homes', 'WITH h AS (TABLE homes) TABLE h',
                  'SELECT * FROM homes;', 'TABLE homes; -- done', 'TABLE homes -- done', '(TABLE homes)',
                  'SELECT*FROM"homes"', 'SELECT geom, weight FROM homes ORDER BY -id']) query;
SELECT is(answer('VALUES(ST_MakePoint(1,1))', 'SELECT 4 AS id, ST_MakeEnvelope(0, 0, 1, 1)', 1),
          '{4}: 1 points of weight 1, optimal', 'VALUES');

CREATE TABLE gappy_homes AS TABLE homes UNION ALL VALUES (0, NULL, NULL::geometry), (0, 1, 'POINT EMPTY'), (0, 1, 'LINESTRING EMPTY');
CREATE TABLE gappy_sites AS TABLE sites UNION ALL VALUES (0, NULL::geometry), (NULL, 'POLYGON EMPTY');
SELECT same_answer('gappy_homes', 'gappy_sites', 'NULL and empty geometries are skipped');
SELECT fails($$SELECT answer('homes', 'gappy_sites', 13)$$, '22023', 'only 12 squares Another 2', 'Lower p');

\set notices `psql -Xq -c "SELECT FROM minpu_solve('SELECT geom FROM homes UNION ALL VALUES (NULL::geometry), (''POINT EMPTY'')', 'TABLE sites UNION ALL SELECT 0, NULL', 5)" 2>&1 >/dev/null`
SELECT is(:'notices'::text, 'NOTICE:  skipped 2 rows of points and 1 rows of squares with a NULL or empty geometry',
          'one notice counts them');
\set notices `psql -Xq -c "SELECT FROM minpu_solve('homes', 'sites', 5)" 2>&1 >/dev/null`
SELECT is(:'notices'::text, '', 'a normal call prints nothing');
\set notices `psql -Xq -c 'SET "minpu.verbose" = on' -c "SELECT FROM minpu_solve('homes', 'sites', 5)" 2>&1 >/dev/null`
SELECT matches(:'notices'::text, 'read 12 squares.*read 300 rows.*answer for 5.*bound for 5.*done', 'a verbose one, each stage');

\set notices `psql -Xq -c 'SET minpu.progress = on' -c "SELECT FROM minpu_solve('homes', 'sites', 5)" 2>&1 >/dev/null`
SELECT matches(:'notices'::text, 'read 12 squares.*done', 'and so does minpu.progress');

SELECT finish();
ROLLBACK;
