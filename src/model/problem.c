#include "model/problem.h"

#include "base/sort.h"

Problem *problem_link(Arena *arena, Problem parts)
{
    ASSERT(parts.valuation->zones.count >= 1);
    ASSERT(parts.valuation->zones.range[0].minimum == 0);

    Problem *problem = NEW(arena, Problem, 1);

    *problem = parts;
    problem->host = arena->host;
    problem->n_atoms = parts.sites_of.count;
    problem->atoms_of = lists_transpose(arena, &parts.sites_of, parts.n_sites, &problem->arc);
    problem->atom_slot = NEW_ZEROED(arena, int, problem->n_atoms);
    problem->own = NEW(arena, Weight, parts.n_sites);
    for (int site = 0; site < parts.n_sites; site++) {
        Weight own = 0;

        FOR_EACH (atom, problem->atoms_of, site)
            own += parts.weight[atom];
        problem->own[site] = own;
        host_work(arena->host, 1 + list_size(&problem->atoms_of, site));
    }
    return problem;
}

/*
 * The parent's atoms under a list of sites, in order of first touch. A slot is believed only if
 * it points back at its atom, so the slots never need clearing.
 */
typedef struct Touched {
    int count;
    int *atoms;
    int *class; /* equal for atoms under the same listed sites */
    int *slot;
} Touched;

static inline int touched_slot(const Touched *touched, int atom)
{
    int slot = touched->slot[atom];

    return slot < touched->count && touched->atoms[slot] == atom ? slot : -1;
}

/* Each site in turn moves its atoms from their class to a new subclass of it. */
static void classify_atoms(Touched *touched, const Problem *problem, const int *sites, int count,
                           const bool *covered, int *subclass)
{
    int n_classes = 1;

    subclass[0] = 0;
    for (int i = 0; i < count; i++) {
        int first_new = n_classes;

        FOR_EACH (atom, problem->atoms_of, sites[i]) {
            if (covered && covered[atom])
                continue;

            int slot = touched_slot(touched, atom);

            if (slot < 0) {
                slot = touched->slot[atom] = touched->count++;
                touched->atoms[slot] = atom;
                touched->class[slot] = 0;
            }

            int class = touched->class[slot];

            if (subclass[class] < first_new) {
                subclass[n_classes] = 0;
                subclass[class] = n_classes++;
            }
            touched->class[slot] = subclass[class];
        }
        host_work(problem->host, 1 + 2 * (int64_t)list_size(&problem->atoms_of, sites[i]));
    }
}

static Pools *restrict_pools(Arena *arena, const Problem *problem, const int *sites, int count,
                             const Touched *touched, const int *new_atom)
{
    const Pools *old = problem->pools;
    Arena *scratch = arena_open(arena->host);
    VECTOR(Keyed) pairs = {0};
    ListsBuilder members = {0};

    for (int i = 0; i < count; i++)
        FOR_EACH (pool, old->of_site, sites[i])
            PUSH(scratch, pairs, (Keyed){(uint64_t)pool, i});
    sort_keyed(arena->host, pairs.items, pairs.count);
    for (int i = 0; i < pairs.count; i++) {
        PUSH(arena, members.items, pairs.items[i].item);
        if (i + 1 == pairs.count || pairs.items[i + 1].key != pairs.items[i].key)
            lists_end(arena, &members);
    }

    Pools *pools = NEW(arena, Pools, 1);

    pools->members = lists_built(arena, &members);
    pools->of_site = lists_transpose(arena, &pools->members, count, NULL);
    pools->atom = NEW(arena, int, pools->members.count);
    pools->amount = NEW(arena, Weight, pools->members.count);
    for (int pool = 0; pool < pools->members.count && pairs.items; pool++) {
        uint64_t source = pairs.items[pools->members.start[pool]].key;
        int atom = old->atom[source];

        /* A share of an atom that is covered already can be earned once, as a multiplier can. */
        pools->atom[pool] = atom == NO_ATOM || touched_slot(touched, atom) < 0
                                ? NO_ATOM
                                : new_atom[touched->slot[atom]];
        pools->amount[pool] = old->amount[source];
    }
    arena_close(scratch);
    return pools;
}

Problem *problem_restrict(Arena *arena, const Problem *problem, const int *sites, int count,
                          const bool *covered)
{
    return problem_restrict_mapping(arena, problem, sites, count, covered, NULL);
}

Problem *problem_restrict_mapping(Arena *arena, const Problem *problem, const int *sites, int count,
                                  const bool *covered, Lists *merged)
{
    ASSERT(count >= 0 && count <= problem->n_sites);

    Arena *scratch = arena_open(arena->host);
    Problem parts = {.instance = problem->instance,
                     .valuation = problem->valuation,
                     .spacing = problem->spacing,
                     .n_sites = count,
                     .origin = NEW(arena, int, count)};
    int n_arcs = 0;

    for (int i = 0; i < count; i++) {
        parts.origin[i] = problem->origin[sites[i]];
        n_arcs += list_size(&problem->atoms_of, sites[i]);
    }

    int most_atoms = LESSER(n_arcs, problem->n_atoms);
    Touched touched = {.atoms = NEW(scratch, int, most_atoms),
                       .class = NEW(scratch, int, most_atoms),
                       .slot = problem->atom_slot};
    int *subclass = NEW(scratch, int, (int64_t)n_arcs + 1);

    classify_atoms(&touched, problem, sites, count, covered, subclass);

    /* The first atom of each class stands for it. */
    int *new_atom = NEW(scratch, int, touched.count);
    int *first_slot = NEW(scratch, int, touched.count);
    int n_atoms = 0;

    for (int slot = 0; slot < touched.count; slot++)
        subclass[touched.class[slot]] = -1;
    for (int slot = 0; slot < touched.count; slot++) {
        if (subclass[touched.class[slot]] < 0) {
            first_slot[n_atoms] = slot;
            subclass[touched.class[slot]] = n_atoms++;
        }
        new_atom[slot] = subclass[touched.class[slot]];
    }
    parts.weight = NEW_ZEROED(arena, Weight, n_atoms);
    parts.atom_origin = NEW(arena, int, n_atoms);
    for (int slot = 0; slot < touched.count; slot++)
        parts.weight[new_atom[slot]] += problem->weight[touched.atoms[slot]];
    for (int atom = 0; atom < n_atoms; atom++)
        parts.atom_origin[atom] = problem->atom_origin[touched.atoms[first_slot[atom]]];

    Lists atoms_of = {count, NEW(scratch, int, (int64_t)count + 1), subclass};
    int used = 0;

    for (int i = 0; i < count; i++) {
        atoms_of.start[i] = used;
        FOR_EACH (atom, problem->atoms_of, sites[i]) {
            if (covered && covered[atom])
                continue;

            int slot = touched.slot[atom];

            atoms_of.items[used] = new_atom[slot];
            used += first_slot[new_atom[slot]] == slot;
        }
        host_work(problem->host, 1 + list_size(&problem->atoms_of, sites[i]));
    }
    atoms_of.start[count] = used;
    parts.sites_of = lists_transpose(arena, &atoms_of, n_atoms, NULL);
    if (merged) {
        *merged = lists_by_label(arena, new_atom, touched.count, n_atoms);
        for (int at = 0; at < touched.count; at++)
            merged->items[at] = touched.atoms[merged->items[at]];
    }
    if (problem->pools)
        parts.pools = restrict_pools(arena, problem, sites, count, &touched, new_atom);
    arena_close(scratch);
    return problem_link(arena, parts);
}

const Problem *problem_within(Arena *arena, const Problem *problem, Weight limit)
{
    int *kept = NEW(arena, int, problem->n_sites);
    int count = 0;

    for (int site = 0; site < problem->n_sites; site++)
        if (problem->own[site] <= limit)
            kept[count++] = site;
    if (count < problem->n_sites)
        problem = problem_restrict(arena, problem, kept, count, NULL);
    arena_free(arena, kept);
    return problem;
}

WholeValue problem_sum(const Problem *problem, const int *sites, int count)
{
    ASSERT(count <= problem->n_sites);

    WholeValue sum = 0;

    if (!problem->valuation->value)
        return count;
    for (int i = 0; i < count; i++)
        sum += problem_value(problem, sites ? sites[i] : i);
    return sum;
}

Lists problem_zones(Arena *arena, const Problem *problem)
{
    int *zone = NEW(arena, int, problem->n_sites);

    for (int site = 0; site < problem->n_sites; site++)
        zone[site] = problem_zone(problem, site);

    Lists sites = lists_by_label(arena, zone, problem->n_sites, problem->valuation->zones.count);

    arena_free(arena, zone);
    return sites;
}

Wide problem_total(const Problem *problem)
{
    Wide total = 0;

    for (int atom = 0; atom < problem->n_atoms; atom++)
        total += problem->weight[atom];
    return total;
}

Wide problem_cover(const Problem *problem, const int *sites, int count, bool *covered)
{
    ASSERT(count <= problem->n_sites);

    Wide weight = 0;

    for (int i = 0; i < count; i++) {
        FOR_EACH (atom, problem->atoms_of, sites[i]) {
            weight += covered[atom] ? 0 : problem->weight[atom];
            covered[atom] = true;
        }
        host_work(problem->host, 1 + list_size(&problem->atoms_of, sites[i]));
    }
    return weight;
}

Wide problem_union(const Problem *problem, const int *sites, int count)
{
    Arena *scratch = arena_open(problem->host);
    Wide weight = problem_cover(problem, sites, count, NEW_ZEROED(scratch, bool, problem->n_atoms));

    arena_close(scratch);
    return weight;
}

IntVector problem_sites_from(Arena *arena, const Problem *problem, const int *origins, int count)
{
    IntVector sites = {NEW(arena, int, count), 0, count};
    int *number = ints_filled(arena, -1, problem->instance->n_sites);

    for (int site = 0; site < problem->n_sites; site++)
        number[problem->origin[site]] = site;
    for (int i = 0; i < count; i++)
        if (number[origins[i]] >= 0)
            sites.items[sites.count++] = number[origins[i]];
    arena_free(arena, number);
    host_work(problem->host, problem->instance->n_sites / 8 + problem->n_sites + count);
    return sites;
}
