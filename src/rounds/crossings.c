#include "rounds/crossings.h"

static bool crosses(const Problem *problem, int pool)
{
    const Lists *members = &problem->pools->members;

    FOR_EACH (site, *members, pool)
        if (problem_zone(problem, site) != problem_zone(problem, *list_items(members, pool)))
            return pool_charged(problem->pools, pool);
    return false;
}

Wide crossings_amount(const Problem *problem)
{
    Wide amount = 0;

    for (int pool = 0; problem->pools && pool < problem->pools->members.count; pool++) {
        amount += crosses(problem, pool) ? problem->pools->amount[pool] : 0;
        host_work(problem->host, 2 + list_size(&problem->pools->members, pool));
    }
    return amount;
}

typedef struct Charger {
    Arena *arena;
    const Problem *problem;
    ListsBuilder sites_of, members;
    VECTOR(Weight) weight, amount;
    IntVector atom_origin, pool_atom;
    Weight *own;
} Charger;

static void keep_pool(Charger *charger, const int *members, int count, int atom, Weight amount)
{
    lists_append(charger->arena, &charger->members, members, count);
    PUSH(charger->arena, charger->pool_atom, atom);
    PUSH(charger->arena, charger->amount, amount);
}

/* A multiplier makes its sites heavier, and they must stay within what sums can hold. */
static bool has_room(Charger *charger, int pool)
{
    const Pools *pools = charger->problem->pools;

    FOR_EACH (site, pools->members, pool)
        if (pools->atom[pool] == NO_ATOM &&
            charger->own[site] + pools->amount[pool] > INT64_C(2) << WEIGHT_BITS)
            return false;
    FOR_EACH (site, pools->members, pool)
        charger->own[site] += pools->atom[pool] == NO_ATOM ? pools->amount[pool] : 0;
    return true;
}

static void charge_each_side(Charger *charger, int pool, int *left)
{
    const Problem *problem = charger->problem;
    const Pools *pools = problem->pools;
    int n_left = list_size(&pools->members, pool);

    memcpy(left, list_items(&pools->members, pool), n_left * sizeof(int));
    while (n_left > 0) {
        int zone = problem_zone(problem, left[0]);
        int first = charger->sites_of.items.count;
        int count = n_left;

        n_left = 0;
        for (int i = 0; i < count; i++) {
            if (problem_zone(problem, left[i]) == zone)
                PUSH(charger->arena, charger->sites_of.items, left[i]);
            else
                left[n_left++] = left[i];
        }
        keep_pool(charger, charger->sites_of.items.items + first, count - n_left,
                  charger->weight.count, pools->amount[pool]);
        lists_end(charger->arena, &charger->sites_of);
        PUSH(charger->arena, charger->weight, pools->amount[pool]);
        PUSH(charger->arena, charger->atom_origin, NO_ATOM);
        host_work(problem->host, 8 + 2 * (int64_t)count);
    }
}

const Flow *crossings_charge(Arena *arena, Arena *flow_arena, const Flow *flow, Prices prices,
                             Wide *rebate)
{
    const Problem *problem = flow->problem;
    const Pools *old = problem->pools;
    Charger charger = {arena, problem,
                       .own = memcpy(NEW(flow_arena, Weight, problem->n_sites), problem->own,
                                     problem->n_sites * sizeof(Weight))};
    int *scratch = NEW(flow_arena, int, problem->n_sites);

    for (int atom = 0; atom < problem->n_atoms; atom++) {
        lists_append(arena, &charger.sites_of, list_items(&problem->sites_of, atom),
                     list_size(&problem->sites_of, atom));
        PUSH(arena, charger.weight, problem->weight[atom]);
        PUSH(arena, charger.atom_origin, problem->atom_origin[atom]);
        host_work(problem->host, 4 + list_size(&problem->sites_of, atom));
    }
    for (int pool = 0; pool < old->members.count; pool++) {
        if (!crosses(problem, pool) || !has_room(&charger, pool)) {
            keep_pool(&charger, list_items(&old->members, pool), list_size(&old->members, pool),
                      old->atom[pool], old->amount[pool]);
            continue;
        }
        charge_each_side(&charger, pool, scratch);
        if (old->atom[pool] == NO_ATOM)
            *rebate += old->amount[pool];
        else
            charger.weight.items[old->atom[pool]] -= old->amount[pool];
    }

    Problem parts = *problem;
    Pools *pools = parts.pools = NEW(arena, Pools, 1);

    *pools = (Pools){.members = lists_built(arena, &charger.members),
                     .atom = charger.pool_atom.items,
                     .amount = charger.amount.items};
    pools->of_site = lists_transpose(arena, &pools->members, problem->n_sites, NULL);
    parts.sites_of = lists_built(arena, &charger.sites_of);
    parts.weight = charger.weight.items;
    parts.atom_origin = charger.atom_origin.items;

    /* The old atoms keep their places, and so do their arcs. */
    Flow *carried = flow_create(flow_arena, problem_link(arena, parts), prices);

    memcpy(carried->amount, flow->amount, lists_total(&problem->sites_of) * sizeof(Weight));
    return carried;
}
