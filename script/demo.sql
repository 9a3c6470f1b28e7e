-- What `make demo` prints, once doc/county.sql is loaded. The report goes to the file :page.
\pset footer off
\set question '''census_blocks'', ''turbine_sites'', target => 250, value => ''mw'', weight => ''population'', radius => 1500, min_distance => 500, zone => ''district'', zone_min => ''40'''

\echo 'Which turbines give a made-up county 250 MW, with the fewest people within 1,500 m?'
\echo 'They must stand 500 m apart, and each district must host 40 MW.'
\echo

\pset title 'The county'
SELECT count(*) AS census_blocks, sum(population) AS people,
       (SELECT count(*) FROM turbine_sites) AS turbine_sites
FROM census_blocks;

SELECT clock_timestamp() AS started \gset
CREATE TEMP TABLE plan AS SELECT * FROM minpu_plan(:question);
SELECT round(1000 * extract(epoch FROM clock_timestamp() - :'started')) AS milliseconds \gset

\pset title 'The plan'
SELECT coalesce(zone, 'All') AS district, count(*) AS turbines, sum(value::numeric) AS mw
FROM plan GROUP BY ROLLUP (zone) ORDER BY zone;

\pset title 'The proof: no such plan affects fewer people than the bound'
SELECT round(affected) AS people, round(bound) AS bound, status, :milliseconds AS milliseconds
FROM plan LIMIT 1;

\pset title
SELECT html FROM minpu_report(:question, title => '250 MW of wind for the county') \g (format=unaligned tuples_only) :page
\echo 'The report, with a map, the trade-off and the sites hardest to replace, is in' :page
