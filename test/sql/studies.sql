-- The functions that take a study, against brute force over PostGIS's own distances.
BEGIN;
SET LOCAL client_min_messages = error;
SET LOCAL jit = off;
SELECT no_plan();

CREATE FUNCTION draw(seed int, what text, n int, most int) RETURNS int LANGUAGE sql IMMUTABLE
RETURN abs(hashtext(concat_ws(' ', seed, what, n)) % most);
CREATE TABLE seeds AS
SELECT seed, (ARRAY[32633, 4326, 3857])[1 + seed % 3] AS srid FROM generate_series(1, 24) seed;
CREATE FUNCTION spot(seed int, what text, n int, srid int) RETURNS geometry LANGUAGE sql
RETURN ST_Transform(ST_SetSRID(ST_MakePoint(500000.3 + draw(seed, what || 'x', n, 3000),
                                            5800000.7 + draw(seed, what || 'y', n, 3000)), 32633), srid);
CREATE FUNCTION apart(a geometry, b geometry) RETURNS float8 LANGUAGE sql
RETURN CASE WHEN ST_SRID(a) = 32633 THEN ST_Distance(a, b)
            ELSE ST_Distance(ST_Transform(a, 4326)::geography, ST_Transform(b, 4326)::geography) END;
CREATE TABLE folk AS
SELECT seed, id, spot(seed, 'home', id, srid) AS geom, 2 + draw(seed, 'weight', id, 5) AS weight, id % 3 AS young
FROM seeds, generate_series(1, 40) id;
-- Sites 6 and 7 are classes on one spot.
CREATE TABLE mills AS
SELECT seed, id, spot(seed, 'site', least(id, 6), srid) AS geom, 1 + draw(seed, 'mw', id, 3) AS mw, id % 2 AS land,
       (ARRAY[0, 500, 700, 1100])[1 + draw(seed, 'reach', id, 4)] AS reach,
       (ARRAY[0, 300, 900])[1 + draw(seed, 'clear', id, 3)] AS clear,
       id = 0 AND seed % 4 = 0 AS fixed, id = 1 AND seed % 5 = 0 AS wanted, id IN (2, 5, 6) AS draft
FROM seeds, generate_series(0, 7) id;
CREATE TABLE studies AS
SELECT seed, jsonb_build_object(
    'people', 'SELECT * FROM folk WHERE seed = ' || seed, 'sites', 'SELECT * FROM mills WHERE seed = ' || seed,
    'target', 5, 'value', 'mw', 'radius', 'reach', 'min_distance', 'clear', 'fade', '[1, 0.5]'::jsonb, 'zone', 'land',
    'zone_min', '20%', 'zone_max', '{"1": "100%"}'::jsonb, 'require', 'wanted', 'refuse', '["2"]'::jsonb,
    'proposal', 'draft', 'groups', '["young"]'::jsonb) AS study
FROM seeds;

CREATE TABLE reached AS
SELECT seed, m.id AS site, f.id AS home, weight, young, CASE WHEN d <= reach / 2.0 THEN 1 ELSE 2 END AS ring
FROM mills m JOIN folk f USING (seed), apart(m.geom, f.geom) d WHERE d <= reach;
CREATE TABLE clashes AS
SELECT seed, (1 << a.id) | (1 << b.id) AS pair FROM mills a JOIN mills b USING (seed)
WHERE a.id < b.id AND apart(a.geom, b.geom) < greatest(a.clear, b.clear);
CREATE INDEX ON reached (seed);
CREATE INDEX ON mills (seed);
CREATE TABLE subsets AS
SELECT seed, bits, (SELECT coalesce(sum(part), 0) FROM (
           SELECT max(weight::float8 / ring) AS part FROM reached r
           WHERE r.seed = s.seed AND bits >> site & 1 = 1 GROUP BY home) homes) AS impact,
       even + odd >= 5 AND even >= 1 AND odd BETWEEN 1 AND 5 AND has_given AND bits & 4 = 0
           AND NOT EXISTS (SELECT FROM clashes c WHERE c.seed = s.seed AND bits & pair = pair) AS is_plan
FROM seeds s, generate_series(0, 255) bits, LATERAL (
    SELECT sum(mw * (bits >> id & 1) * (1 - land)) AS even, sum(mw * (bits >> id & 1) * land) AS odd,
           bool_and(bits >> id & 1 = 1 OR NOT (fixed OR wanted)) AS has_given
    FROM mills m WHERE m.seed = s.seed) totals;
CREATE TABLE solvable AS
SELECT seed, study, min(impact) AS best FROM studies JOIN subsets USING (seed) WHERE is_plan GROUP BY 1, 2;

SELECT cmp_ok(count(*), '>', 12::bigint, 'most studies have a plan') FROM solvable;
SELECT is((p.impact, p.status, s.impact, s.is_plan), (best, 'optimal'::text, best, true), 'the plan of study ' || v.seed)
FROM solvable v
CROSS JOIN LATERAL (SELECT impact, status, sum(1 << site_id::int) AS bits FROM minpu_plan(study) GROUP BY 1, 2) p
LEFT JOIN subsets s ON s.seed = v.seed AND s.bits = p.bits;
SELECT throws_ok(format('SELECT minpu_plan(%L::jsonb)', study), '23514', NULL, 'no plan for study ' || seed)
FROM studies WHERE seed NOT IN (SELECT seed FROM solvable);

CREATE TABLE drafts AS SELECT seed, sum(1 << id)::int AS bits FROM mills WHERE draft OR fixed OR wanted GROUP BY 1;
SELECT is((a.impact, a.bits, a.broken[cardinality(a.broken)], a.broken::text LIKE '%min_distance: sites%'),
          (s.impact, s.bits, 'refuse: site 2 is refused'::text,
           EXISTS (SELECT FROM clashes c WHERE c.seed = d.seed AND d.bits & pair = pair)), 'the score of draft ' || d.seed)
FROM drafts d JOIN subsets s USING (seed, bits) JOIN studies USING (seed)
LEFT JOIN LATERAL (SELECT impact, broken, sum(1 << site_id::int)::int AS bits FROM minpu_assess(study) GROUP BY 1, 2) a ON true;
SELECT set_eq($$SELECT seed, who, ring, affected, reachable FROM studies, minpu_burden(study)$$, $$
    SELECT seed, who, r, coalesce(sum(n) FILTER (WHERE ring <= r), 0)::float8, sum(n)::float8
    FROM (SELECT seed, weight, young, min(ring) FILTER (WHERE bits >> site & 1 = 1) AS ring
          FROM reached JOIN drafts USING (seed) GROUP BY seed, home, weight, young) homes,
         LATERAL (VALUES ('all', weight), ('young', young)) g(who, n), generate_series(1, 2) r
    GROUP BY 1, 2, 3$$, 'the burden of each draft');
SELECT is((SELECT max(affected) FROM minpu_burden(study - 'proposal') WHERE who = 'all'),
          (SELECT max(affected) FROM minpu_assess(study - 'proposal') WHERE broken = '{}'), 'without a proposal, the plan''s')
FROM solvable;

SELECT ok(count(*) = 8 AND bool_and(r.own_impact = own.impact AND r.regret_bound >= 0 AND r.regret_bound <= coalesce(
              (SELECT min(impact) - best FROM subsets s WHERE s.seed = v.seed AND is_plan AND bits >> site_id::int & 1 = 1),
              'Infinity')) AND bool_and(site_id <> 2 OR (price IS NULL AND r.regret_bound = 'Infinity')), 'ranks of ' || v.seed)
FROM solvable v, minpu_rank(study) r, subsets own WHERE own.seed = v.seed AND own.bits = 1 << site_id::int GROUP BY v.seed;

CREATE TABLE variants AS SELECT seed, a.* FROM solvable, minpu_alternatives(study || '{"alternatives": 2}') a;
CREATE TABLE nearby AS
SELECT DISTINCT v.seed, m.id, m.mw, m.id::text = ANY (site_keys) AS is_own
FROM variants v JOIN mills m USING (seed) JOIN mills c USING (seed)
WHERE alternative = 1 AND c.id::text = ANY (site_keys) AND apart(m.geom, c.geom) <= c.reach
  AND NOT (m.fixed OR m.wanted OR c.fixed OR c.wanted);
SELECT set_eq($$SELECT seed, impact FROM variants WHERE alternative = 2 AND differs >= 0.3 AND ST_NumGeometries(geom) = n_sites$$,
              $$SELECT seed, min(impact) FROM subsets s WHERE is_plan AND (
                    SELECT sum(mw * (bits >> id & 1)) <= 0.7 * sum(mw * is_own::int) FROM nearby n WHERE n.seed = s.seed)
                GROUP BY 1$$, 'the second alternative is the best that differs');
SELECT cmp_ok(count(*), '>', 5::bigint, 'and many have one') FROM variants WHERE alternative = 2;

CREATE VIEW plain AS SELECT '{"people": "homes", "sites": "sites", "target": 4, "radius": 30}'::jsonb AS study;
SELECT results_eq(format('SELECT f::text FROM plain, %s(study || %L) f', function, '{"steps": 3, "weight": null}'),
                  format($$SELECT f::text FROM %s('homes', 'sites', 4, radius => 30%s) f$$, function, more),
                  'both forms of ' || function)
FROM (VALUES ('minpu_plan', ''), ('minpu_explain', ''), ('minpu_tradeoff', ', steps => 3')) f(function, more);
SELECT is(array_agg(site_id) FILTER (WHERE site_id IN (1, 2, 3)), '{1,3}', 'no regret for a required site')
FROM (SELECT site_id FROM plain, minpu_plan(study || '{"require": [1.0, "03"], "refuse": [2]}')
      EXCEPT SELECT site_id FROM plain, minpu_explain(study || '{"require": [1, 3], "refuse": [2]}') ORDER BY 1) given;

-- People who are spread by area, under a radius for each site.
CREATE TABLE tiles AS SELECT ST_MakeEnvelope(x, y, x + 500, y + 500, 32633) AS geom, 250000 AS weight
FROM generate_series(498000, 504500, 500) x, generate_series(5798000, 5804500, 500) y;
SELECT ok(abs(affected / (SELECT ST_Area(ST_Union(ST_Buffer(geom, reach * ring / 2.0, 64))) FROM mills WHERE seed = 3 AND draft) - 1)
          < 0.01, 'the area of ring ' || ring)
FROM studies, minpu_burden(study || '{"people": "tiles", "groups": null}') WHERE seed = 3;

CREATE TABLE cells AS
SELECT ST_AddBand(ST_MakeEmptyRaster(14, 14, 498000, 5805000, 500, -500, 0, 0, 32633), '32BF'::text, 250000) AS rast;
SELECT ok(abs(affected / (SELECT ST_Area(ST_Union(ST_Buffer(geom, reach * ring / 2.0, 64))) FROM mills WHERE seed = 3 AND draft) - 1)
          < 0.01, format('the same from %s, with sites as %s', people, place))
FROM studies, unnest(ARRAY['cells', 'SELECT ST_Transform(geom, 4326)::geography, weight FROM tiles']) people,
     unnest(ARRAY['geom', 'ST_Transform(geom, 4326)::geography', 'ST_Transform(geom, 3857)']) place,
     minpu_burden(study || jsonb_build_object('people', people, 'groups', NULL, 'sites',
         format('SELECT id, mw, land, reach, clear, wanted, draft, %s AS geom FROM mills WHERE seed = 3', place)))
WHERE seed = 3;

-- With a study beside them, the calls of 1.1 still find their own functions.
SELECT is(answer, 4::bigint, call) FROM (VALUES
    ($$'homes', 'sites', 4$$), ($$'homes'::regclass, 'sites'::regclass, 4$$), ($$'homes', 'sites', '4', NULL, NULL$$),
    ($$people => 'homes', sites => 'sites', target => 4, zone_min => NULL$$), ($$'homes'::varchar, 'sites'::name, 4.0$$)
) calls(call), LATERAL (SELECT (xpath('//count/text()', query_to_xml(format(
    'SELECT count(*) FROM minpu_plan(%s)', call), false, false, '')))[1]::text::bigint) a(answer);
PREPARE bound AS SELECT count(*) FROM minpu_plan($1, $2, $3);
SELECT is(parameter_types, '{text,text,double precision}', 'unknown parameters keep their types')
FROM pg_prepared_statements WHERE name = 'bound';
SELECT fails(format('SELECT * FROM %s(NULL, NULL, 4)', function), '22004', 'people is NULL', 'value')
FROM unnest('{minpu_plan, minpu_explain, minpu_tradeoff, minpu_report}'::text[]) function;

SELECT fails(format('SELECT * FROM plain, %s(study || %L)', function, change), code, message, hint)
FROM (VALUES ('minpu_plan', '{"raduis": 1}', '22023', 'unknown key "raduis"', '"radius"'),
             ('minpu_plan', '[1]', '22023', 'not a JSON object', 'jsonb'),
             ('minpu_plan', '{"target": "4"}', '22023', 'target is text', '250'),
             ('minpu_plan', '{"radius": "30"}', '22023', 'would name a column', 'without quotes'),
             ('minpu_plan', '{"radius": "reach"}', '42703', 'given as radius', 'columns'),
             ('minpu_plan', '{"fade": [1, null]}', '22023', 'fade is an array with', '0.5'),
             ('minpu_plan', '{"people": null}', '22004', 'people is NULL', 'value'),
             ('minpu_plan', '{"sites": "SELECT *, 5 - id AS r FROM sites", "radius": "r"}', '22003', 'row', 'metres'),
             ('minpu_plan', '{"sites": "SELECT *, nullif(id, 2) AS d FROM sites", "min_distance": "d"}', '22004', 'row', ''),
             ('minpu_plan', '{"refuse": [1, 99]}', '23503', 'refuse lists "99"', 'column "id"'),
             ('minpu_plan', '{"refuse": [1], "require": [1]}', '22023', 'both refused and required', 'require'),
             ('minpu_plan', '{"require": [1, 2], "min_distance": 1e5}', '23514', 'required site', 'Require only'),
             ('minpu_assess', '{"proposal": []}', '22023', 'proposal has no sites', 'leave out'),
             ('minpu_plan', '{"target": null, "max_impact": 9, "zone": "id", "zone_max": "5%"}', '22023', 'percentage', 'target'),
             ('minpu_burden', '{"groups": ["old"]}', '42703', 'given as groups', 'columns'),
             ('minpu_alternatives', '{"differ": 0}', '22023', 'differ', 'above 0'),
             ('minpu_alternatives', '{"alternatives": 21}', '22023', 'alternatives', 'to 20'),
             ('minpu_tradeoff', '{"steps": 2.5}', '22023', 'steps', 'whole')) e(function, change, code, message, hint);

SELECT finish();
ROLLBACK;
