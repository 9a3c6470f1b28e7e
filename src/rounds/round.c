#include "rounds/round.h"

#include "blocks/knapsack.h"
#include "improve/greedy.h"

Sweeping round_sweeping(const Priced *priced, int width)
{
    Wanted wanted = scoreboard_wanted(priced->board, priced->record);

    return (Sweeping){.cutoffs = {.max_weight = saturated(wanted.most_weight + priced->rebate),
                                  .enough = seeks_least_weight(priced->record) ? wanted.least_value
                                                                               : INFINITE_VALUE,
                                  .max_value = INFINITE_VALUE,
                                  .width = width,
                                  .overflow = OVERFLOW_TIGHTEN,
                                  .grain = priced->problem->worth->usual},
                      .most_budget = GREATER(priced_useful_budget(priced), 0)};
}

/* Returns the budget reached. */
static Weight gather_curves(Arena *arena, Priced *priced, const Sweeping *sweeping, Weight budget,
                            Curves *curves)
{
    if (priced->split)
        PUSH(arena, *curves, curve_of_sites(arena, NULL, 0, 0, priced->split->paid));
    for (int i = 0; i < priced->n_regions && budget >= 0; i++)
        budget = region_curves(arena, priced->regions[i], sweeping, budget, curves);
    return budget;
}

static Value least_target(const Priced *priced)
{
    return LESSER(GREATER(priced->least, priced->board->first), priced->record->goal.target);
}

static int best_point(const Priced *priced, const Curve *curve, Wanted wanted)
{
    return seeks_least_weight(priced->record) ? curve_reaching(curve, wanted.least_value)
                                              : curve_within(curve, wanted.most_weight);
}

/* The least by which two sums can differ. The shares of a split atom are not whole. */
static Weight weight_step(const Priced *priced)
{
    return priced->split ? 1 : priced->board->scale.unit;
}

Round round_join(Arena *arena, const Priced *priced, Curves curves, Wide floor, Weight budget,
                 int width)
{
    Wanted wanted = scoreboard_wanted(priced->board, priced->record);
    Price price = priced->prices.goal;
    Round round = {.value = wanted.least_value, .budget = budget};
    bool for_value = !seeks_least_weight(priced->record);

    /* For the most value, the budget says how far below the bound's value all can be seen. */
    if (for_value)
        round.value =
            GREATER(round.value,
                    LESSER(price_affords(price, wanted.most_weight - floor - round.budget - 1) + 1,
                           priced->record->most));

    Wide anchor_credit = credit(price, round.value);
    Wide ceiling = for_value ? LESSER(floor + round.budget, wanted.most_weight - anchor_credit)
                             : floor + round.budget;
    Value least = for_value ? round.value : least_target(priced);
    Knapsack knapsack = {.price = price,
                         .range = {least, INFINITE_VALUE},
                         .anchor = round.value,
                         .above = price.real,
                         .ceiling = ceiling + 1,
                         .step = !for_value && least == round.value ? weight_step(priced) : 0,
                         .width = width};

    if (round.budget < 0)
        PUSH(arena, curves, NEW_ZEROED(arena, Curve, 1));
    round.curve = knapsack_join(arena, curves.items, curves.count, &knapsack);
    round.best = best_point(priced, round.curve, wanted);
    if (knapsack.ceiling - 1 < ceiling) {
        ceiling = knapsack.ceiling - 1;
        round.budget = saturated(ceiling - floor);
    }
    round.weight = ceiling + anchor_credit;
    return round;
}

Round round_exact(Arena *arena, Priced *priced, Weight budget, int width)
{
    ASSERT(!priced->is_relaxed && width > 0);

    Sweeping sweeping = round_sweeping(priced, width);
    Curves curves = {0};
    Wide floor = priced_floor(priced);
    Weight reached = gather_curves(arena, priced, &sweeping, budget, &curves);

    return round_join(arena, priced, curves, floor, reached, join_width(&sweeping.cutoffs));
}

void round_prove(const Round *round, const Priced *priced)
{
    Scoreboard *board = priced->board;
    const CurvePoint *points = round->curve->points;
    Wanted wanted = scoreboard_wanted(board, priced->record);
    Price price = priced->prices.goal;

    if (!seeks_least_weight(priced->record)) {
        if (round->weight >= wanted.most_weight)
            scoreboard_prove_value(
                board, GREATER(round->value - 1,
                               round->best == NO_POINT ? -1 : points[round->best].value));
        return;
    }
    for (Value target = round->value; target >= least_target(priced); target--) {
        int point = curve_reaching(round->curve, target);
        Wide bound = LESSER(round->weight - credit(price, round->value) + credit(price, target),
                            (Wide)wanted.most_weight) +
                     1;

        scoreboard_prove_weight(board, scoreboard_record(board, target),
                                point == NO_POINT ? bound : LESSER(bound, points[point].weight));
    }
}

static void offer_point(Arena *arena, const Priced *priced, const Curve *curve, int point,
                        Value value)
{
    IntVector origins = {0};

    if (point == NO_POINT ||
        !scoreboard_improves(priced->board, value, curve->points[point].weight))
        return;
    curve_sites(arena, curve, point, &origins);
    scoreboard_offer_origins(priced->board, origins.items, origins.count, value,
                             curve->points[point].weight);
    arena_free(arena, origins.items);
}

/* Completes the selection of a point, or failing that the nearest, and offers it. */
static void finish(Arena *arena, const Priced *priced, const Curve *curve, int point, bool *chosen)
{
    IntVector origins = {0};

    curve_sites(arena, curve, point == NO_POINT ? curve->count - 1 : point, &origins);
    for (int i = 0; i < origins.count && chosen; i++)
        chosen[origins.items[i]] = true;
    if (origins.count > 0)
        greedy_finish_origins(priced_kept(priced), priced->board, priced->record, origins.items,
                              origins.count);
}

void round_offer(const Round *round, const Priced *priced, bool may_complete)
{
    ASSERT(!priced->split);

    Arena *scratch = arena_open(priced->board->host);
    const Curve *curve = round->curve;

    if (!seeks_least_weight(priced->record) && round->best != NO_POINT)
        offer_point(scratch, priced, curve, round->best, curve->points[round->best].value);
    for (Value target = round->value;
         seeks_least_weight(priced->record) && target >= least_target(priced); target--)
        offer_point(scratch, priced, curve, curve_reaching(curve, target), target);
    if (may_complete && !priced_settled(priced))
        finish(scratch, priced, curve, round->best, NULL);
    arena_close(scratch);
}

void round_explore(Priced *priced, Weight budget, Weight block_budget, Tiling tiling, int width,
                   bool *chosen)
{
    Arena *scratch = arena_open(priced->board->host);
    Sweeping sweeping = round_sweeping(priced, width);
    Wanted wanted = scoreboard_wanted(priced->board, priced->record);
    Curves curves = {0};

    sweeping.tiling = tiling;
    sweeping.cutoffs.overflow = OVERFLOW_PRUNE;
    sweeping.cutoffs.budget = block_budget;
    /* Blocks pay twice for what they share, so their sum may overstate a good selection. */
    sweeping.cutoffs.max_weight *= tiling.span > 0 ? 2 : 1;
    gather_curves(scratch, priced, &sweeping, budget, &curves);

    /* A sum that falls short may still be completed. */
    Knapsack knapsack = {.price = priced->prices.goal,
                         .range = {0, INFINITE_VALUE},
                         .anchor = wanted.least_value,
                         .above = priced->prices.goal.real,
                         .ceiling = block_budget,
                         .is_relative = true,
                         .width = join_width(&sweeping.cutoffs)};
    const Curve *curve = knapsack_join(scratch, curves.items, curves.count, &knapsack);

    finish(scratch, priced, curve, curve_reaching(curve, wanted.least_value), chosen);
    arena_close(scratch);
}
