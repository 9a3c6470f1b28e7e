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

static const Record *pack(Job *job, Arena *arena, const Problem *problem, Scale scale,
                          WholeValue target)
{
    Packing packing = {
        job, problem,
        scoreboard_create(arena, problem, scale, (Goal){ANY_SELECTION, target, 0, 0}, target)};

    greedy_start(problem, packing.board);
    if (packing.board->records->value < target)
        job_run(job, packing_step, &packing);
    return packing.board->records;
}

static Verdict fall_short(const Record *record, WholeValue base, WholeValue unit,
                          Shortfall *shortfall)
{
    shortfall->found = base + GREATER(record->value, 0) * unit;
    shortfall->most = base + GREATER(record->most, 0) * unit;
    return record->most < record->goal.target ? VERDICT_CANNOT_FIT : VERDICT_NO_FIT_FOUND;
}

/* Whether one zone can reach its minimum, within its maximum. */
static Verdict check_zone(Job *job, const Presolved *presolved, const Scaled *scaled,
                          const Lists *zone_sites, const int *all_ones, int zone,
                          Shortfall *shortfall)
{
    Arena *scratch = arena_open(job->host);
    Problem *problem = problem_restrict(scratch, scaled->problem, list_items(zone_sites, zone),
                                        list_size(zone_sites, zone), NULL);
    Range own = problem->valuation->zones.range[zone];
    Range ranges[] = {{0, INFINITE_VALUE}, {0, own.maximum}};
    Valuation alone = *problem->valuation;
    Verdict verdict = VERDICT_ANSWERED;

    alone.zones = (Zones){1, NULL, ranges};
    if (own.maximum < INFINITE_VALUE)
        alone.zones = (Zones){2, all_ones, ranges};
    problem->valuation = &alone;

    const Record *record = pack(job, scratch, problem, scaled->scale, own.minimum);

    if (record->value < own.minimum) {
        *shortfall =
            (Shortfall){.condition = CONDITION_ZONE_MINIMUM, .zone = presolved->zone_origin[zone]};
        verdict = fall_short(record, presolved->fixed_value[shortfall->zone], presolved->value_unit,
                             shortfall);
    }
    arena_close(scratch);
    return verdict;
}

static Verdict check_zones(Job *job, Arena *arena, const Presolved *presolved, const Scaled *scaled,
                           Shortfall *shortfall)
{
    const int *all_ones = ints_filled(arena, 1, presolved->instance->n_sites);
    Lists zone_sites = problem_zones(arena, scaled->problem);
    const WholeValue *fixed = presolved->fixed_value;
    Verdict verdict = VERDICT_ANSWERED;

    if (presolved->too_close[0] >= 0) {
        *shortfall = (Shortfall){.condition = CONDITION_REQUIRED_SPACING,
                                 .sites = {presolved->too_close[0], presolved->too_close[1]}};
        return VERDICT_CANNOT_FIT;
    }
    for (int zone = 0; zone < presolved->zones.count; zone++) {
        if (fixed[zone] > presolved->zones.range[zone].maximum) {
            *shortfall = (Shortfall){.condition = CONDITION_ZONE_MAXIMUM,
                                     .zone = zone,
                                     .found = fixed[zone],
                                     .most = fixed[zone]};
            return VERDICT_CANNOT_FIT;
        }
    }
    /* A zone whose sites do not even add up comes first, lest another use up the limit. */
    for (int zone = 1; zone < zone_sites.count; zone++)
        if (presolved->zone_origin[zone] == presolved->broken_zone)
            return check_zone(job, presolved, scaled, &zone_sites, all_ones, zone, shortfall);
    for (int zone = 1; zone < zone_sites.count && verdict == VERDICT_ANSWERED; zone++)
        if (presolved->valuation->zones.range[zone].minimum > 0)
            verdict = check_zone(job, presolved, scaled, &zone_sites, all_ones, zone, shortfall);
    return verdict;
}

Verdict feasibility_search(Job *job, IntVector *sites, Shortfall *shortfall)
{
    Arena *arena = arena_open(job->host);
    Question question = *job->question;
    Instance instance = *question.instance;

    question.instance = &instance;
    instance.atoms.sites = (Lists){.start = NEW_ZEROED(arena, int, 1)};

    Presolved presolved = presolve(arena, &question, false);
    Scaled scaled = presolve_scale(arena, &presolved, 1);
    Verdict verdict = check_zones(job, arena, &presolved, &scaled, shortfall);

    if (verdict == VERDICT_ANSWERED) {
        const Record *record = pack(job, arena, scaled.problem, scaled.scale,
                                    presolve_target(&presolved, question.target));

        *shortfall =
            (Shortfall){.condition = record->value < 0 && (record->most < 0 ||
                                                           record->most >= record->goal.target)
                                         ? CONDITION_ALL_MINIMUMS
                                         : CONDITION_TARGET};
        if (record->value < record->goal.target)
            verdict = fall_short(record, presolved.base_value, presolved.value_unit, shortfall);
        *sites = (IntVector){ints_copy(job->arena, record->sites, record->count), record->count,
                             record->count};
    }
    arena_close(arena);
    return verdict;
}
