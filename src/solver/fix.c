/*
 * The least excess of a selection with a square is the extra flow that the square can send; that
 * of one without it is the unsent supply it can gather from others. Three things keep these probes
 * cheap. No probe is undone, as the flow it leaves is still a maximum. A decided square gives up
 * its flow, so its neighbours often need no search. And a probe that fails has found a selection
 * within the budget, which answers for every square in it.
 */
#include "solver/fix.h"

#include "base/sort.h"

typedef struct Prober {
    Flow *flow;
    const Problem *problem;
    Weight budget;
    Fate *fate;
    bool *cleared;  /* needs no probe: it is in a selection within the budget */
    int *n_members; /* of each pool, still open; NULL without pools */
} Prober;

/* A pool with no open member left returns its share to the atom. */
static void dissolve_pools(Prober *prober, int gone)
{
    const Problem *problem = prober->problem;
    const Pools *pools = problem->pools;
    Flow *flow = prober->flow;

    FOR_EACH (pool, pools->of_square, gone)
        if (--prober->n_members[pool] == 0 && pools->atom[pool] != NO_ATOM &&
            pool_charged(pools, pool))
            flow->atoms.spare[pools->atom[pool]] += pools->amount[pool];
    host_work(problem->host, list_size(&pools->of_square, gone));
}

static void rule_out(Prober *prober, int square)
{
    prober->fate[square] = FATE_OUT;
    flow_withdraw(prober->flow, square, INFINITE_WEIGHT);
    prober->flow->squares.spare[square] = 0;
    prober->flow->squares.level[square] = CLOSED;
    if (prober->n_members)
        dissolve_pools(prober, square);
}

/* The excess that taking the square is sure to bring, seen without a search. */
static Wide plain_excess(const Prober *prober, int square)
{
    Wide excess = prober->flow->surcharge[square];

    FOR_EACH (atom, prober->problem->atoms_of, square)
        excess += prober->flow->atoms.spare[atom];
    host_work(prober->problem->host, 2 + list_size(&prober->problem->atoms_of, square));
    return excess;
}

static void probe_out(Prober *prober, int square)
{
    Flow *flow = prober->flow;
    Side *squares = &flow->squares;

    if (plain_excess(prober, square) > prober->budget) {
        rule_out(prober, square);
        return;
    }

    Weight needed = prober->budget + 1 - flow->surcharge[square];

    squares->spare[square] = needed;

    Weight sent = flow_send(flow, squares, &flow->atoms, &square, 1, needed);

    if (sent == needed) {
        rule_out(prober, square);
        return;
    }
    /* Surcharges make the reached squares' selection dearer than the flow shows. */
    for (int i = 0; i < squares->reached.count && !prober->problem->pools; i++)
        prober->cleared[squares->reached.items[i]] = true;
    flow_withdraw(flow, square, sent);
    squares->spare[square] = 0;
}

/* Sweeps back and forth, ruling out what needs no search, while that makes headway. */
static int peel(Prober *prober, int *open, int count)
{
    for (int pass = 0, before = INT32_MAX; count < before - before / 16; pass++) {
        before = count;
        for (int i = 0; i < before; i++) {
            int square = open[pass % 2 ? before - 1 - i : i];

            if (plain_excess(prober, square) > prober->budget)
                rule_out(prober, square);
        }
        count = 0;
        for (int i = 0; i < before; i++)
            if (prober->fate[open[i]] == FATE_OPEN)
                open[count++] = open[i];
    }
    return count;
}

Fate *fix_out(Arena *arena, Flow *flow, Weight budget)
{
    const Problem *problem = flow->problem;
    int n = problem->n_squares;
    Fate *fate = NEW_ZEROED(arena, Fate, n);
    Arena *scratch = arena_open(problem->host);
    Prober prober = {flow, problem, budget, fate, NEW_ZEROED(scratch, bool, n), NULL};
    int *open = NEW(scratch, int, n);
    int count = 0;

    if (problem->pools) {
        prober.n_members = NEW(scratch, int, problem->pools->members.count);
        for (int pool = 0; pool < problem->pools->members.count; pool++)
            prober.n_members[pool] = list_size(&problem->pools->members, pool);
    }
    /* No flow leaves the cut, so searches need not enter it. */
    for (int i = 0; i < flow->cut.count; i++)
        flow->squares.level[flow->cut.items[i]] = CLOSED;
    for (int square = 0; square < n; square++)
        if (flow->squares.level[square] != CLOSED)
            open[count++] = square;
    count = peel(&prober, open, count);

    Keyed *dearest_first = NEW(scratch, Keyed, count);

    for (int i = 0; i < count; i++)
        dearest_first[i] = (Keyed){~(uint64_t)problem->own[open[i]], open[i]};
    sort_into(problem->host, dearest_first, count, open);
    for (int i = 0; i < count; i++)
        if (!prober.cleared[open[i]])
            probe_out(&prober, open[i]);
    arena_close(scratch);
    return fate;
}

/* Whether leaving the square out exceeds the budget: others take over what it sent. */
static bool must_take(Flow *flow, int square, Weight budget, bool *cleared)
{
    const Lists *atoms_of = &flow->problem->atoms_of;
    Side *squares = &flow->squares;
    Weight needed = budget + 1 - squares->spare[square];

    if (needed <= 0)
        return true;
    flow_withdraw(flow, square, INFINITE_WEIGHT);
    squares->level[square] = CLOSED;

    Weight sent = flow_send(flow, &flow->atoms, squares, list_items(atoms_of, square),
                            list_size(atoms_of, square), needed);

    for (int i = 0; i < squares->reached.count && sent < needed; i++)
        cleared[squares->reached.items[i]] = true;
    squares->level[square] = 0;
    flow_fill(flow, square);
    return sent == needed;
}

void fix_in(Flow *flow, Weight budget, Fate *fate)
{
    const Problem *problem = flow->problem;

    /* Leaving a square out never loses more than its price. */
    if (budget >= flow->price)
        return;

    Arena *scratch = arena_open(problem->host);
    bool *cleared = NEW_ZEROED(scratch, bool, problem->n_squares);
    Keyed *cheapest_first = NEW(scratch, Keyed, flow->cut.count);

    /* Only the cut's squares have supply to spare, and no flow enters the cut from outside. */
    for (int square = 0; square < problem->n_squares; square++)
        flow->squares.level[square] = CLOSED;
    for (int i = 0; i < flow->cut.count; i++) {
        int square = flow->cut.items[i];

        cheapest_first[i] = (Keyed){(uint64_t)problem->own[square], square};
        flow->squares.level[square] = 0;
    }
    sort_keyed(problem->host, cheapest_first, flow->cut.count);
    for (int i = 0; i < flow->cut.count; i++) {
        int square = cheapest_first[i].item;

        if (!cleared[square] && must_take(flow, square, budget, cleared)) {
            fate[square] = FATE_IN;
            flow->squares.spare[square] = INFINITE_WEIGHT;
        }
    }
    arena_close(scratch);
}

IntVector squares_fated(Arena *arena, const Fate *fate, int n_squares, Fate wanted)
{
    IntVector squares = {0};

    RESERVE(arena, squares, 1);
    for (int square = 0; square < n_squares; square++)
        if (fate[square] == wanted)
            PUSH(arena, squares, square);
    return squares;
}
