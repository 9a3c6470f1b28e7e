-- What the report's page says, against the functions that give the same figures as rows.
BEGIN;
SET LOCAL client_min_messages = error;
SET LOCAL jit = off;
SELECT no_plan();

CREATE TABLE mills AS
SELECT id, ST_Centroid(geom) AS geom, 0.5 * (1 + id % 4) AS mw, id = 3 AS fixed, 'Mill ' || id AS name FROM sites;
CREATE FUNCTION words(html text) RETURNS text
RETURN replace(regexp_replace(regexp_replace(html, '</t[dh]>', '|', 'g'), '<[^>]*>', '', 'g'), '&nbsp;', ' ');
CREATE FUNCTION figure(number float8) RETURNS text RETURN to_char(number, 'FM999,990');

-- Two farms in the west, a third in the east, and a spare site beside the first.
CREATE TABLE farms AS
SELECT id, 'Mill ' || id AS name, mw, ST_Point(400000 + x, 5800000, 25833) AS geom
FROM (VALUES (1, 0, 3), (2, 600, 3), (3, 5000, 2), (4, 9000, 6), (5, -700, 6), (6, 13000, 2)) v(id, x, mw);
CREATE TABLE folk AS
SELECT n AS weight, n / 2 AS young, ST_Point(400000 + x, 5800000 + y, 25833) AS geom
FROM (VALUES (300, 0, 20), (5000, 700, 30), (9000, 100, 400), (-1600, 0, 100), (13000, 0, 70)) v(x, y, n);
CREATE TABLE parishes AS
SELECT name, ST_Transform(ST_MakeEnvelope(x, 5790000, x + 5000, 5810000, 25833), 4326) AS geom
FROM (VALUES ('West', 397000), ('Middle', 402000)) v(name, x);
CREATE VIEW study AS SELECT '{"people": "folk", "sites": "farms", "target": 8, "value": "mw", "unit": "MW", "radius": 1000,
    "label": "name", "outlines": "parishes", "groups": ["young"], "time_limit": "1 min", "title": "A \"b\" \\ c"}'::jsonb AS study;

SELECT matches(words(html), pattern, pattern)
FROM study, minpu_report(study), unnest(ARRAY[
    'this plan has 8 MW at 3 sites and affects 50 people\. It is proven',
    'Worked out on ' || to_char(statement_timestamp(), 'FMDD FMMonth YYYY'),
    'Here it would give 8 MW at 3 sites and affect 50 people\.',
    '620 people are within reach of any site\. They are counted from the column weight, and stand at points',
    '6 sites to choose from, with 22 MW in all by the column mw', 'reach is 1,000 m\. .* SRID 25833',
    'ABWestMiddle',
    -- Without A, site 5 may not stand in for it.
    'A\|West\|2\|6\|20\|380\|B\|Mill 3\|1\|2\|30\|40\|',
    'Everyone\|1,000 m\|50\|620\|8\.1%\|young\|1,000 m\|25\|310\|',
    'Alternative 19 MW at 2 sites420 people',
    'B\|Mill 3\|3\|2\|52\.34[0-9]{3}\|13\.6[0-9]{4}\|']) pattern;
SELECT is(replace(replace(substring(html, '<pre[^>]*>(.*)</pre>'), '&#34;', '"'), '&#92;', '\')::jsonb, study,
          'the page holds its study')
FROM study, minpu_report(study);
SELECT matches(words(html), 'The proposal has 6 MW at 1 site and affects 400 people: 700% more than this plan\. '
                            'It breaks this condition:target: the sites reach 6, not 8', 'a proposal is the rival')
FROM study, minpu_report(study || '{"proposal": [4]}');
SELECT matches(words(html), pattern, pattern)
FROM study, (VALUES ('{"target": 22}'::jsonb, '(?s)no plan can do without it.*proven that no other plan differs by 30%'),
                    ('{"require": [3]}', 'Mill 3\|1\|2\|30\|must stay'),
                    ('{"target": null, "max_impact": 50}', 'Within a limit of 50 people.*MW lost without it.*\|20\|6\|'),
                    ('{"unit": null}', 'has a value of 8 at 3 sites'),
                    ('{"fade": [1, 0.125]}', 'counts 100%, 12\.5%.*Everyone\|500 m\|0\|.*Everyone\|1,000 m\|150\|'),
                    ('{"outlines": "SELECT ST_Buffer(ST_Point(0, 0, 25833), 9)"}', 'Check this: none of the outlines')
            ) v(change, pattern), minpu_report(study || change);
SELECT fails(format('SELECT * FROM study, minpu_report(study || %L)', change), code, message, hint)
FROM (VALUES ('{"outlines": "SELECT 1 AS name"}', '42703', 'outlines', ''),
             ('{"outlines": "SELECT ST_Point(1, 1)"}', '22023', 'outlines has SRID 0', 'ST_SetSRID'),
             ('{"label": "title"}', '42703', 'given as label', 'columns')) e(change, code, message, hint);

SELECT is((SELECT html FROM minpu_report('homes', 'mills', 4, radius => 30)),
          (SELECT html FROM minpu_report('{"people": "homes", "sites": "mills", "target": 4, "radius": 30}'::jsonb)),
          'both forms give one page');
SELECT matches(words(html), format('Everyone\|30 m\|%s\|%s\|', figure(affected), figure(reachable)), 'one ring needs no second reading')
FROM minpu_report('homes', 'mills', 4, radius => 30),
     minpu_burden('{"people": "homes", "sites": "mills", "target": 4, "radius": 30}');

-- The widest text in every field, and more of everything than is shown.
SET LOCAL minpu.work_limit = 1e6;
SELECT ok(length(html) BETWEEN 1e6 AND 2e6 AND html LIKE '%Another 5,500 sites are not listed%', 'a page stays under 2 MB')
FROM minpu_report(jsonb_build_object(
    'people', $$SELECT ST_Point(x * 100, y * 100) AS geom, 5 ^ ((x + 2 * y) % 5) AS weight
                FROM generate_series(0, 139) x, generate_series(0, 139) y$$,
    'sites', $$SELECT repeat('<', 90) || n AS id, repeat('<', 90) || n % 400 AS land, n % 4 = 0 AS fixed,
                      ST_Buffer(ST_Point(dice('x', n, 13900), dice('y', n, 13900)), 1 + n % 60, 2) AS geom
               FROM generate_series(1, 12000) n$$,
    'outlines', $$SELECT repeat('<', 90) AS name, ST_Buffer(ST_Point(dice('x', n, 13900), dice('y', n, 13900)), 900)
                  FROM generate_series(1, 2000) n$$,
    'target', 6000, 'radius', 20, 'zone', 'land', 'label', 'id', 'alternatives', 20,
    'proposal', (SELECT jsonb_agg(repeat('<', 90) || n) FROM generate_series(1, 900) n)));
RESET minpu.work_limit;

SELECT is(plan, (SELECT jsonb_agg(to_jsonb(p) - 'geom' ORDER BY seq) FROM minpu_plan('homes', 'mills', 4, radius => 30) p),
          'the report holds the rows of the plan')
FROM minpu_report('homes', 'mills', 4, radius => 30);

SELECT matches(html, pattern, pattern)
FROM minpu_report('SELECT geom FROM homes UNION ALL SELECT NULL', 'mills', 4, radius => 30, title => '{{map}} <i>'),
     unnest(ARRAY['has <b>4 sites', 'Check this:</b> skipped 1 rows', '<h1>\{\{map\}\} &']) pattern;

SELECT matches(html, '<td>8</td>.*<td>9</td>.*<td>10</td>.*<td>11</td>', 'numbered zones are listed by number')
FROM minpu_report('homes', 'SELECT *, id AS ward FROM mills', 0, radius => 30, zone => 'ward');

SELECT doesnt_match(html, 'class=.map', 'coverage without geometry has no map')
FROM minpu_report('SELECT ARRAY[1, 2] AS covered_by', 'SELECT id FROM mills', 11);

-- From a limit that refuses the plan to one that holds everything.
CREATE FUNCTION outcome_within(kilobytes int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    outcome text := 'no plan';
BEGIN
    PERFORM set_config('minpu.memory_limit', kilobytes::text, true),
            set_config('minpu.work_limit', '1e6', true);
    PERFORM FROM minpu_plan('hard_homes', 'hard_sites', 20);
    outcome := 'no page';
    RETURN (SELECT CASE WHEN html LIKE '%memory limit cut%' THEN 'in part' ELSE 'whole' END
            FROM minpu_report('hard_homes', 'hard_sites', 20) WHERE jsonb_array_length(plan) = 20);
EXCEPTION WHEN configuration_limit_exceeded THEN
    RETURN outcome;
END $$;
SELECT ok(array_agg(outcome_within(kilobytes)) @> '{no plan, in part, whole}', 'a page does without what does not fit')
FROM generate_series(4000, 7000, 100) kilobytes;
RESET minpu.memory_limit;

SET LOCAL minpu.work_limit = 1e6;
SELECT matches(html, 'The limit cut the work short', 'the page owns up to a limit')
FROM minpu_report('hard_homes', 'hard_sites', 200);

SELECT finish();
ROLLBACK;
