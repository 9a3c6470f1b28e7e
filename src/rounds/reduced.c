#include "rounds/reduced.h"

#include "blocks/sweep.h"
#include "blocks/sweep_order.h"
#include "bound/fixing.h"
#include "model/conflicts.h"

enum {
    NEVER_CUT = 32, /* sites in a component */
};

static Weight budget_under(Wide ceiling, Wide floor)
{
    return saturated(LESSER(ceiling - floor, (Wide)MAX_PRICE));
}

static void fix_sites(Arena *arena, Arena *scratch, Flow *flow, Weight budget, Reduced *reduced)
{
    const Problem *problem = flow->problem;
    Fate *fate = fix_out(scratch, flow, budget);

    fix_in(flow, budget, fate);

    IntVector in = sites_fated(scratch, fate, problem->n_sites, FATE_IN);

    if (!fix_clear_around(in.count > 0 ? conflict_index_of(scratch, problem) : NULL, &in, fate))
        return;

    IntVector open = sites_fated(scratch, fate, problem->n_sites, FATE_OPEN);
    bool *covered = NEW_ZEROED(scratch, bool, problem->n_atoms);
    Wide weight = reduced->taken_floor = problem_cover(problem, in.items, in.count, covered);
    WholeValue value = problem_sum(problem, in.items, in.count);

    for (int i = 0; i < in.count; i++) {
        reduced->taken_floor -=
            credit(zone_price(&reduced->prices, problem_zone(problem, in.items[i])),
                   problem_value(problem, in.items[i]));
        in.items[i] = problem->origin[in.items[i]];
    }
    reduced->taken = curve_of_sites(arena, in.items, in.count, value, weight);
    reduced->open = problem_restrict(arena, problem, open.items, open.count, covered);
    reduced->components = partition_components(arena, reduced->open);
}

Reduced reduce(Arena *arena, const Problem *problem, Prices prices, Wide ceiling)
{
    Arena *scratch = arena_open(problem->host);
    Flow *flow = flow_maximum(scratch, problem, prices);
    Weight budget = budget_under(ceiling, flow->floor);
    Reduced reduced = {.prices = prices, .ceiling = LESSER(ceiling, flow->floor + MAX_PRICE)};

    if (budget >= 0)
        fix_sites(arena, scratch, flow, budget, &reduced);
    arena_close(scratch);
    return reduced;
}

const Flow **reduced_price_blocks(Arena *arena, const Reduced *reduced, const Lists *blocks,
                                  Wide *floor)
{
    const Flow **flows = NEW(arena, const Flow *, blocks->count);

    for (int i = 0; i < blocks->count; i++) {
        const Problem *block =
            sweep_order_block(arena, reduced->open, list_items(blocks, i), list_size(blocks, i));

        flows[i] = flow_maximum(arena, block, reduced->prices);
        *floor += flows[i]->floor;
    }
    return flows;
}

static void sweep_blocks(Arena *arena, const Reduced *reduced, const Flow **flows, int count,
                         Cutoffs *cutoffs, Curves *curves)
{
    const CurvePoint *taken = reduced->taken->points;

    cutoffs->max_weight = saturated(cutoffs->max_weight - taken->weight);
    cutoffs->enough -= cutoffs->enough < INFINITE_VALUE ? LESSER(taken->value, cutoffs->enough) : 0;
    PUSH(arena, *curves, reduced->taken);
    for (int i = 0; i < count; i++)
        PUSH(arena, *curves, sweep_block(arena, flows[i], cutoffs));
}

static const Curve NO_CURVE = {0};

Wide reduced_prove(Arena *arena, const Reduced *reduced, Cutoffs cutoffs, Curves *curves)
{
    if (!reduced->open) {
        PUSH(arena, *curves, &NO_CURVE);
        return reduced->ceiling;
    }

    Arena *scratch = arena_open(arena->host);
    Wide floor = reduced->taken_floor;
    const Flow **flows = reduced_price_blocks(scratch, reduced, &reduced->components, &floor);

    cutoffs.budget = budget_under(reduced->ceiling, floor);
    if (cutoffs.budget >= 0)
        sweep_blocks(arena, reduced, flows, reduced->components.count, &cutoffs, curves);
    else
        PUSH(arena, *curves, &NO_CURVE);
    arena_close(scratch);
    return LESSER(reduced->ceiling, floor + cutoffs.budget);
}

void reduced_explore(Arena *arena, const Reduced *reduced, Cutoffs cutoffs, Tiling tiling,
                     Curves *curves)
{
    if (!reduced->open)
        return;

    Arena *scratch = arena_open(arena->host);
    const Lists *components = &reduced->components;
    ListsBuilder builder = {0};
    Wide floor = 0;

    for (int i = 0; i < components->count; i++) {
        const int *members = list_items(components, i);
        int size = list_size(components, i);

        if (size <= LESSER(NEVER_CUT, cutoffs.width) || tiling.span == 0) {
            lists_append(scratch, &builder, members, size);
            continue;
        }
        tiling.side = tiling.side > 0 ? tiling.side : partition_side(reduced->open);
        partition_tile(scratch, reduced->open, members, size, tiling, &builder);
    }

    Lists blocks = lists_built(scratch, &builder);

    sweep_blocks(arena, reduced, reduced_price_blocks(scratch, reduced, &blocks, &floor),
                 blocks.count, &cutoffs, curves);
    arena_close(scratch);
}

Wide reduced_floor(const Reduced *reduced, int width, Wide *ceiling)
{
    *ceiling = reduced->ceiling;
    if (!reduced->open)
        return *ceiling + 1;

    Arena *scratch = arena_open(reduced->open->host);
    Wide floor = reduced->taken_floor;
    const Flow **flows = reduced_price_blocks(scratch, reduced, &reduced->components, &floor);
    bool is_exact = true;

    for (int i = 0; i < reduced->components.count && floor <= reduced->ceiling; i++) {
        Weight budget = budget_under(reduced->ceiling, floor);
        Weight reached = budget;
        Weight least = sweep_least_excess(flows[i], &reached, width);

        is_exact &= least <= reached || reached == budget;
        floor += least;
    }
    arena_close(scratch);
    if (!is_exact && floor <= *ceiling)
        *ceiling = floor - 1;
    return LESSER(floor, reduced->ceiling + 1);
}
