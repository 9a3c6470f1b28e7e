#include "bound/cliques.h"

#include <math.h>

#include "base/sort.h"
#include "model/conflicts.h"

enum {
    MAX_CLIQUE = 256,
    SEEDS_PER_ATOM = 3,
};

static const double VIOLATION = 2e-3;
static const double SUPPORT = 1e-4;

typedef struct Separator {
    Arena *arena, *scratch;
    const Problem *problem;
    const Pools *old;
    const double *share;
    PoolDraft draft;
    int *urgency; /* each site's place in by_urgency */
    const int *by_urgency;
    int n_support; /* the sites with a share are the most urgent */
    int *candidates;
    IntVector clique;
    VECTOR(uint64_t) hashes; /* of the drafted pools */
} Separator;

static double share_of(const Separator *separator, const int *sites, int count)
{
    double total = 0;

    for (int i = 0; i < count; i++)
        total += separator->share[sites[i]];
    return total;
}

/* Drafts a pool, or adds to the amount of an equal one among those from `first` on. */
static void add_pool(Separator *separator, int first, const int *members, int count, int atom,
                     double amount)
{
    PoolDraft *draft = &separator->draft;
    uint64_t hash = 0;

    for (int i = 0; i < count; i++)
        hash = hash_step(hash, (uint64_t)members[i] + 1);
    host_work(separator->problem->host, 4 + count + (draft->atom.count - first) / 4);
    /* A collision moves an amount to another pool, which is as valid a price. */
    for (int pool = first; pool < draft->atom.count; pool++) {
        if (separator->hashes.items[pool] == hash) {
            draft->amount.items[pool] += amount;
            return;
        }
    }
    lists_append(separator->arena, &draft->members, members, count);
    PUSH(separator->arena, draft->atom, atom);
    PUSH(separator->arena, draft->amount, amount);
    PUSH(separator->scratch, separator->hashes, hash);
}

/* Lists the sites that have a share, or those that have none, most urgent first. */
static int rank_candidates(Separator *separator, const int *sites, int count, bool with_share)
{
    int *candidates = separator->candidates;
    int kept = 0;

    for (int i = 0; i < count; i++)
        if ((separator->urgency[sites[i]] < separator->n_support) == with_share)
            candidates[kept++] = separator->urgency[sites[i]];
    sort_distinct(separator->problem->host, candidates, kept);
    for (int i = 0; i < kept; i++)
        candidates[i] = separator->by_urgency[candidates[i]];
    return kept;
}

/* Adds each candidate in turn that conflicts with all of the clique. */
static void grow_clique(Separator *separator, int n_candidates)
{
    const Problem *problem = separator->problem;
    IntVector *clique = &separator->clique;

    for (int i = 0; i < n_candidates && clique->count < MAX_CLIQUE; i++) {
        int site = separator->candidates[i];
        int met = 0;

        while (met < clique->count && clique->items[met] != site &&
               spacing_conflict(problem->spacing, problem->origin[site],
                                problem->origin[clique->items[met]]))
            met++;
        if (met == clique->count)
            PUSH(separator->scratch, *clique, site);
        host_work(problem->host, 2 + 2 * (int64_t)met);
    }
}

static double clique_from(Separator *separator, int seed, int second, int n_candidates)
{
    separator->clique.count = 0;
    PUSH(separator->scratch, separator->clique, seed);
    if (second >= 0)
        PUSH(separator->scratch, separator->clique, second);
    grow_clique(separator, n_candidates);
    return share_of(separator, separator->clique.items, separator->clique.count);
}

/* Widens the clique by sites without a share, so that the share cannot just move next door. */
static void draft_clique(Separator *separator, int first, const int *around, int count, int atom)
{
    IntVector *clique = &separator->clique;

    grow_clique(separator, rank_candidates(separator, around, count, false));
    sort_distinct(separator->problem->host, clique->items, clique->count);
    add_pool(separator, first, clique->items, clique->count, atom, 0);
}

/* Splits an atom's sites into cliques, each as far as its bounding box proves it one. */
static void cover_atom(Separator *separator, int atom)
{
    const Problem *problem = separator->problem;
    const Spacing *spacing = problem->spacing;
    int *left = separator->candidates;
    int n_left = 0;

    FOR_EACH (site, problem->sites_of, atom)
        left[n_left++] = site;
    while (n_left > 0) {
        Box box = box_empty();
        Box height = box_empty();
        int count = n_left;

        separator->clique.count = n_left = 0;
        for (int i = 0; i < count; i++) {
            Position at = spacing->centroid[problem->origin[left[i]]];
            Box wider = box;
            Box higher = height;

            box_include(&wider, at.x, at.y);
            box_include(&higher, at.z, 0);

            double dx = wider.max_x - wider.min_x;
            double dy = wider.max_y - wider.min_y;
            double dz = higher.max_x - higher.min_x;

            if (i > 0 &&
                !(dx * dx + dy * dy + dz * dz < spacing->surely_close * spacing->surely_close)) {
                left[n_left++] = left[i];
                continue;
            }
            box = wider;
            height = higher;
            PUSH(separator->scratch, separator->clique, left[i]);
        }
        add_pool(separator, separator->draft.atom.count, separator->clique.items,
                 separator->clique.count, atom, 1);
        host_work(problem->host, 4 * (int64_t)count);
    }
}

/* Drafts a clique over the atom that has more share than any of its pools, if one is found. */
static void separate_atom(Separator *separator, int first, int atom, double fullest)
{
    const int *sites = list_items(&separator->problem->sites_of, atom);
    int count = list_size(&separator->problem->sites_of, atom);

    if (share_of(separator, sites, count) <= fullest + VIOLATION)
        return;

    int n_candidates = rank_candidates(separator, sites, count, true);

    for (int i = 0; i < n_candidates && i < SEEDS_PER_ATOM; i++) {
        if (clique_from(separator, separator->candidates[i], -1, n_candidates) >
            fullest + VIOLATION) {
            draft_clique(separator, first, sites, count, atom);
            return;
        }
    }
}

static void revise_atom(Separator *separator, int atom, const Lists *old_pools)
{
    const Pools *old = separator->old;
    PoolDraft *draft = &separator->draft;
    int first = draft->atom.count;
    double fullest = 0;
    double total = 0;

    FOR_EACH (pool, *old_pools, atom) {
        const int *members = list_items(&old->members, pool);
        int count = list_size(&old->members, pool);
        double share = share_of(separator, members, count);

        fullest = fmax(fullest, share);
        add_pool(separator, first, members, count, atom, (double)old->amount[pool]);
    }
    if (draft->atom.count == first)
        cover_atom(separator, atom);
    else
        separate_atom(separator, first, atom, fullest);

    double weight = (double)separator->problem->weight[atom];

    for (int pool = first; pool < draft->atom.count; pool++)
        total += draft->amount.items[pool];
    for (int pool = first; pool < draft->atom.count; pool++)
        draft->amount.items[pool] = total > 0 ? draft->amount.items[pool] / total * weight
                                              : weight / (draft->atom.count - first);
}

static void revise_multipliers(Separator *separator)
{
    const Problem *problem = separator->problem;
    const Pools *old = separator->old;
    int first = separator->draft.atom.count;

    for (int pool = 0; pool < old->members.count; pool++) {
        const int *members = list_items(&old->members, pool);
        int count = list_size(&old->members, pool);

        if (old->atom[pool] == NO_ATOM && count > 1 &&
            (old->amount[pool] > 0 || share_of(separator, members, count) > 0.5))
            add_pool(separator, first, members, count, NO_ATOM, (double)old->amount[pool]);
    }

    ConflictIndex *conflicts = conflict_index_of(separator->scratch, problem);
    bool *served = NEW_ZEROED(separator->scratch, bool, problem->n_sites);

    for (int i = 0; i < separator->n_support; i++) {
        int seed = separator->by_urgency[i];

        if (served[seed])
            continue;

        int count = conflict_index_find(conflicts, seed);
        int n_candidates = rank_candidates(separator, conflicts->found, count, true);

        for (int next = 0; next < n_candidates && next < SEEDS_PER_ATOM; next++) {
            if (clique_from(separator, seed, separator->candidates[next], n_candidates) <=
                1 + VIOLATION)
                continue;
            for (int at = 0; at < separator->clique.count; at++)
                served[separator->clique.items[at]] = true;
            draft_clique(separator, first, conflicts->found, count, NO_ATOM);
            break;
        }
    }
}

PoolDraft cliques_revise(Arena *arena, const Problem *problem, const double *share,
                         const int *by_urgency)
{
    Arena *scratch = arena_open(problem->host);
    int n = problem->n_sites;
    Separator separator = {.arena = arena,
                           .scratch = scratch,
                           .problem = problem,
                           .share = share,
                           .old = problem->pools ? problem->pools : NEW_ZEROED(scratch, Pools, 1),
                           .urgency = NEW(scratch, int, n),
                           .by_urgency = by_urgency,
                           .candidates = NEW(scratch, int, n)};
    Lists old_pools = lists_by_label(scratch, separator.old->atom, separator.old->members.count,
                                     problem->n_atoms);

    for (int i = 0; i < n; i++) {
        separator.urgency[by_urgency[i]] = i;
        separator.n_support += share[by_urgency[i]] > SUPPORT;
    }
    for (int atom = 0; atom < problem->n_atoms; atom++)
        revise_atom(&separator, atom, &old_pools);
    revise_multipliers(&separator);
    arena_close(scratch);
    return separator.draft;
}
