"""The recipe of doc/scheduling.md, with pg_cron really firing."""

from helpers import HARD_TABLES, PROJECT, Server, code_blocks, run, sql_blocks


def test_nightly_report(tmp_path):
    server = Server()  # pg_cron serves the default database
    server.psql((PROJECT / "doc/county.sql").read_text() + HARD_TABLES)
    for block in sql_blocks("doc/scheduling.md"):
        server.psql(block)

    server.psql("CALL run_studies()")
    lost = server.psql("""DELETE FROM turbine_sites
                          WHERE id = (SELECT (plan->0->'site_id')::int FROM study_runs) RETURNING id""")
    server.psql("""
        INSERT INTO studies VALUES
            ('Hard', '{"people": "hard_homes", "sites": "hard_sites", "target": 200, "time_limit": "1 s"}');
        SELECT cron.alter_job(jobid, '* * * * *') FROM cron.job""")
    server.wait_for("SELECT count(*) >= 1 FROM cron.job_run_details WHERE end_time IS NOT NULL", 150)
    server.psql("SELECT cron.unschedule(jobid) FROM cron.job")

    assert server.psql("SELECT DISTINCT status FROM cron.job_run_details") == "succeeded"
    assert server.psql(f"""SELECT status, impact_change >= 0, '{lost}' = ANY (dropped)
                           FROM study_changes WHERE study = 'Wind'""") == "optimal|t|t"
    assert server.psql("""SELECT plan->0->>'status', jsonb_array_length(plan), html LIKE '%cut the work%'
                          FROM study_runs WHERE study = 'Hard'""") == "limit_reached|200|t"

    [command] = [text for language, text in code_blocks("doc/scheduling.md") if language == "sh"]
    run("bash", "-ec", command, env=server.env, cwd=tmp_path)
    assert "<h1>Wind</h1>" in (tmp_path / "wind.html").read_text()
