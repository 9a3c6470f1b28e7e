#include "search/round.h"

#include "model/conflicts.h"
#include "bound/fixing.h"
#include "improve/greedy.h"
#include "blocks/sweep_order.h"
#include "blocks/sweep.h"

enum {
    NEVER_CUT = 32, /* sites in a component */
};

static Weight budget_under(Wide ceiling, Wide floor)
{
    return saturated(LESSER(ceiling - floor, (Wide)MAX_PRICE));
}

/* Rules out what conflicts with a site that is in; false if that is in too. */
static bool clear_around(Arena *scratch, const Problem *problem, const IntVector *in, Fate *fate)
{
    ConflictIndex *conflicts = in->count > 0 ? conflict_index_of(scratch, problem) : NULL;

    for (int i = 0; i < in->count && conflicts; i++) {
        for (int at = conflict_index_find(conflicts, in->items[i]) - 1; at >= 0; at--) {
            if (fate[conflicts->found[at]] == FATE_IN)
                return false;
            fate[conflicts->found[at]] = FATE_OUT;
        }
    }
    return true;
}

static void fix_sites(Arena *arena, Arena *scratch, Flow *flow, Round *round)
{
    const Problem *problem = round->problem;
    Fate *fate = fix_out(scratch, flow, round->budget);

    fix_in(flow, round->budget, fate);

    IntVector in = sites_fated(scratch, fate, problem->n_sites, FATE_IN);

    if (in.count > round->p || !clear_around(scratch, problem, &in, fate))
        return;

    IntVector open = sites_fated(scratch, fate, problem->n_sites, FATE_OPEN);
    bool *covered = NEW_ZEROED(scratch, bool, problem->n_atoms);

    for (int i = 0; i < in.count; i++)
        PUSH(arena, round->taken, problem->origin[in.items[i]]);
    round->taken_weight = problem_cover(problem, in.items, in.count, covered);
    round->open = problem_restrict(arena, problem, open.items, open.count, covered);
    round->components = partition_components(arena, round->open);
}

Round round_prepare(Arena *arena, const Problem *problem, int p, Weight price, Wide ceiling)
{
    Arena *scratch = arena_open(problem->host);
    Flow *flow = flow_maximum(scratch, problem, price);
    Round round = {.problem = problem, .p = p, .price = price};

    round.budget = budget_under(ceiling, flow->floor);
    round.ceiling = flow->floor + round.budget;
    if (round.budget >= 0)
        fix_sites(arena, scratch, flow, &round);
    arena_close(scratch);
    return round;
}

/* Orders each block and gives it a flow of its own. Adds their floors to *floor. */
static const Flow **price_blocks(Arena *arena, const Round *round, const Lists *blocks, Wide *floor)
{
    const Flow **flows = NEW(arena, const Flow *, blocks->count);

    for (int i = 0; i < blocks->count; i++) {
        const Problem *block =
            order_block(arena, round->open, list_items(blocks, i), list_size(blocks, i));

        flows[i] = flow_maximum(arena, block, round->price);
        *floor += flows[i]->floor;
    }
    return flows;
}

static const Curve *solve_blocks(Arena *arena, const Flow **flows, int count, Cutoffs *cutoffs,
                                 int width, Overflow overflow)
{
    const Curve **curves = NEW(arena, const Curve *, count);

    for (int i = 0; i < count; i++)
        curves[i] = sweep_block(arena, flows[i], cutoffs, width, overflow);
    return knapsack_join(arena, curves, count, cutoffs);
}

static Cutoffs open_cutoffs(const Round *round, Weight max_weight, Weight budget)
{
    return (Cutoffs){.price = round->price,
                     .budget = budget,
                     .max_count = round->p - round->taken.count,
                     .max_weight = saturated(max_weight - round->taken_weight)};
}

/* The taken sites, and the curve's for one count of the others. */
static IntVector origins_at(Arena *arena, const Round *round, const Curve *curve, int count)
{
    IntVector origins = {0};

    for (int i = 0; i < round->taken.count; i++)
        PUSH(arena, origins, round->taken.items[i]);
    curve_sites(arena, curve, count, &origins);
    return origins;
}

/* Completes the curve's selection that is nearest to p sites, and offers it. */
static void finish(Arena *arena, const Round *round, Scoreboard *board, const Curve *curve,
                   bool *chosen)
{
    if (curve->last < curve->first)
        return;

    IntVector origins = origins_at(arena, round, curve, curve->last);
    IntVector sites = problem_sites_from(arena, round->problem, origins.items, origins.count);

    for (int i = 0; i < origins.count && chosen; i++)
        chosen[origins.items[i]] = true;
    greedy_finish(round->problem, board, sites.items, sites.count, round->p);
}

Wide round_prove(const Round *round, Scoreboard *board, int least, int width)
{
    Arena *scratch = arena_open(board->host);
    Weight limit = scoreboard_limit(board, round->p);
    Wide ceiling = round->ceiling;
    const Curve *curve = &(Curve){.last = -1};

    if (round->open) {
        Wide floor = round->taken_weight - (Wide)round->price * round->taken.count;
        const Flow **flows = price_blocks(scratch, round, &round->components, &floor);
        Cutoffs cutoffs = open_cutoffs(round, limit, budget_under(ceiling, floor));

        if (cutoffs.budget >= 0 && cutoffs.max_weight >= 0)
            curve = solve_blocks(scratch, flows, round->components.count, &cutoffs, width,
                                 OVERFLOW_TIGHTEN);
        ceiling = LESSER(ceiling, floor + cutoffs.budget);
    }
    for (int count = round->p; count >= least; count--) {
        int rest = count - round->taken.count;
        Wide bound = LESSER(ceiling + (Wide)round->price * count, (Wide)limit) + 1;

        if (curve_has(curve, rest)) {
            Wide weight = round->taken_weight + curve_weight(curve, rest);

            if (scoreboard_wants(board, count, weight)) {
                IntVector origins = origins_at(scratch, round, curve, rest);

                scoreboard_offer_origins(board, origins.items, count, weight);
                arena_free(scratch, origins.items);
            }
            bound = LESSER(bound, weight);
        }
        scoreboard_prove(board, count, bound);
    }
    if (!scoreboard_settled(board, round->p))
        finish(scratch, round, board, curve, NULL);
    arena_close(scratch);
    return ceiling;
}

void round_explore(const Round *round, Scoreboard *board, Tiling tiling, int width, bool *chosen)
{
    if (!round->open)
        return;

    Arena *scratch = arena_open(board->host);
    const Lists *components = &round->components;
    ListsBuilder builder = {0};

    for (int i = 0; i < components->count; i++) {
        const int *members = list_items(components, i);
        int size = list_size(components, i);

        if (size <= LESSER(NEVER_CUT, width) || tiling.span == 0)
            lists_append(scratch, &builder, members, size);
        else
            partition_tile(scratch, round->open, members, size, tiling, &builder);
    }

    Lists blocks = lists_built(scratch, &builder);
    Wide floor = 0;
    const Flow **flows = price_blocks(scratch, round, &blocks, &floor);
    /* Blocks pay twice for what they share, so their sum may overstate a good selection. */
    Weight heaviest = scoreboard_limit(board, round->p) * (tiling.span > 0 ? 2 : 1);
    Cutoffs cutoffs = open_cutoffs(round, heaviest, round->budget);
    const Curve *curve =
        solve_blocks(scratch, flows, blocks.count, &cutoffs, width, OVERFLOW_PRUNE);

    finish(scratch, round, board, curve, chosen);
    arena_close(scratch);
}
