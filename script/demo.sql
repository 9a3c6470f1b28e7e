-- What `make demo` prints, once doc/county.sql is loaded.
\pset footer off
SELECT clock_timestamp() AS started \gset
CREATE TEMP TABLE chosen AS SELECT * FROM minpu_solve('homes', 'sites', 100);
SELECT round(1000 * extract(epoch FROM clock_timestamp() - :'started')) AS milliseconds \gset

\pset title 'The county'
SELECT count(*) AS homes, sum(weight) AS people, (SELECT count(*) FROM sites) AS candidate_sites
FROM homes;

\pset title 'The 100 sites that affect the fewest people'
SELECT string_agg(lpad(square_key, 5), '' ORDER BY seq) AS ids
FROM chosen GROUP BY (seq - 1) / 10 ORDER BY min(seq);

\pset title 'The proof: no 100 sites affect fewer people than the bound'
SELECT covered_points AS homes, covered_weight AS people, bound, status, :milliseconds AS milliseconds
FROM chosen LIMIT 1;

\pset title 'Sorting the sites by their own count instead'
WITH sorted AS (
    SELECT sites.geom FROM sites LEFT JOIN homes ON ST_Intersects(sites.geom, homes.geom)
    GROUP BY sites.id ORDER BY coalesce(sum(weight), 0), sites.id LIMIT 100
)
SELECT count(*) AS homes, sum(weight) AS people,
       round(sum(weight) / (SELECT max(covered_weight) FROM chosen)::numeric, 2) AS times_the_optimum
FROM homes WHERE id IN (SELECT id FROM homes JOIN sorted ON ST_Intersects(sorted.geom, homes.geom));
