#include "rounds/split.h"

#include "base/sort.h"

static int zone_of_copy(const Split *split, int copy)
{
    return problem_zone(split->apart, *list_items(&split->apart->sites_of, copy));
}

/* Appends these sites as a list for each of their zones. Returns how many lists that made. */
static int append_by_zone(Arena *arena, const Problem *problem, const int *sites, int count,
                          Keyed *entries, ListsBuilder *lists)
{
    int n_lists = 0;

    for (int i = 0; i < count; i++)
        entries[i] = (Keyed){(uint64_t)problem_zone(problem, sites[i]), sites[i]};
    sort_keyed(problem->host, entries, count);
    for (int i = 0; i < count; i++) {
        PUSH(arena, lists->items, entries[i].item);
        if (i + 1 == count || entries[i + 1].key != entries[i].key) {
            lists_end(arena, lists);
            n_lists++;
        }
    }
    return n_lists;
}

static int copy_in_zone(const Split *split, int atom, int zone)
{
    int copy = split->copies.start[atom];

    while (zone_of_copy(split, copy) != zone)
        copy++;
    return copy;
}

static void copy_atoms(Arena *arena, Split *split, Keyed *entries)
{
    const Problem *whole = split->whole;
    ListsBuilder sites_of = {0};
    IntVector origin = {0};
    int *start = NEW(arena, int, whole->n_atoms + 1);

    for (int atom = 0; atom < whole->n_atoms; atom++) {
        int n_copies = append_by_zone(arena, whole, list_items(&whole->sites_of, atom),
                                      list_size(&whole->sites_of, atom), entries, &sites_of);

        start[atom] = origin.count;
        if (n_copies > 1)
            PUSH(arena, split->borders, atom);
        while (n_copies-- > 0)
            PUSH(arena, origin, whole->atom_origin[atom]);
    }
    start[whole->n_atoms] = origin.count;
    split->copies = (Lists){whole->n_atoms, start, ints_ascending(arena, origin.count)};
    split->apart = problem_link(arena, (Problem){.instance = whole->instance,
                                                 .valuation = whole->valuation,
                                                 .spacing = whole->spacing,
                                                 .n_sites = whole->n_sites,
                                                 .sites_of = lists_built(arena, &sites_of),
                                                 .weight = NEW_ZEROED(arena, Weight, origin.count),
                                                 .origin = whole->origin,
                                                 .atom_origin = origin.items});
}

/* A pool across a border becomes one in each zone. Its amount goes to that of a likely site, or is
 * shared. */
static void copy_pools(Arena *arena, Split *split, const bool *is_likely, Keyed *entries)
{
    const Pools *old = split->whole->pools;
    Pools *pools = NEW(arena, Pools, 1);
    ListsBuilder members = {0};
    IntVector atom = {0};
    VECTOR(Weight) amount = {0};

    for (int pool = 0; pool < old->members.count; pool++) {
        if (!pool_charged(old, pool))
            continue;

        int n_copies = append_by_zone(arena, split->whole, list_items(&old->members, pool),
                                      list_size(&old->members, pool), entries, &members);

        int favoured = NO_ZONE;

        FOR_EACH (site, old->members, pool)
            favoured = is_likely[site] ? problem_zone(split->whole, site) : favoured;
        for (int i = 0; i < n_copies; i++) {
            int zone =
                problem_zone(split->whole, members.items.items[members.start.items[atom.count]]);

            PUSH(arena, atom,
                 old->atom[pool] == NO_ATOM ? NO_ATOM : copy_in_zone(split, old->atom[pool], zone));
            PUSH(arena, amount,
                 favoured == NO_ZONE ? old->amount[pool] / n_copies
                 : zone == favoured  ? old->amount[pool]
                                     : 0);
        }
    }
    pools->members = lists_built(arena, &members);
    pools->of_site = lists_transpose(arena, &pools->members, split->whole->n_sites, NULL);
    pools->atom = atom.items;
    pools->amount = NEW(arena, Weight, amount.count);
    for (int pool = 0; pool < amount.count; pool++)
        pools->amount[pool] = amount.items[pool];
    split->pool_amount = amount.items;
    split->copy_pools = lists_by_label(arena, atom.items, atom.count, split->apart->n_atoms);
    split->apart->pools = pools;
}

/* No copy's pools may charge more than its share. */
static void set_share(Split *split, int copy, Weight share)
{
    ASSERT(share >= 0);

    Weight left = share;

    if (split->apart->weight[copy] != share)
        split->is_stale[zone_of_copy(split, copy)] = true;
    split->apart->weight[copy] = share;
    if (!split->apart->pools)
        return;
    FOR_EACH (pool, split->copy_pools, copy) {
        split->apart->pools->amount[pool] = LESSER(split->pool_amount[pool], left);
        left -= split->apart->pools->amount[pool];
    }
}

/* Each copy gets what its sites pay in the flow, and an equal part of the rest. */
static void share_as_flow(Split *split, const Flow *flow, int atom)
{
    const Problem *whole = split->whole;
    Weight left = whole->weight[atom];
    int first = split->copies.start[atom];
    int count = list_size(&split->copies, atom);
    Weight *share = split->apart->weight;

    FOR_EACH (site, whole->sites_of, atom)
        share[count > 1 ? copy_in_zone(split, atom, problem_zone(whole, site)) : first] +=
            flow->amount[site_at];
    for (int copy = first; copy < first + count; copy++) {
        if (whole->pools)
            FOR_EACH (pool, split->copy_pools, copy)
                share[copy] += split->pool_amount[pool];
        left -= share[copy];
    }
    for (int copy = first; copy < first + count; copy++)
        set_share(split, copy, share[copy] + left / count + (copy == first ? left % count : 0));
    host_work(whole->host, (int64_t)count * list_size(&whole->sites_of, atom));
}

Split *split_create(Arena *arena, const Flow *flow, const int *likely, int n_likely)
{
    const Problem *whole = flow->problem;
    Split *split = NEW(arena, Split, 1);
    int n = whole->n_sites;
    int n_zones = whole->valuation->zones.count;
    Keyed *entries = NEW(arena, Keyed, n);

    *split = (Split){.whole = whole,
                     .zone_sites = problem_zones(arena, whole),
                     .conflicts = conflict_index_of(arena, whole),
                     .number = NEW(arena, int, whole->instance->n_sites),
                     .decisions = NEW(arena, Decision, n),
                     .is_in = NEW_ZEROED(arena, bool, n),
                     .bars = NEW_ZEROED(arena, int, n),
                     .depth = NEW_ZEROED(arena, int, whole->n_atoms),
                     .is_stale = NEW(arena, bool, n_zones)};
    memset(split->is_stale, true, n_zones);
    for (int site = 0; site < n; site++)
        split->number[whole->origin[site]] = site;
    copy_atoms(arena, split, entries);
    if (whole->pools) {
        IntVector sites = problem_sites_from(arena, whole, likely, n_likely);
        bool *is_likely = NEW_ZEROED(arena, bool, n);

        for (int i = 0; i < sites.count; i++)
            is_likely[sites.items[i]] = true;
        copy_pools(arena, split, is_likely, entries);
    }
    split->covered = NEW_ZEROED(arena, bool, split->apart->n_atoms);
    for (int atom = 0; atom < whole->n_atoms; atom++)
        share_as_flow(split, flow, atom);
    arena_free(arena, entries);
    return split;
}

static void bar(Split *split, int site, int change)
{
    ASSERT(split->bars[site] + change >= 0);
    split->bars[site] += change;
    split->is_stale[problem_zone(split->whole, site)] = true;
}

/* Decides a site (change = 1), or takes that back (-1). */
static void decide(Split *split, int site, Fate fate, int change)
{
    const Problem *whole = split->whole;
    /* This is all that can be abandoned, so a decision is never left half made. */
    int n_conflicts = fate == FATE_IN ? conflict_index_find(split->conflicts, site) : 0;

    bar(split, site, change);
    if (fate != FATE_IN)
        return;
    split->is_in[site] = change > 0;
    for (int i = 0; i < n_conflicts; i++)
        bar(split, split->conflicts->found[i], change);
    FOR_EACH (atom, whole->atoms_of, site) {
        split->depth[atom] += change;
        if (split->depth[atom] != (change > 0))
            continue;
        split->paid += (Wide)change * whole->weight[atom];
        FOR_EACH (copy, split->copies, atom) {
            split->covered[copy] = change > 0;
            split->is_stale[zone_of_copy(split, copy)] = true;
        }
    }
}

void split_rule_out(Split *split, int site)
{
    bar(split, site, 1);
}

void split_push(Split *split, int site, Fate fate)
{
    ASSERT(site >= 0 && fate != FATE_OPEN);
    decide(split, site, fate, 1);
    split->decisions[split->n_decisions++] = (Decision){site, fate};
}

Decision split_pop(Split *split)
{
    ASSERT(split->n_decisions > 0);

    Decision last = split->decisions[split->n_decisions - 1];

    decide(split, last.site, last.fate, -1);
    split->n_decisions--;
    return last;
}

void split_undo(Split *split)
{
    while (split->n_decisions > 0)
        split_pop(split);
}

static void refresh_zone(Split *split, Region *region, Prices prices)
{
    Arena *arena = region->arena;
    IntVector open = {0};
    IntVector given = {0};
    WholeValue value = 0;

    region_clear(region);
    FOR_EACH (site, split->zone_sites, region->zone) {
        if (split->bars[site] == 0)
            PUSH(arena, open, site);
        if (split->is_in[site]) {
            PUSH(arena, given, split->whole->origin[site]);
            value += problem_value(split->whole, site);
        }
    }
    region_set(
        region, problem_restrict(arena, split->apart, open.items, open.count, split->covered),
        prices, given.count > 0 ? curve_of_sites(arena, given.items, given.count, value, 0) : NULL);
}

void split_refresh(Split *split, Region **regions, Prices prices)
{
    for (int zone = 0; zone < split->zone_sites.count; zone++) {
        if (split->is_stale[zone])
            refresh_zone(split, regions[zone], prices);
        split->is_stale[zone] = false;
    }
}

/* The weight of the site's atoms that the zones do not count. */
static Wide unpaid_under(const Split *split, int site, const bool *paying, bool *counted,
                         Wide *total)
{
    Wide blame = 0;

    FOR_EACH (atom, split->whole->atoms_of, site) {
        Weight unpaid = 0;

        FOR_EACH (copy, split->copies, atom)
            unpaid += paying[copy] || split->covered[copy] ? 0 : split->apart->weight[copy];
        blame += unpaid;
        *total += counted[atom] ? 0 : unpaid;
        counted[atom] = true;
    }
    host_work(split->whole->host, 2 * (int64_t)list_size(&split->whole->atoms_of, site));
    return blame;
}

Mismatch split_compare(const Split *split, const IntVector *sites, bool *paying)
{
    Arena *scratch = arena_open(split->whole->host);
    bool *chosen = NEW_ZEROED(scratch, bool, split->whole->n_sites);
    bool *counted = NEW_ZEROED(scratch, bool, split->whole->n_atoms);
    Mismatch mismatch = {.site = -1};
    Wide worst = 0;

    memset(paying, false, split->apart->n_atoms);
    problem_cover(split->apart, sites->items, sites->count, paying);
    for (int i = 0; i < sites->count; i++)
        chosen[sites->items[i]] = true;
    for (int i = 0; i < sites->count; i++) {
        int site = sites->items[i];
        Wide blame = unpaid_under(split, site, paying, counted, &mismatch.unpaid);

        for (int at = conflict_index_find(split->conflicts, site) - 1; at >= 0; at--) {
            if (chosen[split->conflicts->found[at]]) {
                mismatch.conflict = true;
                blame = (Wide)INFINITE_WEIGHT + problem_value(split->whole, site);
            }
        }
        if (blame > worst) {
            worst = blame;
            mismatch.site = site;
        }
    }
    arena_close(scratch);
    return mismatch;
}

void split_reshare(Split *split, const bool *paying, double part)
{
    ASSERT(part <= 1);

    const Weight *share = split->apart->weight;

    for (int i = 0; i < split->borders.count; i++) {
        int atom = split->borders.items[i];
        int n_paying = 0;
        Weight moved = 0;

        FOR_EACH (copy, split->copies, atom)
            n_paying += paying[copy];
        if (n_paying == 0 || split->depth[atom] > 0)
            continue;
        FOR_EACH (copy, split->copies, atom) {
            Weight given =
                paying[copy] ? 0 : LESSER((Weight)((double)share[copy] * part), share[copy]);

            set_share(split, copy, share[copy] - given);
            moved += given;
        }
        FOR_EACH (copy, split->copies, atom) {
            Weight taken = paying[copy] ? moved / n_paying-- : 0;

            set_share(split, copy, share[copy] + taken);
            moved -= taken;
        }
    }
    host_work(split->whole->host, 8 * (int64_t)split->borders.count);
}

void split_restore(Split *split, const Weight *shares)
{
    for (int i = 0; i < split->borders.count; i++)
        FOR_EACH (copy, split->copies, split->borders.items[i])
            set_share(split, copy, shares[copy]);
}
