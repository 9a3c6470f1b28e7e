-- A materialized view over the regclass form depends on its tables, and survives a dump.
SELECT plan(1);
\set output `test/sql/dump-and-restore`
SELECT is(:'output'::text, E'{1,3}|4\n{1,3}|4\nERROR:  2BP01', 'the view is the same after pg_restore');
SELECT finish();
