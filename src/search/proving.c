#include "search/proving.h"

#include "base/attempt.h"
#include "rounds/borders.h"
#include "rounds/deepen.h"
#include "rounds/tilings.h"
#include "rounds/tuning.h"

Prover prover_open(Arena *arena, Pricer *pricer, Effort effort)
{
    return (Prover){.pricer = pricer,
                    .effort = effort,
                    .arena = arena_open(arena->host),
                    .width = effort.first_width,
                    .promising = NEW_ZEROED(arena, bool, pricer->problem->instance->n_sites)};
}

void prover_close(Prover *prover)
{
    division_close(&prover->division);
    pricer_pin(prover->pricer, NULL);
    arena_close(prover->arena);
}

static void open_regions(void *context)
{
    Prover *prover = context;
    const Pricer *pricer = prover->pricer;
    Division division = {.board = pricer->board, .record = pricer->record, .least = pricer->least};

    division.problem = pouring_export(prover->arena, pricer->pouring, &division.prices);
    division_open(prover->arena, &division, pricer->pouring,
                  prover->is_last_resort ? INFINITE_WEIGHT : pricer_gap(pricer));
    prover->division = division;
    prover->opening_floor = pricer->best_floor;
    prover->opening_price = pricer->best_price;
}

static bool has_better_prices(const Prover *prover)
{
    const Pricer *pricer = prover->pricer;
    Wide gain = (Wide)scoreboard_gap(pricer->board, pricer->record, prover->opening_floor,
                                     prover->opening_price) -
                pricer_gap(pricer);

    Weight gap = division_gap(&prover->division);

    /* Rounds that have not even caught up with the pouring have little to lose. */
    return !prover->division.has_best_price &&
           (gain > gap / (gap > pricer_gap(pricer) ? STALE_BEHIND : STALE_AHEAD) ||
            pricer->pouring->shares.problem->n_sites < prover->division.problem->n_sites / 4 * 3);
}

static void take_rounds(void *context)
{
    Prover *prover = context;
    Division *division = &prover->division;

    if (division->split && !prover->is_exploring && (division->is_relaxed || prover->has_tried)) {
        split_undo(division->split);
        tuning_raise_floors(division, prover->width, (int64_t)BORDER_WORK / 4 * prover->width);
        prover->n_marked += division_mark_best(division, prover->promising);
    }
    if (division->is_relaxed || division_settled(division))
        return;
    if (!prover->is_exploring && division->split)
        borders_search(division, prover->width, (int64_t)BORDER_WORK * prover->width);
    else if (!prover->is_exploring)
        deepen(division, prover->width);
    prover->is_exploring = true;
    if (!division_settled(division) && !prover->effort.no_tilings && !division->problem->spacing)
        tilings_explore(division, prover->width, prover->n_turns++, prover->promising);
    prover->is_exploring = false;
}

/* Charged crossings give floors alone. Once those are exact, only the plain split can show more. */
static bool has_exact_floors(const Division *division)
{
    for (int i = 0; i < division->n_regions; i++)
        if (!division->regions[i]->is_exact)
            return false;
    return division->is_relaxed;
}

Outcome prover_run(Prover *prover, int64_t work)
{
    Host *host = prover->arena->host;
    Outcome outcome = OUTCOME_FINISHED;

    if (prover->division.n_regions == 0 ||
        (prover->division.record == prover->pricer->record && has_better_prices(prover))) {
        division_close(&prover->division);
        arena_clear(prover->arena);
        prover->is_exploring = prover->has_tried = false;
        prover->width =
            GREATER(prover->width / WIDENING, LESSER(prover->width, prover->effort.first_width));
        prover->fitted_width = LESSER(prover->fitted_width, prover->width - 1);
        pricer_pin(prover->pricer, prover->pricer->pouring);
        outcome = attempt_run(host, work, open_regions, prover);
        if (outcome == OUTCOME_OUT_OF_MEMORY)
            prover->width = 0;
        if (outcome != OUTCOME_FINISHED || division_settled(&prover->division))
            return outcome;
    }
    outcome = attempt_run(host, work, take_rounds, prover);
    if (outcome == OUTCOME_OUT_OF_MEMORY) {
        prover->width = prover->effort.max_width = prover->width / 2;
    } else if (outcome == OUTCOME_FINISHED && !division_settled(&prover->division)) {
        if (has_exact_floors(&prover->division)) {
            prover->is_last_resort = true;
            division_close(&prover->division);
            return outcome;
        }
        prover->has_tried = true;
        prover->fitted_width = prover->width;
        prover->width = LESSER(WIDENING * prover->width, prover->effort.max_width);
    }
    return outcome;
}

bool prover_is_spent(const Prover *prover)
{
    const Division *division = &prover->division;

    if (division->n_regions > 0 && prover->is_last_resort)
        return division_gap(division) > pricer_gap(prover->pricer);
    return division->is_relaxed && prover->fitted_width > 0;
}

bool prover_step_down(Prover *prover, Weight heaviest)
{
    Division *division = &prover->division;

    if (division->n_regions == 0 || !division_settled(division) ||
        division->record->goal.target <=
            GREATER(GREATER(division->same_price_from, division->least), division->board->first))
        return false;
    division->record--;
    while (!division_settled(division) && prover->width > prover->fitted_width &&
           scoreboard_threshold(division->board, division->record).most_weight <= heaviest)
        prover_run(prover, UNLIMITED_WORK);
    return true;
}
