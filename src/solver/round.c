#include "solver/round.h"

#include "solver/clash.h"
#include "solver/fix.h"
#include "solver/greedy.h"
#include "solver/order.h"
#include "solver/sweep.h"

enum {
    NEVER_CUT = 32, /* squares in a component */
};

static Weight budget_under(Wide ceiling, Wide floor)
{
    return saturated(LESSER(ceiling - floor, (Wide)MAX_PRICE));
}

/* Rules out what clashes with a square that is in; false if that is in too. */
static bool clear_around(Arena *scratch, const Problem *problem, const IntVector *in, Fate *fate)
{
    ClashIndex *clashes = in->count > 0 ? clash_index_of(scratch, problem) : NULL;

    for (int i = 0; i < in->count && clashes; i++) {
        for (int at = clash_index_find(clashes, in->items[i]) - 1; at >= 0; at--) {
            if (fate[clashes->found[at]] == FATE_IN)
                return false;
            fate[clashes->found[at]] = FATE_OUT;
        }
    }
    return true;
}

static void fix_squares(Arena *arena, Arena *scratch, Flow *flow, Round *round)
{
    const Problem *problem = round->problem;
    Fate *fate = fix_out(scratch, flow, round->budget);

    fix_in(flow, round->budget, fate);

    IntVector in = squares_fated(scratch, fate, problem->n_squares, FATE_IN);

    if (in.count > round->p || !clear_around(scratch, problem, &in, fate))
        return;

    IntVector open = squares_fated(scratch, fate, problem->n_squares, FATE_OPEN);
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
        fix_squares(arena, scratch, flow, &round);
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

static const Curve *solve_blocks(Arena *arena, const Flow **flows, int count, Window *window,
                                 int width, Overflow overflow)
{
    const Curve **curves = NEW(arena, const Curve *, count);

    for (int i = 0; i < count; i++)
        curves[i] = sweep_block(arena, flows[i], window, width, overflow);
    return knapsack_join(arena, curves, count, window);
}

static Window open_window(const Round *round, Weight max_weight, Weight budget)
{
    return (Window){.price = round->price,
                    .budget = budget,
                    .max_count = round->p - round->taken.count,
                    .max_weight = saturated(max_weight - round->taken_weight)};
}

/* The taken squares, and the curve's for one count of the others. */
static IntVector origins_at(Arena *arena, const Round *round, const Curve *curve, int count)
{
    IntVector origins = {0};

    for (int i = 0; i < round->taken.count; i++)
        PUSH(arena, origins, round->taken.items[i]);
    curve_squares(arena, curve, count, &origins);
    return origins;
}

/* Completes the curve's selection that is nearest to p squares, and offers it. */
static void finish(Arena *arena, const Round *round, Ledger *ledger, const Curve *curve,
                   bool *chosen)
{
    if (curve->last < curve->first)
        return;

    IntVector origins = origins_at(arena, round, curve, curve->last);
    IntVector squares = problem_squares_from(arena, round->problem, origins.items, origins.count);

    for (int i = 0; i < origins.count && chosen; i++)
        chosen[origins.items[i]] = true;
    greedy_finish(round->problem, ledger, squares.items, squares.count, round->p);
}

Wide round_prove(const Round *round, Ledger *ledger, int least, int width)
{
    Arena *scratch = arena_open(ledger->host);
    Weight limit = ledger_limit(ledger, round->p);
    Wide ceiling = round->ceiling;
    const Curve *curve = &(Curve){.last = -1};

    if (round->open) {
        Wide floor = round->taken_weight - (Wide)round->price * round->taken.count;
        const Flow **flows = price_blocks(scratch, round, &round->components, &floor);
        Window window = open_window(round, limit, budget_under(ceiling, floor));

        if (window.budget >= 0 && window.max_weight >= 0)
            curve = solve_blocks(scratch, flows, round->components.count, &window, width,
                                 OVERFLOW_TIGHTEN);
        ceiling = LESSER(ceiling, floor + window.budget);
    }
    for (int count = round->p; count >= least; count--) {
        int rest = count - round->taken.count;
        Wide bound = LESSER(ceiling + (Wide)round->price * count, (Wide)limit) + 1;

        if (curve_has(curve, rest)) {
            Wide weight = round->taken_weight + curve_weight(curve, rest);

            if (ledger_wants(ledger, count, weight)) {
                IntVector origins = origins_at(scratch, round, curve, rest);

                ledger_offer_origins(ledger, origins.items, count, weight);
                arena_free(scratch, origins.items);
            }
            bound = LESSER(bound, weight);
        }
        ledger_prove(ledger, count, bound);
    }
    if (!ledger_settled(ledger, round->p))
        finish(scratch, round, ledger, curve, NULL);
    arena_close(scratch);
    return ceiling;
}

void round_explore(const Round *round, Ledger *ledger, Tiling tiling, int width, bool *chosen)
{
    if (!round->open)
        return;

    Arena *scratch = arena_open(ledger->host);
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
    Weight heaviest = ledger_limit(ledger, round->p) * (tiling.span > 0 ? 2 : 1);
    Window window = open_window(round, heaviest, round->budget);
    const Curve *curve = solve_blocks(scratch, flows, blocks.count, &window, width, OVERFLOW_PRUNE);

    finish(scratch, round, ledger, curve, chosen);
    arena_close(scratch);
}
