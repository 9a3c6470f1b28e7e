#include "pg/check/shortfall.h"

static const char *amount(const Input *input, Value value)
{
    return psprintf("%.15g", value_as_number(&input->values, value));
}

static const char *reach(const Input *input, const Shortfall *shortfall)
{
    return psprintf("%s%s", shortfall->found < shortfall->most ? "at most " : "",
                    amount(input, shortfall->most));
}

/* The conditions beside the one at fault that hold the value down. */
static const char *restraints(const Input *input)
{
    const Request *request = input->sites->request;

    if (request->min_distance > 0)
        return request->zone_max ? " with min_distance and zone_max" : " with min_distance";
    return request->zone_max ? " with zone_max" : "";
}

static const char *describe(const Input *input, const Shortfall *shortfall, double goal,
                            bool is_proven)
{
    bool of_zone = shortfall->condition == CONDITION_ZONE_FLOOR ||
                   shortfall->condition == CONDITION_ZONE_CEILING;
    const char *zone = of_zone ? input->zoning.names[shortfall->zone] : NULL;
    Range range = of_zone ? input->zoning.zones.range[shortfall->zone] : (Range){0};

    switch (shortfall->condition) {
    case CONDITION_TARGET:
        return is_proven ? psprintf("the sites can reach %s%s, not %.15g", reach(input, shortfall),
                                    restraints(input), goal)
                         : psprintf("it reached %s%s, not %.15g", amount(input, shortfall->found),
                                    restraints(input), goal);
    case CONDITION_ZONE_FLOOR:
        return is_proven ? psprintf("zone %s can reach %s, not %s", zone, reach(input, shortfall),
                                    amount(input, range.least))
                         : psprintf("zone %s reached %s, not %s", zone,
                                    amount(input, shortfall->found), amount(input, range.least));
    case CONDITION_ZONE_CEILING:
        return psprintf("the fixed sites of zone %s have %s, above its zone_max of %s", zone,
                        amount(input, shortfall->found), amount(input, range.most));
    case CONDITION_ALL_FLOORS:
        return "each zone can meet its zone_min alone, but not all together with min_distance";
    case CONDITION_FIXED_WEIGHT:
        return psprintf("max_impact is %.15g, but the fixed sites alone have an impact of %.15g",
                        goal, shortfall->weight);
    default:
        return psprintf("max_impact is %.15g, but meeting zone_min takes an impact of %s%.15g",
                        goal, is_proven && shortfall->least < shortfall->weight ? "at least " : "",
                        is_proven ? shortfall->least : shortfall->weight);
    }
}

void shortfall_reject(const Input *input, Verdict verdict, const Shortfall *shortfall, double goal)
{
    static const char *const CURES[] = {
        [CONDITION_TARGET] = "Lower target, loosen the other conditions, or add candidates",
        [CONDITION_ZONE_FLOOR] =
            "Lower zone_min for that zone, loosen min_distance or zone_max, or add candidates",
        [CONDITION_ZONE_CEILING] =
            "Fixed sites count towards their zones: raise zone_max for that zone",
        [CONDITION_ALL_FLOORS] = "Lower zone_min or min_distance, or add candidates",
        [CONDITION_FIXED_WEIGHT] = "max_impact includes that of the fixed sites: raise it",
        [CONDITION_FLOORS_WEIGHT] = "Raise max_impact, or lower zone_min"};
    bool is_proven = verdict == VERDICT_CANNOT_FIT;
    const char *fault = describe(input, shortfall, goal, is_proven);
    bool is_open =
        shortfall->found < shortfall->most && shortfall->condition <= CONDITION_ZONE_FLOOR;

    if (is_proven)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION), errmsg("%s", fault),
                is_open
                    ? errdetail("The most that was found is %s.", amount(input, shortfall->found))
                    : 0,
                errhint("%s.", CURES[shortfall->condition]));
    ereport(
        ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
        errmsg("found no plan that meets every condition within the limit"),
        errdetail("So far, %s.", fault),
        errhint("Raise time_limit or minpu.work_limit. Or else: %s.", CURES[shortfall->condition]));
}
