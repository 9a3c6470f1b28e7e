#include "bound/revision.h"

enum {
    MAX_TRIES = 6,  /* at a clique, for an atom that has pools */
    N_PARTNERS = 4, /* that the hardest puller is tried with, in turn */
};

/* As loads: how far below the level a dry pool is kept, and how much fuller a new one must be. */
static const double NEARLY_WET = 0.1;
static const double FULLER = 0.003;

typedef struct Reviser {
    Arena *arena;
    const Shares *shares;
    PoolTable *table;
    Basin basin;
    Grower *grower;
    int turn;
    /* Of the atom in hand: its first pool, and the least and the most load of those that it pays.
     */
    int first;
    double emptiest, fullest;
} Reviser;

static void offer_sites(Reviser *reviser, int atom)
{
    const Problem *problem = reviser->shares->problem;
    Vessel *vessels = reviser->shares->vessels;
    PoolTable *table = reviser->table;
    int end = table->pools.count;
    double weight = (double)problem->weight[atom];
    double level = end > reviser->first ? reviser->emptiest : -INFINITY;

    /* The level is no lower than where all the weight would leave one site. */
    FOR_EACH (site, problem->sites_of, atom)
        level = GREATER(level, vessels[site].pull - weight * vessels[site].give);
    level -= level > -NEAR_PULL && level < 1 + NEAR_PULL ? NEARLY_WET : 1e-9 * (1 + fabs(level));
    for (int i = reviser->first; i < end; i++)
        vessels[table->members.items[table->pools.items[i].first]].change = 1;
    FOR_EACH (site, problem->sites_of, atom) {
        if (vessels[site].pull >= level && vessels[site].change == 0)
            *pool_table_add(reviser->arena, table, 0, 1) = site;
        vessels[site].change = 0;
    }
    host_work(problem->host, 3 * (int64_t)list_size(&problem->sites_of, atom));
}

static bool may_have_fuller(const Reviser *reviser, int atom)
{
    const Problem *problem = reviser->shares->problem;
    double total = 0;
    double best = -INFINITY;

    FOR_EACH (site, problem->sites_of, atom) {
        total += GREATER(reviser->shares->vessels[site].pull, 0);
        best = GREATER(best, reviser->shares->vessels[site].pull);
    }
    host_work(problem->host, list_size(&problem->sites_of, atom));
    return reviser->table->pools.count == reviser->first ||
           ((total > 0 ? total : best) > reviser->fullest + FULLER && reviser->emptiest < 1.02);
}

static void offer_cliques(Reviser *reviser, int atom)
{
    const Problem *problem = reviser->shares->problem;
    Grower *grower = reviser->grower;
    bool is_first = reviser->table->pools.count == reviser->first;
    double room = 0; /* of the new pools, for each unit that their level falls */
    double held = -(double)problem->weight[atom];

    grower_begin(grower, list_items(&problem->sites_of, atom), list_size(&problem->sites_of, atom));
    for (int seed = 0, n_tries = 0; seed < grower->n_leaders && (is_first || n_tries < MAX_TRIES);
         seed++) {
        if (grower->candidates.items[seed].is_served)
            continue;

        double load = grower_lead(
            grower, seed,
            n_tries++ == 0 ? (reviser->turn + atom) % LESSER(grower->n_leaders, N_PARTNERS) : -1);

        if (load <= reviser->fullest + FULLER) {
            for (int at = 0; at < grower->size; at++)
                grower->candidates.items[grower->places[at]].is_served = true;
            continue;
        }
        if (room > 0 && load * room < held)
            break;
        grower_widen(grower);

        int *members = pool_table_add(reviser->arena, reviser->table, 0, grower->size);

        for (int at = 0; at < grower->size; at++)
            members[at] = grower->candidates.items[grower->places[at]].site;

        Fill fill = pool_fill(reviser->shares->vessels, members, grower->size);

        room += 1 / fill.slope;
        held += fill.load / fill.slope;
    }
}

static void keep_paid_pools(Reviser *reviser, int atom)
{
    const PoolTable *old = &reviser->shares->pools;

    reviser->first = reviser->table->pools.count;
    reviser->emptiest = INFINITY;
    reviser->fullest = -INFINITY;
    FOR_POOLS (pool, *old, atom) {
        if (pool->amount <= 0)
            continue;

        int *members = pool_table_add(reviser->arena, reviser->table, pool->amount, pool->size);

        for (int i = 0; i < pool->size; i++)
            members[i] = old->members.items[pool->first + i];

        double load = pool_fill(reviser->shares->vessels, members, pool->size).load;

        reviser->emptiest = LESSER(reviser->emptiest, load);
        reviser->fullest = GREATER(reviser->fullest, load);
        reviser->arena->host->work += 4 + 2 * (int64_t)pool->size;
    }
}

/* A dry pool stays only if it may get its turn before the next revision. */
static void drop_dry_pools(Reviser *reviser, double level)
{
    PoolTable *table = reviser->table;
    int count = reviser->first;
    int n_members = table->pools.items[count].first;
    bool may_move = level > -NEAR_PULL && level < 1 + NEAR_PULL;

    for (int i = reviser->first; i < table->pools.count; i++) {
        Pool pool = table->pools.items[i];

        if (pool.amount <= 0 &&
            (!may_move || reviser->basin.fills.items[i - reviser->first].load < level - NEARLY_WET))
            continue;
        for (int at = 0; at < pool.size && pool.first != n_members; at++)
            table->members.items[n_members + at] = table->members.items[pool.first + at];
        pool.first = n_members;
        n_members += pool.size;
        table->pools.items[count++] = pool;
    }
    table->pools.count = count;
    table->members.count = n_members;
}

void revise_pools(Arena *arena, const Shares *shares, Grower *grower, int turn, PoolTable *next)
{
    const Problem *problem = shares->problem;
    Reviser reviser = {
        .arena = arena,
        .shares = shares,
        .table = next,
        .basin = {grower->arena, shares->vessels, .has_overlap = problem->spacing != NULL},
        .grower = grower,
        .turn = turn};

    next->pools.count = next->members.count = 0;
    for (int atom = 0; atom < problem->n_atoms; atom++) {
        keep_paid_pools(&reviser, atom);
        if (!problem->spacing)
            offer_sites(&reviser, atom);
        else if (may_have_fuller(&reviser, atom))
            offer_cliques(&reviser, atom);
        ASSERT(next->pools.count > reviser.first);
        drop_dry_pools(&reviser, basin_pour(&reviser.basin, next->pools.items + reviser.first,
                                            next->pools.count - reviser.first, next->members.items,
                                            (double)problem->weight[atom]));
        next->start[atom + 1] = next->pools.count;
        host_work(problem->host, 8);
    }
}
