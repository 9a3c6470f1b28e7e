/*
 * A node's excess is its weight, less the credit of its sites, less the most that the sites
 * still to come could gain, less the floor. By the flow they can gain no more than their unsent
 * supply, what they send to atoms that are covered already, and the pools that can still be used.
 * That depends on the state alone, so an arc adds the same excess to all the nodes of a state.
 */
#include "blocks/sweep.h"

#include <string.h>

#include "blocks/frontier.h"

/* What one of the present site's atoms means for the arcs. */
typedef struct Stake {
    Weight weight;
    Weight sent_now, sent_later;
} Stake;

typedef struct Sweep {
    Arena *arena;
    const Flow *flow;
    const Problem *problem;
    Frontier frontier;
    Dag *dag;
    bool ignores_value; /* a node's weight is then its excess */
    Weight *sent_later; /* to each atom by sites still to come */

    /* The present site's turn. */
    int site;
    bool needs_skip;                          /* a maximum may bind, or the site is watched */
    uint64_t *atoms, *fed, *blocks, *lasting; /* masks over the key */
    Stake *stakes;                            /* for each bit of `atoms` */
    IntVector pools;                          /* that the turn can affect; its own first */
    int n_own_pools;
    int *pool_turn; /* the last turn that listed each pool */
    Lists pools_of_atom;
} Sweep;

static void list_pools(Sweep *sweep, const Lists *pools_of, int owner)
{
    FOR_EACH (pool, *pools_of, owner) {
        if (sweep->pool_turn[pool] != sweep->site && pool_charged(sweep->problem->pools, pool)) {
            sweep->pool_turn[pool] = sweep->site;
            PUSH(sweep->arena, sweep->pools, pool);
        }
    }
    host_work(sweep->problem->host, list_size(pools_of, owner));
}

static void begin_turn(Sweep *sweep, int site)
{
    const Problem *problem = sweep->problem;
    const Frontier *frontier = &sweep->frontier;

    sweep->site = site;
    sweep->needs_skip = sweep->dag->cutoffs->max_value < INFINITE_VALUE ||
                        (sweep->dag->watched && sweep->dag->watched[problem->origin[site]]);
    for (int word = 0; word < frontier->n_words; word++)
        sweep->atoms[word] = sweep->fed[word] = sweep->blocks[word] = sweep->lasting[word] = 0;
    FOR_EACH (atom, problem->atoms_of, site) {
        int bit = frontier->atom_bit[atom];
        Weight sent = sweep->flow->amount[problem->arc[atom_at]];

        sweep->sent_later[atom] -= sent;
        sweep->stakes[bit] = (Stake){problem->weight[atom], sent, sweep->sent_later[atom]};
        bit_set(sweep->atoms, bit);
        if (sent > 0)
            bit_set(sweep->fed, bit);
        if (is_last_site(problem, atom, site))
            bit_set(sweep->lasting, bit);
    }
    if (frontier->site_bit[site] >= 0)
        bit_set(sweep->lasting, frontier->site_bit[site]);
    for (int word = 0; word < frontier->n_words; word++)
        sweep->lasting[word] = ~sweep->lasting[word];
    FOR_EACH (later, frontier->later_conflicts, site)
        bit_set(sweep->blocks, frontier->site_bit[later]);

    if (!problem->pools)
        return;
    sweep->pools.count = 0;
    list_pools(sweep, &problem->pools->of_site, site);
    sweep->n_own_pools = sweep->pools.count;
    FOR_EACH (atom, problem->atoms_of, site)
        list_pools(sweep, &sweep->pools_of_atom, atom);
    FOR_EACH (later, frontier->later_conflicts, site)
        list_pools(sweep, &problem->pools->of_site, later);
}

/* What the first `count` listed pools could still gain through sites from `first` on. */
static Wide pools_gain(const Sweep *sweep, int count, const uint64_t *key, int first)
{
    const Pools *pools = sweep->problem->pools;
    Wide gain = 0;
    int64_t work = 0;

    for (int i = 0; i < count; i++) {
        int pool = sweep->pools.items[i];
        const int *members = list_items(&pools->members, pool);
        int at = list_size(&pools->members, pool) - 1;
        int atom = pools->atom[pool];

        if (members[at] < first)
            continue;
        /* Before its first site, an atom's bit may still belong to another. */
        if (atom != NO_ATOM && (*list_items(&sweep->problem->sites_of, atom) > sweep->site ||
                                !bit_get(key, sweep->frontier.atom_bit[atom])))
            continue;
        while (at >= 0 && members[at] >= first &&
               frontier_blocked(&sweep->frontier, key, sweep->site, members[at])) {
            at--;
            work++;
        }
        if (at >= 0 && members[at] >= first)
            gain += pools->amount[pool];
    }
    sweep->problem->host->work += 2 * (int64_t)count + work;
    return gain;
}

/* Adds the arc to the drafted state, once pools have had their say. */
static inline void add_arc(Sweep *sweep, int state, DagStep step, Wide excess, int n_pools)
{
    Dag *dag = sweep->dag;

    if (n_pools > 0)
        excess += pools_gain(sweep, n_pools, dag_key(dag, state), sweep->site) -
                  pools_gain(sweep, n_pools, dag->draft, sweep->site + 1);
    step.excess = saturated(excess);
    step.weight = sweep->ignores_value ? step.excess : step.weight;
    if (dag_admits(dag, state, &step))
        dag_add_arc(dag, state, &step);
}

static void expand(Sweep *sweep, int state)
{
    const Frontier *frontier = &sweep->frontier;
    const Weight *unsent = sweep->flow->sites.spare;
    const uint64_t *key = dag_key(sweep->dag, state);
    uint64_t *draft = sweep->dag->draft;
    bool blocked = frontier_blocked(frontier, key, sweep->site, sweep->site);
    Weight forgone = blocked ? 0 : unsent[sweep->site];
    Weight added = 0;
    Weight promised = 0;
    uint64_t newly_blocks = 0;
    int64_t work = 4;

    for (int word = 0; word < frontier->n_words; word++) {
        const Stake *stakes = sweep->stakes + (size_t)word * 64;

        for (uint64_t bits = sweep->fed[word] & key[word]; bits; bits &= bits - 1)
            forgone += stakes[__builtin_ctzll(bits)].sent_now;
        for (uint64_t bits = sweep->atoms[word] & ~key[word]; bits; bits &= bits - 1) {
            added += stakes[__builtin_ctzll(bits)].weight;
            promised += stakes[__builtin_ctzll(bits)].sent_later;
            work++;
        }
        newly_blocks |= sweep->blocks[word] & ~key[word];
        draft[word] = key[word] & sweep->lasting[word];
    }
    host_work(sweep->problem->host, work + frontier->n_words);

    /* A site that adds no weight and blocks no other is as a rule always taken. */
    if (blocked || added > 0 || newly_blocks || sweep->needs_skip)
        add_arc(sweep, state, (DagStep){0}, forgone, sweep->n_own_pools);
    if (blocked)
        return;

    Wide excess = forgone + added - promised - sweep->flow->supply[sweep->site];

    if (newly_blocks) {
        FOR_EACH (later, frontier->later_conflicts, sweep->site)
            excess += bit_get(key, frontier->site_bit[later]) ? 0 : unsent[later];
        sweep->problem->host->work += list_size(&frontier->later_conflicts, sweep->site);
    }
    for (int word = 0; word < frontier->n_words; word++)
        draft[word] |= (sweep->atoms[word] | sweep->blocks[word]) & sweep->lasting[word];
    add_arc(sweep, state, (DagStep){.weight = added, .takes = true}, excess, sweep->pools.count);
}

static const Dag *sweep_all(Arena *scratch, const Flow *flow, Cutoffs *cutoffs, bool ignores_value,
                            const bool *watched)
{
    const Problem *problem = flow->problem;
    const Pools *pools = problem->pools;
    Frontier frontier = frontier_create(scratch, problem);
    int n_words = frontier.n_words;
    Sweep sweep = {.arena = scratch,
                   .flow = flow,
                   .problem = problem,
                   .frontier = frontier,
                   .dag = dag_create(scratch, cutoffs, n_words),
                   .ignores_value = ignores_value,
                   .sent_later = NEW_ZEROED(scratch, Weight, problem->n_atoms),
                   .atoms = NEW(scratch, uint64_t, n_words),
                   .fed = NEW(scratch, uint64_t, n_words),
                   .blocks = NEW(scratch, uint64_t, n_words),
                   .lasting = NEW(scratch, uint64_t, n_words),
                   .stakes = NEW(scratch, Stake, 64 * (int64_t)n_words)};

    sweep.dag->watched = watched;
    for (int atom = 0; atom < problem->n_atoms; atom++)
        for (int at = problem->sites_of.start[atom]; at < problem->sites_of.start[atom + 1]; at++)
            sweep.sent_later[atom] += flow->amount[at];
    if (pools) {
        sweep.pool_turn = ints_filled(scratch, -1, pools->members.count);
        sweep.pools_of_atom =
            lists_by_label(scratch, pools->atom, pools->members.count, problem->n_atoms);
    }
    for (int site = 0; site < problem->n_sites && sweep.dag->now.n_states > 0; site++) {
        begin_turn(&sweep, site);
        for (int state = 0; state < sweep.dag->now.n_states; state++)
            expand(&sweep, state);
        dag_advance(sweep.dag, problem->origin[site],
                    ignores_value ? 0 : problem_value(problem, site), flow->supply[site]);
    }
    return sweep.dag;
}

Curve *sweep_block(Arena *arena, const Flow *flow, Cutoffs *cutoffs)
{
    Arena *scratch = arena_open(arena->host);
    Curve *curve = dag_curve(arena, sweep_all(scratch, flow, cutoffs, false, NULL));

    arena_close(scratch);
    return curve;
}

void sweep_absences(const Flow *flow, Cutoffs cutoffs, const bool *watched, AbsenceVisitor visitor)
{
    Arena *scratch = arena_open(flow->problem->host);

    retrace(sweep_all(scratch, flow, &cutoffs, false, watched), visitor);
    arena_close(scratch);
}

Weight sweep_least_excess(const Flow *flow, Weight *budget, int width)
{
    Arena *scratch = arena_open(flow->problem->host);
    Cutoffs cutoffs = {
        *budget, INFINITE_WEIGHT, INFINITE_VALUE, INFINITE_VALUE, width, OVERFLOW_TIGHTEN, 1};
    const Dag *dag = sweep_all(scratch, flow, &cutoffs, true, NULL);
    Weight least = dag->now.n_states > 0 ? dag->now.least_excess.items[0] : cutoffs.budget + 1;

    *budget = cutoffs.budget;
    arena_close(scratch);
    return least;
}
