#include "pg/check/shortfall.h"
#include "utils/builtins.h"
#include "pg/read/guess.h"

static const char *amount(const Input *input, WholeValue value)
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

static const char *describe(const Input *input, const Shortfall *shortfall, double goal, int step,
                            int n_steps, bool is_proven)
{
    bool of_zone = shortfall->condition == CONDITION_ZONE_MINIMUM ||
                   shortfall->condition == CONDITION_ZONE_MAXIMUM;
    const char *zone = of_zone ? input->zoning.names[shortfall->zone] : NULL;
    double minimum =
        of_zone ? value_part(input->zoning.minimum[shortfall->zone], step, n_steps) : 0;

    goal = value_part(goal, step, n_steps);

    switch (shortfall->condition) {
    case CONDITION_TARGET:
        return is_proven ? psprintf("the sites can reach %s%s, not %.15g", reach(input, shortfall),
                                    restraints(input), goal)
                         : psprintf("it reached %s%s, not %.15g", amount(input, shortfall->found),
                                    restraints(input), goal);
    case CONDITION_ZONE_MINIMUM:
        return is_proven ? psprintf("zone %s can reach %s, not %.15g", zone,
                                    reach(input, shortfall), minimum)
                         : psprintf("zone %s reached %s, not %.15g", zone,
                                    amount(input, shortfall->found), minimum);
    case CONDITION_ZONE_MAXIMUM:
        return psprintf("the fixed sites of zone %s have %s, above its zone_max of %.15g", zone,
                        amount(input, shortfall->found), input->zoning.maximum[shortfall->zone]);
    case CONDITION_ALL_MINIMUMS:
        return "each zone can meet its zone_min alone, but not all together with min_distance";
    case CONDITION_REQUIRED_SPACING:
        return psprintf("required site %s is closer than min_distance to site %s, which is %s",
                        sites_key(input->sites, input->instance.rank[shortfall->sites[0]]),
                        sites_key(input->sites, input->instance.rank[shortfall->sites[1]]),
                        input->instance.fixed[shortfall->sites[1]] ? "fixed" : "required too");
    case CONDITION_FIXED_WEIGHT:
        return psprintf("max_impact is %.15g, but the fixed sites alone have an impact of %.15g",
                        goal, shortfall->weight);
    default:
        return psprintf("max_impact is %.15g, but meeting zone_min takes an impact of %s%.15g",
                        goal, is_proven && shortfall->least < shortfall->weight ? "at least " : "",
                        is_proven ? shortfall->least : shortfall->weight);
    }
}

/* A goal in megawatts fails where each site counts as 1, and so does a count where sites have
 * values. */
static const char *units_hint(const Input *input, const Shortfall *shortfall)
{
    const Sites *sites = input->sites;
    const char *likely =
        column_exists(&sites->value) ? NULL : guess_value(sites->source, &sites->id);

    if (shortfall->condition > CONDITION_ZONE_MAXIMUM)
        return "";
    if (likely)
        return psprintf("Each site counts as 1, as value is not given: to count by a column, name "
                        "it, as in value => %s. ",
                        quote_literal_cstr(likely));
    if (column_exists(&sites->value))
        return psprintf("target and the zones' limits are totals of column \"%s\". ",
                        sites->value.name);
    return "";
}

void shortfall_reject(const Input *input, Verdict verdict, const Shortfall *shortfall, double goal,
                      int step, int n_steps)
{
    static const char *const CURES[] = {
        [CONDITION_TARGET] = "Lower target, loosen the other conditions, or add candidates",
        [CONDITION_ZONE_MINIMUM] =
            "Lower zone_min for that zone, loosen min_distance or zone_max, or add candidates",
        [CONDITION_ZONE_MAXIMUM] =
            "Fixed sites count towards their zones: raise zone_max for that zone",
        [CONDITION_ALL_MINIMUMS] = "Lower zone_min or min_distance, or add candidates",
        [CONDITION_REQUIRED_SPACING] = "Require only one of them, or lower min_distance",
        [CONDITION_FIXED_WEIGHT] = "max_impact includes that of the fixed sites: raise it",
        [CONDITION_MINIMUMS_WEIGHT] = "Raise max_impact, or lower zone_min"};
    bool is_proven = verdict == VERDICT_CANNOT_FIT;
    const char *fault = describe(input, shortfall, goal, step, n_steps, is_proven);
    const char *units = units_hint(input, shortfall);
    bool is_open =
        shortfall->found < shortfall->most && shortfall->condition <= CONDITION_ZONE_MINIMUM;

    if (is_proven)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION), errmsg("%s", fault),
                is_open
                    ? errdetail("The most that was found is %s.", amount(input, shortfall->found))
                    : 0,
                errhint("%s%s.", units, CURES[shortfall->condition]));
    ereport(
        ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
        errmsg("found no plan that meets every condition within the limit"),
        errdetail("So far, %s.", fault),
        errhint("Raise time_limit or minpu.work_limit. Or else: %s.", CURES[shortfall->condition]));
}

void shortfall_note_steps(const Input *input, const Step *steps, int n_steps, double goal)
{
    int first = -1;
    int count = 0;

    for (int i = n_steps - 1; i >= 0; i--) {
        first = steps[i].verdict == VERDICT_CANNOT_FIT ? i : first;
        count += steps[i].verdict == VERDICT_CANNOT_FIT;
    }
    if (count == 0)
        return;

    REMARK(input->sites->call, NOTICE,
           psprintf("%d of the %d steps are impossible, and have no row", count, n_steps),
           errdetail("At step %d, %s.", first + 1,
                     describe(input, &steps[first].shortfall, goal, first + 1, n_steps, true)),
           errhint("%sChange the goal, or loosen the other conditions.",
                   units_hint(input, &steps[first].shortfall)));
}

void shortfall_note_empty(const Input *input, double max_impact)
{
    const Instance *instance = &input->instance;
    Call *call = input->sites->call;
    double *own = NEW_ZEROED(call->arena, double, instance->n_sites);
    double least = INFINITY;
    WholeValue smallest = INFINITE_VALUE;

    for (int atom = 0; atom < instance->atoms.sites.count; atom++) {
        FOR_EACH (site, instance->atoms.sites, atom)
            own[site] += instance->atoms.weight[atom];
        host_work(&call->host, list_size(&instance->atoms.sites, atom));
    }
    for (int site = 0; site < instance->n_sites; site++) {
        WholeValue value = instance_value(instance, site);
        int zone = zone_of(&input->zoning.zones, site);

        if (value > 0)
            smallest = LESSER(smallest, value);
        if (value > 0 && (zone == NO_ZONE || value <= input->zoning.zones.range[zone].maximum))
            least = fmin(least, own[site]);
    }
    arena_free(call->arena, own);
    if (instance->n_sites == 0)
        return;
    if (smallest == INFINITE_VALUE)
        REMARK(
            call, NOTICE,
            psprintf("no site is chosen, as column \"%s\" is 0 for each", input->sites->value.name),
            errhint("Check that column. A division of whole numbers, such as kw / 1000, drops the "
                    "fraction; kw / 1000.0 keeps it."));
    else if (isinf(least))
        REMARK(
            call, NOTICE, "no site is chosen, as each has more value than its zone_max allows",
            errdetail("The least value of a site is %s.", amount(input, smallest)),
            errhint(
                "zone_max limits the total value in a zone, not its number of sites. Raise it."));
    else
        REMARK(call, NOTICE, psprintf("no site fits within a max_impact of %.15g", max_impact),
               errhint("The least impact of one site is %.15g. Raise max_impact to that or more.",
                       least));
}
