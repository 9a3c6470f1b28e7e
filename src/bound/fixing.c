/*
 * The least excess of a selection with a site is the extra flow that the site can send; that
 * of one without it is the unsent supply it can gather from others. Three things keep these probes
 * cheap. No probe is undone, as the flow it leaves is still a maximum. A decided site gives up
 * its flow, so its neighbours often need no search. And a probe that fails has found a selection
 * within the budget, which answers for every site in it.
 */
#include "bound/fixing.h"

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

    FOR_EACH (pool, pools->of_site, gone)
        if (--prober->n_members[pool] == 0 && pools->atom[pool] != NO_ATOM &&
            pool_charged(pools, pool))
            flow->atoms.spare[pools->atom[pool]] += pools->amount[pool];
    host_work(problem->host, list_size(&pools->of_site, gone));
}

static void rule_out(Prober *prober, int site)
{
    ASSERT(prober->fate[site] == FATE_OPEN);
    prober->fate[site] = FATE_OUT;
    flow_withdraw(prober->flow, site, INFINITE_WEIGHT);
    prober->flow->sites.spare[site] = 0;
    prober->flow->sites.level[site] = CLOSED;
    if (prober->n_members)
        dissolve_pools(prober, site);
}

static void probe_out(Prober *prober, int site)
{
    Flow *flow = prober->flow;
    Side *sites = &flow->sites;

    if (flow_plain_excess(prober->flow, site) > prober->budget) {
        rule_out(prober, site);
        return;
    }

    Weight needed = prober->budget + 1 - flow->surcharge[site];

    sites->spare[site] = needed;

    Weight sent = flow_send(flow, sites, &flow->atoms, &site, 1, needed);

    if (sent == needed) {
        rule_out(prober, site);
        return;
    }
    /* Surcharges make the reached sites' selection dearer than the flow shows. */
    for (int i = 0; i < sites->reached.count && !prober->problem->pools; i++)
        prober->cleared[sites->reached.items[i]] = true;
    flow_withdraw(flow, site, sent);
    sites->spare[site] = 0;
}

/* Sweeps back and forth, ruling out what needs no search, while that makes headway. */
static int peel(Prober *prober, int *open, int count)
{
    for (int pass = 0, before = INT32_MAX; count < before - before / 16; pass++) {
        before = count;
        for (int i = 0; i < before; i++) {
            int site = open[pass % 2 ? before - 1 - i : i];

            if (flow_plain_excess(prober->flow, site) > prober->budget)
                rule_out(prober, site);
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
    ASSERT(budget >= 0 && budget <= MAX_PRICE);

    const Problem *problem = flow->problem;
    int n = problem->n_sites;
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
        flow->sites.level[flow->cut.items[i]] = CLOSED;
    for (int site = 0; site < n; site++)
        if (flow->sites.level[site] != CLOSED)
            open[count++] = site;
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

/* The least excess without the site, or `enough`: others take over what it sent. */
static Weight excess_without(Flow *flow, int site, Weight enough)
{
    const Lists *atoms_of = &flow->problem->atoms_of;
    Side *sites = &flow->sites;
    Weight unsent = sites->spare[site];

    if (unsent >= enough)
        return enough;
    flow_withdraw(flow, site, INFINITE_WEIGHT);
    sites->level[site] = CLOSED;

    Weight sent = flow_send(flow, &flow->atoms, sites, list_items(atoms_of, site),
                            list_size(atoms_of, site), enough - unsent);

    sites->level[site] = 0;
    flow_fill(flow, site);
    return unsent + sent;
}

static bool must_take(Flow *flow, int site, Weight budget, bool *cleared)
{
    if (excess_without(flow, site, budget + 1) > budget)
        return true;
    for (int i = 0; i < flow->sites.reached.count; i++)
        cleared[flow->sites.reached.items[i]] = true;
    return false;
}

/* Only the cut's sites have supply to spare, and no flow enters the cut from outside. */
static void close_all_but_cut(Flow *flow)
{
    for (int site = 0; site < flow->problem->n_sites; site++)
        flow->sites.level[site] = CLOSED;
    for (int i = 0; i < flow->cut.count; i++)
        flow->sites.level[flow->cut.items[i]] = 0;
}

void fix_measure_absence(Flow *flow, const int *sites, int count, Weight *excess)
{
    close_all_but_cut(flow);
    for (int i = 0; i < count; i++)
        excess[i] = flow->sites.level[sites[i]] == CLOSED
                        ? 0
                        : excess_without(flow, sites[i], flow->supply[sites[i]]);
}

void fix_in(Flow *flow, Weight budget, Fate *fate)
{
    ASSERT(budget >= 0);

    const Problem *problem = flow->problem;

    /* Leaving a site out never loses more than its credit. */
    if (budget >= flow->most_supply)
        return;

    Arena *scratch = arena_open(problem->host);
    bool *cleared = NEW_ZEROED(scratch, bool, problem->n_sites);
    Keyed *cheapest_first = NEW(scratch, Keyed, flow->cut.count);

    close_all_but_cut(flow);
    for (int i = 0; i < flow->cut.count; i++) {
        int site = flow->cut.items[i];

        cheapest_first[i] = (Keyed){(uint64_t)problem->own[site], site};
    }
    sort_keyed(problem->host, cheapest_first, flow->cut.count);
    for (int i = 0; i < flow->cut.count; i++) {
        int site = cheapest_first[i].item;

        if (!cleared[site] && must_take(flow, site, budget, cleared)) {
            fate[site] = FATE_IN;
            flow->sites.spare[site] = INFINITE_WEIGHT;
        }
    }
    arena_close(scratch);
}

IntVector sites_fated(Arena *arena, const Fate *fate, int n_sites, Fate wanted)
{
    IntVector sites = {0};

    RESERVE(arena, sites, 1);
    for (int site = 0; site < n_sites; site++)
        if (fate[site] == wanted)
            PUSH(arena, sites, site);
    return sites;
}

bool fix_clear_around(ConflictIndex *conflicts, const IntVector *in, Fate *fate)
{
    for (int i = 0; i < in->count && conflicts; i++) {
        for (int at = conflict_index_find(conflicts, in->items[i]) - 1; at >= 0; at--) {
            if (fate[conflicts->found[at]] == FATE_IN)
                return false;
            fate[conflicts->found[at]] = FATE_OUT;
        }
    }
    return true;
}
