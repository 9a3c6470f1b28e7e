-- minpu_plan's values and zones as users have them, and its errors.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

CREATE TABLE mills AS
SELECT id, ST_Centroid(geom) AS geom, 0.1 AS tenth, 0.1::real AS rough, ' 0.1' AS typed, id::int2 AS kw,
       (ARRAY['Thüringen', 'Côte-d''Or', 'say "when"'])[1 + id % 3] AS land, id % 3 AS code
FROM sites;

CREATE FUNCTION planned(arguments text, people text DEFAULT 'homes', sites text DEFAULT 'mills') RETURNS text
RETURN format('SELECT * FROM minpu_plan(%L, %L, %s)', people, sites, arguments);

SELECT results_eq(format('SELECT count(*)::int, max(total_value) FROM (%s) plan',
                         planned(format('1, radius => 30, value => %L', value))),
                  'VALUES (10, 1::float8)', format('ten sites of 0.1 make 1, from the column %s', value))
FROM unnest('{tenth,rough,typed}'::text[]) value;

SELECT results_eq(
    $$SELECT zone, count(*)::int FROM minpu_plan('homes', 'mills', 8, radius => 30, zone => 'land',
          zone_min => '{"Thüringen": 4, "say \"when\"": 3, "Côte-d''Or": 1}') GROUP BY 1 ORDER BY 2$$,
    $$VALUES ('Côte-d''Or', 1), ('say "when"', 3), ('Thüringen', 4)$$, 'zone names keep their accents and quotes');

SELECT results_eq(
    $$SELECT zone, count(*)::int FROM minpu_plan('homes', 'mills', 7, radius => 30, zone => 'code',
          zone_max => '{"0": 1, "1": 2}') GROUP BY 1 ORDER BY 1$$,
    $$VALUES ('0', 1), ('1', 2), ('2', 4)$$, 'integer zones have ceilings');

SELECT is(count(*), 6::bigint, 'floors carry the total past the target')
FROM minpu_plan('homes', 'mills', 1, radius => 30, zone => 'land', zone_min => '2');

-- Three sites in each zone, of which the first is the cheapest, with nobody to share.
CREATE TABLE many AS SELECT n AS id, n / 3 AS county, 1 + n % 3 AS toll FROM generate_series(0, 8999) n;
SELECT results_eq(
    $$SELECT count(DISTINCT zone)::int, max(impact), max(status)
      FROM minpu_plan('SELECT ARRAY[id] AS covered_by, toll AS weight FROM many', 'many', 3100,
                      zone => 'county', zone_min => '1')$$,
    $$VALUES (3000, 3200::float8, 'optimal')$$, '3,000 zones');

SELECT fails(planned(arguments), state, message, '') FROM (VALUES
    ($$radius => 30$$, '22023', 'neither target nor max_impact'),
    ($$1, 1, radius => 30$$, '22023', 'target and max_impact'),
    ($$1$$, '22023', 'a Point, not a polygon'),
    ($$1, radius => -1$$, '22023', 'radius'),
    ($$1, radius => 30, fade => '{0.5, 1}'$$, '22023', 'fade rises'),
    ($$1, radius => 30, fade => '{1, 0}'$$, '22023', 'fade'),
    ($$1, radius => 30, fade => array_fill(1, '{101}')$$, '54000', '101 rings'),
    ($$1, radius => 30, combine => 'max'$$, '22023', 'unknown combine'),
    ($$1, radius => 30, weight => 'pop'$$, '42703', 'pop'),
    ($$1, radius => 30, value => 'land'$$, '22P02', 'Côte'),
    ($$1, radius => 30, zone_min => '1'$$, '22023', 'zone'),
    ($$1, radius => 30, zone => 'land', zone_min => '{"Bremen": 1}'$$, '22023', 'Bremen'),
    ($$79, radius => 30, value => 'kw'$$, '23514', '78'),
    ($$1, radius => 30, value => 'tenth', zone => 'land', zone_min => '{"Thüringen": 50}'$$, '23514', 'Thüringen.* 0.4.* 50'),
    ($$7, radius => 30, zone => 'land', zone_max => '2'$$, '23514', '6'),
    ($$2, radius => 30, min_distance => 1000$$, '23514', '1')) AS cases(arguments, state, message);

SELECT fails(planned($$1, radius => 30, value => 'mw'$$, sites => 'SELECT id, geom, 5 - id AS mw FROM mills'),
             '22003', 'mw', '');
SELECT fails(planned('1, radius => 30', 'SELECT ST_Translate(geom, 1e5, 0) FROM homes'), '22023', 'span', '');
SELECT fails(planned('1, radius => 30', sites => 'SELECT id, id AS gid, geom FROM mills'), '42702', 'gid', '');

SELECT finish();
ROLLBACK;
