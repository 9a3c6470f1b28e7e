-- Calls that are cancelled or fail leave nothing behind. Timeouts need statements of their own.
SET client_min_messages = warning;
SELECT plan(11);

CREATE TEMP TABLE outcomes (outcome text);
CREATE PROCEDURE pg_temp.try(n int) LANGUAGE plpgsql AS $$
BEGIN
    CASE n % 4
    WHEN 0 THEN PERFORM FROM minpu_solve('hard_homes', 'hard_sites', 200);
    WHEN 1 THEN PERFORM FROM minpu_curve('hard_homes', 'hard_sites', 200, min_distance => 300);
    WHEN 2 THEN PERFORM FROM minpu_solve('SELECT geom, 299 - id AS weight FROM homes', 'sites', 5);
    ELSE PERFORM FROM minpu_solve('homes', 'SELECT id, ST_Rotate(geom, 0.1) FROM sites', 3, min_distance => 50);
    END CASE;
    PERFORM set_config('minpu_test.outcome', 'finished', false);
EXCEPTION WHEN query_canceled OR numeric_value_out_of_range THEN
    PERFORM set_config('minpu_test.outcome', SQLSTATE, false);
END $$;

-- A timeout that strikes while the procedure is being set up would end this script.
\set ON_ERROR_STOP off
CREATE TEMP VIEW calls AS
SELECT n, statement FROM generate_series(1, 200) n, unnest(ARRAY[
    format('SET statement_timeout = %s', CASE WHEN n % 4 < 2 THEN 10 + n / 2 ELSE 0 END),
    format('CALL pg_temp.try(%s)', n), 'RESET statement_timeout',
    $$INSERT INTO outcomes VALUES (current_setting('minpu_test.outcome', true))$$]) statement;
CREATE TEMP VIEW memory AS SELECT sum(used_bytes) AS used FROM pg_backend_memory_contexts;

SELECT statement FROM calls WHERE n % 20 < 4 \gexec
SELECT used AS warm FROM memory \gset
SELECT statement FROM calls \gexec
SELECT used AS after FROM memory \gset

SELECT set_eq('SELECT outcome FROM outcomes WHERE outcome IS NOT NULL', ARRAY['57014', '22003', 'finished'],
              'calls were cancelled, failed and finished');
SELECT cmp_ok(:after - :warm, '<', 100000, 'memory is flat over 200 calls');
-- Each function of a study, under a limit that it would never reach.
CREATE FUNCTION pg_temp.outcome(function text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('SELECT count(*) FROM %I($1)', function)
    USING '{"people": "hard_homes", "sites": "hard_sites", "target": 200, "time_limit": "1 hour"}'::jsonb;
    RETURN 'finished';
EXCEPTION WHEN query_canceled THEN
    RETURN SQLSTATE;
END $$;
SET statement_timeout = 300;
SELECT format($$SELECT is(pg_temp.outcome(%L), '57014', %1$L)$$, 'minpu_' || name)
FROM unnest('{plan,explain,tradeoff,report,assess,burden,alternatives,rank}'::text[]) name \gexec
RESET statement_timeout;
SELECT is_empty($$SELECT FROM pg_backend_memory_contexts WHERE name LIKE 'minpu%'$$, 'no call''s context is left');
SELECT finish();
