#include "bound/flow.h"

enum {
    FIRST_BATCH = 16,
    BATCH_GROWTH = 32,
    BATCH_PASSES = 128, /* over the arcs, shared among the batches of one size */
};

/* A node on the path being augmented, which was asked to pass on `asked`. */
typedef struct Frame {
    int node;
    Weight asked, left;
} Frame;

static inline int arc_at(const Side *side, int position)
{
    return side->arc ? side->arc[position] : position;
}

static inline void reach(Side *side, int node, int level)
{
    side->level[node] = level;
    side->cursor[node] = -1;
    side->reached.items[side->reached.count++] = node;
}

static void forget_levels(Side *side)
{
    for (int i = 0; i < side->reached.count; i++)
        side->level[side->reached.items[i]] = 0;
}

/*
 * Numbers nodes by their distance from the sources, until `enough` spare is in sight. Going out
 * along an arc is always possible; coming back needs flow on it. Returns the spare seen.
 */
static Wide find_levels(Flow *flow, Side *from, Side *to, Wide enough)
{
    Wide seen = 0;

    for (int next = 0; next < from->reached.count && seen < enough; next++) {
        int node = from->reached.items[next];
        int level = from->level[node];
        int64_t work = list_size(&from->neighbours, node);

        FOR_EACH (across, from->neighbours, node) {
            if (to->level[across] != 0)
                continue;
            reach(to, across, level);
            seen += to->spare[across];
            FOR_EACH (back, to->neighbours, across)
                if (flow->amount[arc_at(to, back_at)] > 0 && from->level[back] == 0)
                    reach(from, back, level + 1);
            work += 2 + list_size(&to->neighbours, across);
        }
        host_work(flow->problem->host, 2 + work);
    }
    return seen;
}

/* Sends up to `amount` to the node's own neighbours, latest first; returns what is left. */
static inline Weight send_direct(Flow *flow, const Side *from, Side *to, int node, Weight amount)
{
    int first = from->neighbours.start[node];

    for (int at = from->neighbours.start[node + 1] - 1; at >= first && amount > 0; at--) {
        int across = from->neighbours.items[at];

        if (to->spare[across] > 0 && to->level[across] != CLOSED) {
            Weight sent = LESSER(amount, to->spare[across]);

            to->spare[across] -= sent;
            flow->amount[arc_at(from, at)] += sent;
            amount -= sent;
        }
    }
    return amount;
}

/* Moves the node's cursors to a node one level on that sends flow where it could; or returns -1. */
static inline int next_displaceable(Flow *flow, Side *from, Side *to, int node)
{
    int level = from->level[node];

    for (; from->cursor[node] < from->neighbours.start[node + 1]; from->cursor[node]++) {
        int across = from->neighbours.items[from->cursor[node]];

        if (to->level[across] != level)
            continue;

        int end = to->neighbours.start[across + 1];

        for (int at = GREATER(to->cursor[across], to->neighbours.start[across]); at < end; at++) {
            int back = to->neighbours.items[at];

            if (flow->amount[arc_at(to, at)] > 0 && from->level[back] == level + 1) {
                to->cursor[across] = at;
                return back;
            }
        }
        to->cursor[across] = end;
        flow->problem->host->work += list_size(&to->neighbours, across);
    }
    return -1;
}

static inline Frame enter(Flow *flow, Side *from, Side *to, int node, Weight amount)
{
    Weight left = amount;

    if (from->cursor[node] < from->neighbours.start[node + 1]) {
        left = send_direct(flow, from, to, node, amount);
        flow->problem->host->work += list_size(&from->neighbours, node);
    }
    from->cursor[node] = GREATER(from->cursor[node], from->neighbours.start[node]);
    return (Frame){node, amount, left};
}

/* Sends up to `amount` from one source along the levels; returns how much went. */
static Weight send_along_levels(Flow *flow, Side *from, Side *to, int source, Weight amount)
{
    Frame *top = flow->stack;

    *top = enter(flow, from, to, source, amount);
    for (;;) {
        int back = top->left > 0 ? next_displaceable(flow, from, to, top->node) : -1;
        Frame finished = *top;

        if (back < 0 && top == flow->stack)
            return finished.asked - finished.left;
        if (back < 0)
            top--;

        int out = from->cursor[top->node];
        int across = from->neighbours.items[out];
        Weight *displaced = &flow->amount[arc_at(to, to->cursor[across])];

        if (back >= 0) {
            top[1] = enter(flow, from, to, back, LESSER(top->left, *displaced));
            top++;
            continue;
        }

        Weight moved = finished.asked - finished.left;

        *displaced -= moved;
        flow->amount[arc_at(from, out)] += moved;
        top->left -= moved;
        if (finished.left > 0)
            to->cursor[across]++;
        host_work(flow->problem->host, 8);
    }
}

Weight flow_send(Flow *flow, Side *from, Side *to, const int *sources, int count, Weight most)
{
    ASSERT(most >= 0 && from != to);
    /* Each phase looks further, as narrow arcs may hide most of the spare that it sees. */
    Wide foresight = 2;
    Weight sent = 0;

    for (bool stuck = false; !stuck && sent < most && flow->problem->host->work <= flow->last_work;
         foresight = LESSER(2 * foresight, 1 << 20)) {
        Wide waiting = 0;

        from->reached.count = to->reached.count = 0;
        for (int i = 0; i < count; i++) {
            if (from->spare[sources[i]] > 0 && from->level[sources[i]] == 0) {
                reach(from, sources[i], 1);
                waiting += from->spare[sources[i]];
            }
        }

        int n_waiting = from->reached.count;

        stuck = find_levels(flow, from, to, foresight * LESSER(waiting, (Wide)(most - sent))) == 0;
        for (int i = 0; i < n_waiting && !stuck && sent < most; i++) {
            int source = from->reached.items[i];
            Weight went =
                send_along_levels(flow, from, to, source, LESSER(from->spare[source], most - sent));

            from->spare[source] -= went;
            sent += went;
        }
        forget_levels(from);
        forget_levels(to);
        host_work(flow->problem->host, 4 + (int64_t)count);
    }
    return sent;
}

Wide flow_plain_excess(const Flow *flow, int site)
{
    Wide excess = flow->surcharge[site];

    FOR_EACH (atom, flow->problem->atoms_of, site)
        excess += flow->atoms.spare[atom];
    host_work(flow->problem->host, 2 + list_size(&flow->problem->atoms_of, site));
    return excess;
}

void flow_fill(Flow *flow, int site)
{
    ASSERT(flow->sites.spare[site] >= 0);

    Weight *spare = &flow->sites.spare[site];

    *spare = send_direct(flow, &flow->sites, &flow->atoms, site, *spare);
    host_work(flow->problem->host, 2 + list_size(&flow->problem->atoms_of, site));
}

void flow_withdraw(Flow *flow, int site, Weight most)
{
    ASSERT(most >= 0);

    const Problem *problem = flow->problem;

    FOR_EACH (atom, problem->atoms_of, site) {
        Weight *amount = &flow->amount[problem->arc[atom_at]];
        Weight back = LESSER(*amount, most);

        *amount -= back;
        most -= back;
        flow->atoms.spare[atom] += back;
        flow->sites.spare[site] += back;
    }
    host_work(problem->host, 2 + list_size(&problem->atoms_of, site));
}

static Side side_create(Arena *arena, Lists neighbours, const int *arc)
{
    int count = neighbours.count;

    return (Side){.neighbours = neighbours,
                  .arc = arc,
                  .spare = NEW(arena, Weight, count),
                  .level = NEW_ZEROED(arena, int, count),
                  .cursor = NEW(arena, int, count),
                  .reached = {.items = NEW(arena, int, count), .capacity = count}};
}

/* Raises each site's supply to its credit, and starts the floor anew. */
static void supply_sites(Flow *flow, const Prices *prices)
{
    const Problem *problem = flow->problem;

    flow->floor = 0;
    for (int site = 0; site < problem->n_sites; site++) {
        Wide due =
            credit(zone_price(prices, problem_zone(problem, site)), problem_value(problem, site));
        Weight supply = (Weight)LESSER(due, (Wide)MAX_PRICE);

        flow->floor -= due - supply;
        flow->sites.spare[site] += supply - flow->supply[site];
        flow->supply[site] = supply;
        flow->most_supply = GREATER(flow->most_supply, supply);
    }
}

static void charge_pools(Flow *flow, const Pools *pools)
{
    for (int pool = 0; pool < pools->members.count; pool++) {
        Weight amount = pools->amount[pool];

        if (!pool_charged(pools, pool))
            continue;
        if (pools->atom[pool] == NO_ATOM)
            flow->floor -= amount;
        else
            flow->atoms.spare[pools->atom[pool]] -= amount;
        ASSERT(pools->atom[pool] == NO_ATOM || flow->atoms.spare[pools->atom[pool]] >= 0);
        FOR_EACH (site, pools->members, pool) {
            Weight paid = LESSER(amount, flow->sites.spare[site]);

            flow->sites.spare[site] -= paid;
            flow->surcharge[site] = saturated((Wide)flow->surcharge[site] + amount - paid);
        }
        host_work(flow->problem->host, list_size(&pools->members, pool));
    }
}

/* Sends all that these sites can, unless the work runs out. Returns whether it finished. */
static bool drain(Flow *flow, const int *sources, int count, int64_t max_work)
{
    const Host *host = flow->problem->host;

    flow->last_work = host->work + max_work;
    while (flow_send(flow, &flow->sites, &flow->atoms, sources, count, INFINITE_WEIGHT) ==
           INFINITE_WEIGHT)
        continue;

    bool is_finished = host->work <= flow->last_work;

    flow->last_work = INT64_MAX;
    return is_finished;
}

/* What a stuck site reaches is in the cut for good, and no later search need enter it. */
static void close_reached(Side *sites)
{
    for (int i = 0; i < sites->reached.count; i++)
        sites->level[sites->reached.items[i]] = CLOSED;
}

/*
 * Sites are numbered along the map, so a small batch's searches stay short, and in the processor's
 * cache. A batch that needs far more than its share of the work is left to a larger one.
 */
static void drain_in_batches(Flow *flow, const int *waiting, int count)
{
    int64_t n_arcs = lists_total(&flow->problem->sites_of);

    for (int64_t size = FIRST_BATCH; size < count; size *= BATCH_GROWTH) {
        int64_t share = BATCH_PASSES * n_arcs / count * size;

        for (int64_t first = 0; first < count; first += size)
            if (drain(flow, waiting + first, (int)LESSER(size, count - first), share))
                close_reached(&flow->sites);
    }
}

static void saturate(Flow *flow, int64_t max_work)
{
    const Problem *problem = flow->problem;
    Side *sites = &flow->sites;
    int *waiting = flow->cut.items;
    int n_waiting = 0;

    for (int site = problem->n_sites - 1; site >= 0; site--) {
        flow_fill(flow, site);
        if (sites->spare[site] > 0)
            waiting[n_waiting++] = site;
    }
    if (max_work == UNLIMITED_WORK)
        drain_in_batches(flow, waiting, n_waiting);
    drain(flow, waiting, n_waiting, max_work);
    close_reached(sites);
    flow->cut.count = 0;
    for (int site = 0; site < problem->n_sites; site++) {
        ASSERT(sites->spare[site] >= 0 && sites->spare[site] <= flow->supply[site]);
        flow->floor -= sites->spare[site];
        if (sites->level[site] == CLOSED)
            flow->cut.items[flow->cut.count++] = site;
        sites->level[site] = 0;
    }
}

Flow *flow_create(Arena *arena, const Problem *problem, Prices prices)
{
    Flow *flow = NEW(arena, Flow, 1);
    int n = problem->n_sites;

    *flow = (Flow){.problem = problem,
                   .last_work = INT64_MAX,
                   .supply = NEW_ZEROED(arena, Weight, n),
                   .amount = NEW_ZEROED(arena, Weight, lists_total(&problem->sites_of)),
                   .surcharge = NEW_ZEROED(arena, Weight, n),
                   .sites = side_create(arena, problem->atoms_of, problem->arc),
                   .atoms = side_create(arena, problem->sites_of, NULL),
                   .cut = {.items = NEW(arena, int, n), .capacity = n},
                   .stack = NEW(arena, Frame, (int64_t)n + 2)};
    for (int site = 0; site < n; site++)
        flow->sites.spare[site] = 0;
    supply_sites(flow, &prices);
    for (int atom = 0; atom < problem->n_atoms; atom++)
        flow->atoms.spare[atom] = problem->weight[atom];
    if (problem->pools)
        charge_pools(flow, problem->pools);
    return flow;
}

Flow *flow_maximum(Arena *arena, const Problem *problem, Prices prices)
{
    Flow *flow = flow_create(arena, problem, prices);

    saturate(flow, UNLIMITED_WORK);
    return flow;
}

void flow_seed(Flow *flow, int atom, int site, Weight most)
{
    const Lists *sites_of = &flow->problem->sites_of;
    int low = sites_of->start[atom];
    Weight amount = LESSER(most, LESSER(flow->sites.spare[site], flow->atoms.spare[atom]));

    for (int high = sites_of->start[atom + 1] - 1; low < high;) {
        int middle = low + (high - low) / 2;

        if (sites_of->items[middle] < site)
            low = middle + 1;
        else
            high = middle;
    }
    ASSERT(sites_of->items[low] == site && amount >= 0);
    flow->amount[low] += amount;
    flow->sites.spare[site] -= amount;
    flow->atoms.spare[atom] -= amount;
    host_work(flow->problem->host, 12);
}

void flow_finish(Flow *flow, int n_passes)
{
    saturate(flow,
             (int64_t)n_passes * (lists_total(&flow->problem->sites_of) + flow->problem->n_sites));
}

void flow_raise_price(Flow *flow, Price price)
{
    ASSERT(!flow->problem->pools);
    supply_sites(flow, &(Prices){price, NULL});
    saturate(flow, UNLIMITED_WORK);
}
