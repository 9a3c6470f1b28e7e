#include "method/feasibility.h"

#include "improve/greedy.h"
#include "search/packing.h"

typedef struct Packing {
    Job *job;
    const Problem *problem;
    Scoreboard *board;
} Packing;

static void packing_step(void *context)
{
    const Packing *packing = context;

    packing_search(packing->problem, packing->board, packing->job->options->effort);
}

static const Record *pack(Job *job, Arena *arena, const Problem *problem, Scale scale, Value target)
{
    Packing packing = {
        job, problem,
        scoreboard_create(arena, problem, scale, (Goal){ANY_SELECTION, target, 0, 0}, target)};

    greedy_start(problem, packing.board);
    if (packing.board->records->value < target)
        job_run(job, packing_step, &packing);
    return packing.board->records;
}

static const Value *fixed_in_zones(Arena *arena, const Instance *instance)
{
    Value *value = NEW_ZEROED(arena, Value, instance->zones.count);

    for (int site = 0; site < instance->n_sites; site++)
        if (instance->fixed[site] && instance_zone(instance, site) != NO_ZONE)
            value[instance_zone(instance, site)] += instance_value(instance, site);
    return value;
}

static Verdict fall_short(const Record *record, Value base, Value unit, Shortfall *shortfall)
{
    shortfall->found = base + GREATER(record->value, 0) * unit;
    shortfall->most = base + GREATER(record->most, 0) * unit;
    return record->most < record->goal.target ? VERDICT_CANNOT_FIT : VERDICT_NO_FIT_FOUND;
}

/* Whether one zone can reach its floor, within its ceiling. */
static Verdict check_zone(Job *job, const Presolved *presolved, const Scaled *scaled,
                          const Lists *zone_sites, int zone, Shortfall *shortfall)
{
    Arena *scratch = arena_open(job->host);
    Problem *problem = problem_restrict(scratch, scaled->problem, list_items(zone_sites, zone),
                                        list_size(zone_sites, zone), NULL);
    Range own = problem->worth->zones.range[zone];
    Range ranges[] = {{0, INFINITE_VALUE}, {0, own.most}};
    Worth alone = *problem->worth;
    Verdict verdict = VERDICT_ANSWERED;

    alone.zones = (Zones){1, NULL, ranges};
    if (own.most < INFINITE_VALUE)
        alone.zones = (Zones){2, ints_filled(scratch, 1, problem->instance->n_sites), ranges};
    problem->worth = &alone;

    const Record *record = pack(job, scratch, problem, scaled->scale, own.least);

    if (record->value < own.least) {
        *shortfall =
            (Shortfall){.condition = CONDITION_ZONE_FLOOR, .zone = presolved->zone_origin[zone]};
        verdict = fall_short(record, fixed_in_zones(scratch, problem->instance)[shortfall->zone],
                             presolved->value_unit, shortfall);
    }
    arena_close(scratch);
    return verdict;
}

static Verdict check_zones(Job *job, Arena *arena, const Presolved *presolved, const Scaled *scaled,
                           Shortfall *shortfall)
{
    const Instance *instance = presolved->instance;
    Lists zone_sites = problem_zones(arena, scaled->problem);
    const Value *fixed = fixed_in_zones(arena, instance);
    Verdict verdict = VERDICT_ANSWERED;

    for (int zone = 0; zone < instance->zones.count; zone++) {
        if (fixed[zone] > instance->zones.range[zone].most) {
            *shortfall = (Shortfall){.condition = CONDITION_ZONE_CEILING,
                                     .zone = zone,
                                     .found = fixed[zone],
                                     .most = fixed[zone]};
            return VERDICT_CANNOT_FIT;
        }
    }
    /* A zone whose sites do not even add up comes first, lest another use up the limit. */
    for (int zone = 1; zone < zone_sites.count; zone++)
        if (presolved->zone_origin[zone] == presolved->broken_zone)
            return check_zone(job, presolved, scaled, &zone_sites, zone, shortfall);
    for (int zone = 1; zone < zone_sites.count && verdict == VERDICT_ANSWERED; zone++)
        if (presolved->worth->zones.range[zone].least > 0)
            verdict = check_zone(job, presolved, scaled, &zone_sites, zone, shortfall);
    return verdict;
}

Verdict feasibility_search(Job *job, Value target, IntVector *sites, Shortfall *shortfall)
{
    Arena *arena = arena_open(job->host);
    Instance instance = *job->presolved.instance;

    instance.atoms.sites = (Lists){.start = NEW_ZEROED(arena, int, 1)};

    Presolved presolved = presolve(arena, &instance, false);
    Scaled scaled = presolve_scale(arena, &presolved, 1);
    Verdict verdict = check_zones(job, arena, &presolved, &scaled, shortfall);

    if (verdict == VERDICT_ANSWERED) {
        const Record *record =
            pack(job, arena, scaled.problem, scaled.scale, presolve_target(&presolved, target));

        *shortfall =
            (Shortfall){.condition = record->value < 0 && (record->most < 0 ||
                                                           record->most >= record->goal.target)
                                         ? CONDITION_ALL_FLOORS
                                         : CONDITION_TARGET};
        if (record->value < record->goal.target)
            verdict = fall_short(record, presolved.base_value, presolved.value_unit, shortfall);
        *sites = (IntVector){ints_copy(job->arena, record->sites, record->count), record->count,
                             record->count};
    }
    arena_close(arena);
    return verdict;
}
