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
    priced_close(&prover->priced);
    pricer_pin(prover->pricer, NULL);
    arena_close(prover->arena);
}

static void open_regions(void *context)
{
    Prover *prover = context;
    const Pricer *pricer = prover->pricer;
    Priced priced = {.board = pricer->board, .record = pricer->record, .least = pricer->least};

    priced.problem = pouring_export(prover->arena, pricer->pouring, &priced.prices);
    priced_open(prover->arena, &priced, pricer->pouring,
                prover->is_last_resort ? INFINITE_WEIGHT : pricer_gap(pricer));
    prover->priced = priced;
    prover->opening_floor = pricer->best_floor;
    prover->opening_price = pricer->best_price;
}

static bool has_better_prices(const Prover *prover)
{
    const Pricer *pricer = prover->pricer;
    Wide gain = (Wide)scoreboard_gap(pricer->board, pricer->record, prover->opening_floor,
                                     prover->opening_price) -
                pricer_gap(pricer);

    return !prover->priced.has_best_price &&
           (gain > priced_gap(&prover->priced) / 4 ||
            pricer->pouring->shares.problem->n_sites < prover->priced.problem->n_sites / 4 * 3);
}

static void take_rounds(void *context)
{
    Prover *prover = context;
    Priced *priced = &prover->priced;

    if (priced->split && !prover->is_exploring && (priced->is_relaxed || prover->has_tried)) {
        split_undo(priced->split);
        tuning_raise_floors(priced, prover->width, (int64_t)BORDER_WORK / 4 * prover->width);
        prover->n_marked += priced_mark_best(priced, prover->promising);
    }
    if (priced->is_relaxed || priced_settled(priced))
        return;
    if (!prover->is_exploring && priced->split)
        borders_search(priced, prover->width, (int64_t)BORDER_WORK * prover->width);
    else if (!prover->is_exploring)
        deepen(priced, prover->width);
    prover->is_exploring = true;
    if (!priced_settled(priced) && !prover->effort.no_tilings && !priced->problem->spacing)
        tilings_explore(priced, prover->width, prover->n_turns++, prover->promising);
    prover->is_exploring = false;
}

/* Charged crossings give floors alone. Once those are exact, only the plain split can show more. */
static bool has_exact_floors(const Priced *priced)
{
    for (int i = 0; i < priced->n_regions; i++)
        if (!priced->regions[i]->is_exact)
            return false;
    return priced->is_relaxed;
}

Outcome prover_run(Prover *prover, int64_t work)
{
    Host *host = prover->arena->host;
    Outcome outcome = OUTCOME_FINISHED;

    if (prover->priced.n_regions == 0 ||
        (prover->priced.record == prover->pricer->record && has_better_prices(prover))) {
        priced_close(&prover->priced);
        arena_clear(prover->arena);
        prover->is_exploring = prover->has_tried = false;
        prover->width =
            GREATER(prover->width / WIDENING, LESSER(prover->width, prover->effort.first_width));
        prover->fitted_width = LESSER(prover->fitted_width, prover->width - 1);
        pricer_pin(prover->pricer, prover->pricer->pouring);
        outcome = attempt_run(host, work, open_regions, prover);
        if (outcome == OUTCOME_OUT_OF_MEMORY)
            prover->width = 0;
        if (outcome != OUTCOME_FINISHED || priced_settled(&prover->priced))
            return outcome;
    }
    outcome = attempt_run(host, work, take_rounds, prover);
    if (outcome == OUTCOME_OUT_OF_MEMORY) {
        prover->width = prover->effort.max_width = prover->width / 2;
    } else if (outcome == OUTCOME_FINISHED && !priced_settled(&prover->priced)) {
        if (has_exact_floors(&prover->priced)) {
            prover->is_last_resort = true;
            priced_close(&prover->priced);
            return outcome;
        }
        prover->has_tried = true;
        prover->fitted_width = prover->width;
        prover->width = LESSER(WIDENING * prover->width, prover->effort.max_width);
    }
    return outcome;
}

bool prover_step_down(Prover *prover, Weight heaviest)
{
    Priced *priced = &prover->priced;

    if (priced->n_regions == 0 || !priced_settled(priced) ||
        priced->record->goal.target <=
            GREATER(GREATER(priced->priced_from, priced->least), priced->board->first))
        return false;
    priced->record--;
    while (!priced_settled(priced) && prover->width > prover->fitted_width &&
           scoreboard_wanted(priced->board, priced->record).most_weight <= heaviest)
        prover_run(prover, UNLIMITED_WORK);
    return true;
}
