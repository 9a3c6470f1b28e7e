-- Spacing, fixed sites, geography and the user's own coverage, in every combination.
BEGIN;
SET LOCAL client_min_messages = error;
SELECT no_plan();

CREATE TABLE globe_homes AS
SELECT id, weight, ST_SetSRID(ST_MakePoint(179.9 + ST_X(geom) / 1000, 60 + ST_Y(geom) / 2000), 4326)::geography AS geom FROM homes;
CREATE TABLE globe_sites AS
SELECT id, ST_SetSRID(ST_Translate(ST_Scale(geom, 0.001, 0.0005), 179.9, 60), 4326)::geography AS geom FROM sites;
CREATE TABLE round_sites AS SELECT id, ST_Buffer(ST_Centroid(geom), 20 + 2 * id) AS geom FROM sites;

-- The least weight for each count, by trying every subset of the first nine squares.
CREATE FUNCTION brute_force(points text, squares text, apart float8) RETURNS TABLE (p bigint, weight float8)
LANGUAGE plpgsql AS $$ BEGIN RETURN QUERY EXECUTE format($q$
    WITH s AS MATERIALIZED (SELECT *, 1 << (id - 1) AS bit FROM (%2$s) s),
    atoms AS MATERIALIZED (SELECT bits, sum(weight) AS weight FROM (
        SELECT bit_or(bit) AS bits, h.weight FROM %1$s h JOIN s ON ST_Intersects(s.geom, h.geom) GROUP BY h.id, h.weight) c GROUP BY bits),
    clashes AS MATERIALIZED (SELECT a.bit | b.bit AS bits FROM s a, s b WHERE a.id < b.id AND NOT (a.fixed AND b.fixed)
                             AND ST_Distance(ST_Centroid(a.geom), ST_Centroid(b.geom)) < $1)
    SELECT bit_count(subset::bit(9)), min((SELECT coalesce(sum(weight), 0) FROM atoms WHERE bits & subset > 0))::float8
    FROM generate_series(1, 511) subset
    WHERE NOT EXISTS (SELECT FROM clashes WHERE bits & subset = bits)
      AND NOT EXISTS (SELECT FROM s WHERE fixed AND bit & subset = 0)
    GROUP BY 1 ORDER BY 1$q$, points, squares) USING apart; END $$;

CREATE FUNCTION check_all(homes text, points text, squares text, apart float8, epsilon float8) RETURNS boolean
LANGUAGE sql AS $$
    WITH best AS MATERIALIZED (SELECT * FROM brute_force(homes, squares, apart)),
    curve AS MATERIALIZED (SELECT * FROM minpu_curve(points, squares, (SELECT max(p) FROM best), epsilon, apart))
    SELECT count(*) > 2 AND bool_and((
        curve.bound <= weight AND curve.covered_weight BETWEEN weight AND weight * (1 + epsilon)
        AND (SELECT count(*) = p AND max(covered_weight) BETWEEN weight AND weight * (1 + epsilon) AND max(bound) <= weight
             FROM minpu_solve(points, squares, p, epsilon, apart))
        AND (SELECT count(*) <= most AND most <= max(bound) AND max(bound) <= count(*) * (1 + epsilon) AND max(covered_weight) <= best.weight
             FROM minpu_densest(points, squares, best.weight, epsilon, apart),
                  (SELECT max(p) AS most FROM best other WHERE other.weight <= best.weight) m GROUP BY most)) IS TRUE)
    FROM best FULL JOIN curve USING (p)
$$;

SELECT ok(check_all(homes, points, squares, distance * spaced, epsilon),
          format('%s, apart %s, fixed %s, epsilon %s, covered_by %s', sites, distance * spaced, fixed, epsilon, listed))
FROM (VALUES ('homes', 'sites', 50), ('homes', 'round_sites', 50), ('globe_homes', 'globe_sites', 2790)) v(homes, sites, distance),
     generate_series(0, 1) spaced, unnest('{"{}","{2,7}"}'::text[]) fixed, unnest('{0,0.3}'::float8[]) epsilon,
     unnest('{false,true}'::bool[]) listed,
     format('SELECT *, id = ANY (%L) AS fixed FROM %s WHERE id <= 9', fixed, sites) squares,
     format(CASE WHEN listed THEN 'SELECT * FROM minpu_coverage(%L, %L)' ELSE '%s' END, homes, squares) points;

CREATE TABLE in_a_row AS
SELECT id, ST_Expand(ST_SetSRID(ST_MakePoint(id, 0), 4326), 0.25) AS geom, id IN (1, 2) AS old FROM generate_series(1, 5) id;
CREATE TABLE nobody (geom geometry);
SELECT is(count(*)::int, 5, 'exactly min_distance apart is far enough') FROM minpu_solve('nobody', 'in_a_row', 5, min_distance => 1);
SELECT is(array_agg(square_id || ' ' || fixed), '{1 true,2 true,5 false}', 'fixed sites are exempt from each other only')
FROM minpu_solve('nobody', 'SELECT *, old AS fixed FROM in_a_row', 3, min_distance => 2.5);
SELECT is(count(*)::int, expected, 'geodesic metres decide to the millimetre')
FROM (VALUES (-0.001, 5), (0.001, 3)) v(extra, expected),
     minpu_densest('SELECT geom::geography FROM nobody', 'SELECT id, geom::geography FROM in_a_row', 0,
                   min_distance => ST_Distance('POINT(1 0)'::geography, 'POINT(2 0)') + extra)
GROUP BY expected;
SELECT is(count(*)::int, 1, 'any distance is safe: ' || apart)
FROM unnest('{5,1e308}'::float8[]) apart, minpu_densest('nobody', 'in_a_row', 0, min_distance => apart) GROUP BY apart;

SELECT fails($$SELECT FROM minpu_solve('nobody', 'in_a_row', 4, min_distance => 2)$$,
             '23514', 'no 4 squares fit 2 apart 3 did fit, and at most 3 can', 'degrees for SRID 4326');
SELECT fails($$SELECT FROM minpu_curve('homes', 'sites', 2, min_distance => 1000)$$,
             '23514', 'no 2 squares fit 1000 apart 1 did fit', '(?<=HINT )Lower max_p');
SET LOCAL minpu.work_limit = 1e5;
SELECT fails($$SELECT FROM minpu_solve('hard_homes', 'hard_sites', 130, min_distance => 1000)$$,
             '54000', 'found no 130 squares that fit 1000 apart within the limit \d+ did fit', 'work_limit');
RESET minpu.work_limit;

SELECT bag_eq($$SELECT * FROM minpu_coverage('homes', 'sites')$$,
              $$SELECT covered_by, count(*), sum(weight)::float8 FROM (
                    SELECT array_agg(s.id::text ORDER BY s.id) AS covered_by, weight
                    FROM homes h JOIN sites s ON ST_Intersects(s.geom, h.geom) GROUP BY h.id, weight) c GROUP BY 1$$,
              'minpu_coverage groups the covered points');
SELECT same_answer($$SELECT * FROM minpu_coverage('SELECT * FROM homes WHERE id <= 99', 'sites')
                     UNION ALL SELECT * FROM minpu_coverage('SELECT * FROM homes WHERE id > 99', 'sites')$$,
                   'sites', 'coverage of disjoint parts adds up');
SELECT same_answer(format($$SELECT weight, ARRAY(SELECT id::%s FROM sites, generate_series(1, 2) twice
                                                 WHERE ST_Intersects(sites.geom, homes.geom)) AS covered_by FROM homes$$, type),
                   'SELECT id, ST_Centroid(geom) AS geom FROM sites', 'sites as points, and covered_by as ' || type)
FROM unnest('{int,text,"numeric(9,2)"}'::text[]) type;
SELECT is(answer($$SELECT '{a}'::text[] AS covered_by, 40 AS n_points$$, $$SELECT 'a' AS id$$, 1),
          '{a}: 40 points of weight 40, optimal', 'weight defaults to n_points, and squares need no geometry');

SELECT finish();
ROLLBACK;
