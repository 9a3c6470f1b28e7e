#include "rounds/round.h"

#include "blocks/knapsack.h"
#include "improve/greedy.h"

Sweeping round_sweeping(const Division *division, int width)
{
    Threshold wanted = scoreboard_threshold(division->board, division->record);

    return (Sweeping){.cutoffs = {.max_weight = saturated(wanted.most_weight + division->rebate),
                                  .enough = seeks_least_weight(division->record)
                                                ? wanted.least_value
                                                : INFINITE_VALUE,
                                  .max_value = INFINITE_VALUE,
                                  .width = width,
                                  .overflow = OVERFLOW_TIGHTEN,
                                  .grain = division->problem->valuation->usual},
                      .most_budget = GREATER(division_useful_budget(division), 0)};
}

/* Returns the budget reached. */
static Weight gather_curves(Arena *arena, Division *division, const Sweeping *sweeping,
                            Weight budget, Curves *curves)
{
    if (division->split)
        PUSH(arena, *curves, curve_of_sites(arena, NULL, 0, 0, division->split->paid));
    for (int i = 0; i < division->n_regions && budget >= 0; i++)
        budget = region_curves(arena, division->regions[i], sweeping, budget, curves);
    return budget;
}

static WholeValue least_target(const Division *division)
{
    return LESSER(GREATER(division->least, division->board->first), division->record->goal.target);
}

static int best_point(const Division *division, const Curve *curve, Threshold wanted)
{
    return seeks_least_weight(division->record) ? curve_reaching(curve, wanted.least_value)
                                                : curve_within(curve, wanted.most_weight);
}

/* The least by which two sums can differ. The shares of a split atom are not whole. */
static Weight weight_step(const Division *division)
{
    return division->split ? 1 : division->board->scale.unit;
}

Round round_join(Arena *arena, const Division *division, Curves curves, Wide floor, Weight budget,
                 int width)
{
    Threshold wanted = scoreboard_threshold(division->board, division->record);
    Price price = division->prices.goal;
    Round round = {.value = wanted.least_value, .budget = budget};
    bool for_value = !seeks_least_weight(division->record);

    /* For the most value, the budget says how far below the bound's value all can be seen. */
    if (for_value)
        round.value =
            GREATER(round.value,
                    LESSER(price_affords(price, wanted.most_weight - floor - round.budget - 1) + 1,
                           division->record->most));

    Wide anchor_credit = credit(price, round.value);
    Wide ceiling = for_value ? LESSER(floor + round.budget, wanted.most_weight - anchor_credit)
                             : floor + round.budget;
    WholeValue least = for_value ? round.value : least_target(division);
    Knapsack knapsack = {.price = price,
                         .range = {least, INFINITE_VALUE},
                         .anchor = round.value,
                         .above = price.real,
                         .ceiling = ceiling + 1,
                         .step = !for_value && least == round.value ? weight_step(division) : 0,
                         .width = width};

    if (round.budget < 0)
        PUSH(arena, curves, NEW_ZEROED(arena, Curve, 1));
    round.curve = knapsack_join(arena, curves.items, curves.count, &knapsack);
    round.best = best_point(division, round.curve, wanted);
    if (knapsack.ceiling - 1 < ceiling) {
        ceiling = knapsack.ceiling - 1;
        round.budget = saturated(ceiling - floor);
    }
    round.weight = ceiling + anchor_credit;
    return round;
}

Round round_exact(Arena *arena, Division *division, Weight budget, int width)
{
    ASSERT(!division->is_relaxed && width > 0);

    Sweeping sweeping = round_sweeping(division, width);
    Curves curves = {0};
    Wide floor = division_floor(division);
    Weight reached = gather_curves(arena, division, &sweeping, budget, &curves);

    return round_join(arena, division, curves, floor, reached, join_width(&sweeping.cutoffs));
}

void round_prove(const Round *round, const Division *division)
{
    Scoreboard *board = division->board;
    const CurvePoint *points = round->curve->points;
    Threshold wanted = scoreboard_threshold(board, division->record);
    Price price = division->prices.goal;

    if (!seeks_least_weight(division->record)) {
        if (round->weight >= wanted.most_weight)
            scoreboard_prove_value(
                board, GREATER(round->value - 1,
                               round->best == NO_POINT ? -1 : points[round->best].value));
        return;
    }
    for (WholeValue target = round->value; target >= least_target(division); target--) {
        int point = curve_reaching(round->curve, target);
        Wide bound = LESSER(round->weight - credit(price, round->value) + credit(price, target),
                            (Wide)wanted.most_weight) +
                     1;

        scoreboard_prove_weight(board, scoreboard_record(board, target),
                                point == NO_POINT ? bound : LESSER(bound, points[point].weight));
    }
}

static void offer_point(Arena *arena, const Division *division, const Curve *curve, int point,
                        WholeValue value)
{
    IntVector origins = {0};

    if (point == NO_POINT ||
        !scoreboard_improves(division->board, value, curve->points[point].weight))
        return;
    curve_sites(arena, curve, point, &origins);
    scoreboard_offer_origins(division->board, origins.items, origins.count, value,
                             curve->points[point].weight);
    arena_free(arena, origins.items);
}

/* Completes the selection of a point, or failing that the nearest, and offers it. */
static void finish(Arena *arena, const Division *division, const Curve *curve, int point,
                   bool *chosen)
{
    IntVector origins = {0};

    curve_sites(arena, curve, point == NO_POINT ? curve->count - 1 : point, &origins);
    for (int i = 0; i < origins.count && chosen; i++)
        chosen[origins.items[i]] = true;
    if (origins.count > 0)
        greedy_finish_origins(division_kept(division), division->board, division->record,
                              origins.items, origins.count);
}

void round_offer(const Round *round, const Division *division, bool may_complete)
{
    ASSERT(!division->split);

    Arena *scratch = arena_open(division->board->host);
    const Curve *curve = round->curve;

    if (!seeks_least_weight(division->record) && round->best != NO_POINT)
        offer_point(scratch, division, curve, round->best, curve->points[round->best].value);
    for (WholeValue target = round->value;
         seeks_least_weight(division->record) && target >= least_target(division); target--)
        offer_point(scratch, division, curve, curve_reaching(curve, target), target);
    if (may_complete && !division_settled(division))
        finish(scratch, division, curve, round->best, NULL);
    arena_close(scratch);
}

void round_explore(Division *division, Weight budget, Weight block_budget, Tiling tiling, int width,
                   bool *chosen)
{
    Arena *scratch = arena_open(division->board->host);
    Sweeping sweeping = round_sweeping(division, width);
    Threshold wanted = scoreboard_threshold(division->board, division->record);
    Curves curves = {0};

    sweeping.tiling = tiling;
    sweeping.cutoffs.overflow = OVERFLOW_PRUNE;
    sweeping.cutoffs.budget = block_budget;
    /* Blocks pay twice for what they share, so their sum may overstate a good selection. */
    sweeping.cutoffs.max_weight *= tiling.span > 0 ? 2 : 1;
    gather_curves(scratch, division, &sweeping, budget, &curves);

    /* A sum that falls short may still be completed. */
    Knapsack knapsack = {.price = division->prices.goal,
                         .range = {0, INFINITE_VALUE},
                         .anchor = wanted.least_value,
                         .above = division->prices.goal.real,
                         .ceiling = block_budget,
                         .is_relative = true,
                         .width = join_width(&sweeping.cutoffs)};
    const Curve *curve = knapsack_join(scratch, curves.items, curves.count, &knapsack);

    finish(scratch, division, curve, curve_reaching(curve, wanted.least_value), chosen);
    arena_close(scratch);
}
