"""The recipe of doc/scheduling.md, with pg_cron really firing."""

from helpers import HARD_TABLES, PROJECT, Server, sql_blocks


def test_nightly_report():
    server = Server()  # pg_cron serves the default database
    server.psql((PROJECT / "doc/county.sql").read_text() + HARD_TABLES)
    for block in sql_blocks("doc/scheduling.md"):
        server.psql(block)

    server.psql("CALL record_siting('depots', 'homes', 'sites', 100, NULL)")
    lost = server.psql("""DELETE FROM sites WHERE id = (SELECT sites[1]::int FROM siting_runs)
                          RETURNING id""")
    server.psql("""
        BEGIN;
        SELECT cron.alter_job(jobid, '* * * * *') FROM cron.job;
        SELECT cron.schedule('hard', '* * * * *',
            $$CALL public.record_siting('hard', 'hard_homes', 'hard_sites', 200, '1 s')$$);
        COMMIT""")
    server.wait_for("SELECT count(*) >= 2 FROM cron.job_run_details WHERE end_time IS NOT NULL", 150)
    server.psql("SELECT cron.unschedule(jobid) FROM cron.job")

    assert server.psql("SELECT DISTINCT status FROM cron.job_run_details") == "succeeded"
    assert server.psql(f"""
        SELECT status, weight_change >= 0, '{lost}' = ANY (dropped),
               cardinality(added) = cardinality(dropped)
        FROM siting_changes WHERE report = 'depots'""") == "optimal|t|t|t"
    assert server.psql("""SELECT status, cardinality(sites), bound < covered_weight
                          FROM siting_runs WHERE report = 'hard'""") == "limit_reached|200|t"
