"""Studies of open land: how they scale, what a study's own keys cost, and a council's questions."""

import time

from database import Database, Study, print_header, print_row

TOTALS = "SELECT max(impact), max(gap), array_agg(site_key) FROM minpu_plan(%s::jsonb)"


def seconds_of(database: Database, function: str, study: str, work: float | None = None) -> tuple[float, int]:
    """One run, and its rows. With no work, that is the reading and a first answer."""
    database.rows("RESET minpu.work_limit" if work is None else f"SET minpu.work_limit = {work}")
    started = time.perf_counter()
    [(count,)] = database.rows(f"SELECT count(*) FROM {function}(%s::jsonb)", study)
    seconds = time.perf_counter() - started
    database.rows("RESET minpu.work_limit")
    return seconds, count


def tenfold(database: Database, study: Study) -> Study:
    """Ten copies side by side, each with zones of its own."""
    given = study.arguments
    [(step,)] = database.rows(f"SELECT max(ST_X(geom)) - min(ST_X(geom)) + 10000 FROM {study.people}")
    moved = f"ST_Translate(geom, n % 4 * {step}, n / 4 * {step}) AS geom"
    database.rows(f"""
        DROP TABLE IF EXISTS pg_temp.more_people, pg_temp.more_sites;
        CREATE TEMP TABLE more_people AS SELECT weight, {moved} FROM {study.people}, generate_series(0, 9) n;
        CREATE TEMP TABLE more_sites AS
        SELECT id * 10 + n AS id, {given['value']}, {given['zone']} || '/' || n AS {given['zone']}, {moved}
        FROM {study.sites}, generate_series(0, 9) n""")
    least = given["zone_min"]
    if isinstance(least, dict):
        least = {f"{zone}/{n}": amount for zone, amount in least.items() for n in range(10)}
    return Study(study.name, "more_people", "more_sites",
                 {**given, "target": 10 * given["target"], "zone_min": least})


def ten_times_the_land(database: Database, study: Study) -> None:
    print_header(study.name, "seconds to a gap of 10%", "peak MB")
    for label, each in (("as it is", study), ("ten times", tenfold(database, study))):
        [(seconds, peak)] = database.noticed(r"minpu (\S+) s: done.* peak of (\d+) kB", TOTALS,
                                             each.as_json(epsilon=1 / 9, time_limit="150 s"))
        print_row(label, seconds, int(peak) // 1024)


def lengths_by_site(database: Database, study: Study) -> None:
    radius, apart = study.arguments["radius"], study.arguments.get("min_distance", 0)
    plain = database.timed(TOTALS, study.as_json(epsilon=0.5))[0]
    print_header(study.name, "time over that with numbers")
    for label, wide, far in [("columns of one number", 1, 1), ("one site with 100 times the radius", 100, 1),
                             ("one with 100 times the distance", 1, 100)]:
        sites = f"""SELECT *, {radius} * CASE WHEN id = 100 THEN {wide} ELSE 1 END AS reach,
                    {apart} * CASE WHEN id = 100 THEN {far} ELSE 1 END AS apart FROM {study.sites}"""
        varied = study.as_json(sites=sites, radius="reach", min_distance="apart", epsilon=0.5)
        print_row(label, f"{database.timed(TOTALS, varied)[0] / plain:.2f}")


def variants(database: Database, study: Study, plan: list[str]) -> None:
    given = study.arguments
    classes = f"""SELECT id * 3 + class AS id, geom, {given['zone']}, {given['value']} * size * size AS size,
                  {given['radius']} * size AS reach, {given.get('min_distance', 1)} * size AS apart
                  FROM {study.sites}, (VALUES (0, 0.8), (1, 1), (2, 1.2)) c(class, size)"""
    print_header(study.name, "work", "impact", "gap")
    trials: list[tuple[str, float, dict[str, object]]] = [
        ("three classes", 6e9,
         {"sites": classes, "value": "size", "radius": "reach", "min_distance": "apart"}),
        ("one site refused", 6e9, {"refuse": plan[:1]}),
        ("the same, from the plan", 6e8, {"refuse": plan[:1], "proposal": plan}),
    ]
    for label, work, changes in trials:
        database.rows(f"SET minpu.work_limit = {work}")
        [(impact, gap, _)] = database.rows(TOTALS, study.as_json(**changes))
        print_row(label, f"{work:g}", impact, f"{gap:.1%}")


def council(database: Database, study: Study, plan: list[str], plan_seconds: float) -> None:
    database.rows("DROP TABLE IF EXISTS proposed")
    database.rows(f"CREATE TEMP TABLE proposed AS SELECT * FROM {study.sites} WHERE id::text = ANY (%s)",
                  plan)
    whole, proposed = study.as_json(), study.as_json(proposal=plan)
    own = study.as_json(sites="proposed", target=0, zone_min=None, zone_max=None)
    print_header(study.name, "seconds", "rows", "beside", "times that")
    for function, asked, label, base in [
        ("minpu_assess", proposed, "reading its own sites", seconds_of(database, "minpu_plan", own, 0)[0]),
        ("minpu_burden", proposed, "reading all", seconds_of(database, "minpu_plan", whole, 0)[0]),
        ("minpu_rank", whole, "the plan", plan_seconds),
        ("minpu_alternatives", whole, "the plan", plan_seconds),
        ("minpu_report", whole, "the plan", plan_seconds),
    ]:
        seconds, count = seconds_of(database, function, asked)
        print_row(function, f"{seconds:.2f}", count, label, f"{seconds / base:.2f}")


def follow_ups(database: Database, study: Study, impact: float) -> None:
    """They should agree with the plan."""
    [(regret,)] = database.rows("SELECT min(regret) FROM minpu_explain(%s::jsonb)", study.as_json())
    steps = database.rows("SELECT impact, bound FROM minpu_tradeoff(%s::jsonb)", study.as_json())
    print_header(study.name, "least regret, over the impact", "last step, over it", "distinct bounds")
    print_row("", f"{regret / impact:.2%}", f"{steps[-1][0] / impact:.4f}",
              f"{len({bound for _, bound in steps})} of {len(steps)}")


def land(database: Database, studies: list[Study], what: str) -> None:
    for study in studies or [database.open_land("county", 45_000, 200)]:
        if what == "tenfold":
            ten_times_the_land(database, study)
            continue
        started = time.perf_counter()
        [(impact, gap, plan)] = database.rows(TOTALS, study.as_json())
        seconds = time.perf_counter() - started
        print(f"\n{study.name}: an impact of {impact:g} with a gap of {gap:.1%}, in {seconds:.1f} s")
        if what == "council":
            council(database, study, plan, seconds)
        elif what == "follow-ups":
            follow_ups(database, study, impact)
        else:
            lengths_by_site(database, study)
            if {"zone", "value", "min_distance"} <= set(study.arguments):
                variants(database, study, plan)
