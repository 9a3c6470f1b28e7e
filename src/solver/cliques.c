#include "solver/cliques.h"

#include <math.h>

#include "base/sort.h"
#include "solver/clash.h"

enum {
    MAX_CLIQUE = 256,
    SEEDS_PER_ATOM = 3,
};

static const double VIOLATION = 2e-3;
static const double SUPPORT = 1e-4;

typedef struct Reviser {
    Arena *arena, *scratch;
    const Problem *problem;
    const Pools *old;
    const double *share;
    Draft draft;
    int *urgency; /* each square's place in by_urgency */
    const int *by_urgency;
    int n_support; /* the squares with a share are the most urgent */
    int *candidates;
    IntVector clique;
    VECTOR(uint64_t) hashes; /* of the drafted pools */
} Reviser;

static double share_of(const Reviser *reviser, const int *squares, int count)
{
    double total = 0;

    for (int i = 0; i < count; i++)
        total += reviser->share[squares[i]];
    return total;
}

/* Drafts a pool, or adds to the amount of an equal one among those from `first` on. */
static void add_pool(Reviser *reviser, int first, const int *members, int count, int atom,
                     double amount)
{
    Draft *draft = &reviser->draft;
    uint64_t hash = 0;

    for (int i = 0; i < count; i++)
        hash = hash_step(hash, (uint64_t)members[i] + 1);
    host_work(reviser->problem->host, 4 + count + (draft->atom.count - first) / 4);
    /* A collision moves an amount to another pool, which is as valid a price. */
    for (int pool = first; pool < draft->atom.count; pool++) {
        if (reviser->hashes.items[pool] == hash) {
            draft->amount.items[pool] += amount;
            return;
        }
    }
    lists_append(reviser->arena, &draft->members, members, count);
    PUSH(reviser->arena, draft->atom, atom);
    PUSH(reviser->arena, draft->amount, amount);
    PUSH(reviser->scratch, reviser->hashes, hash);
}

/* Lists the squares that have a share, or those that have none, most urgent first. */
static int rank_candidates(Reviser *reviser, const int *squares, int count, bool with_share)
{
    int *candidates = reviser->candidates;
    int kept = 0;

    for (int i = 0; i < count; i++)
        if ((reviser->urgency[squares[i]] < reviser->n_support) == with_share)
            candidates[kept++] = reviser->urgency[squares[i]];
    sort_distinct(reviser->problem->host, candidates, kept);
    for (int i = 0; i < kept; i++)
        candidates[i] = reviser->by_urgency[candidates[i]];
    return kept;
}

/* Adds each candidate in turn that clashes with all of the clique. */
static void grow_clique(Reviser *reviser, int n_candidates)
{
    const Problem *problem = reviser->problem;
    IntVector *clique = &reviser->clique;

    for (int i = 0; i < n_candidates && clique->count < MAX_CLIQUE; i++) {
        int square = reviser->candidates[i];
        int met = 0;

        while (met < clique->count && clique->items[met] != square &&
               spacing_clash(problem->spacing, problem->origin[square],
                             problem->origin[clique->items[met]]))
            met++;
        if (met == clique->count)
            PUSH(reviser->scratch, *clique, square);
        host_work(problem->host, 2 + 2 * (int64_t)met);
    }
}

static double clique_from(Reviser *reviser, int seed, int second, int n_candidates)
{
    reviser->clique.count = 0;
    PUSH(reviser->scratch, reviser->clique, seed);
    if (second >= 0)
        PUSH(reviser->scratch, reviser->clique, second);
    grow_clique(reviser, n_candidates);
    return share_of(reviser, reviser->clique.items, reviser->clique.count);
}

/* Widens the clique by squares without a share, so that the share cannot just move next door. */
static void draft_clique(Reviser *reviser, int first, const int *around, int count, int atom)
{
    IntVector *clique = &reviser->clique;

    grow_clique(reviser, rank_candidates(reviser, around, count, false));
    sort_distinct(reviser->problem->host, clique->items, clique->count);
    add_pool(reviser, first, clique->items, clique->count, atom, 0);
}

/* Splits an atom's squares into cliques, each as far as its bounding box proves it one. */
static void cover_atom(Reviser *reviser, int atom)
{
    const Problem *problem = reviser->problem;
    const Spacing *spacing = problem->spacing;
    int *left = reviser->candidates;
    int n_left = 0;

    FOR_EACH (square, problem->squares_of, atom)
        left[n_left++] = square;
    while (n_left > 0) {
        Box box = box_empty();
        Box height = box_empty();
        int count = n_left;

        reviser->clique.count = n_left = 0;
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
            PUSH(reviser->scratch, reviser->clique, left[i]);
        }
        add_pool(reviser, reviser->draft.atom.count, reviser->clique.items, reviser->clique.count,
                 atom, 1);
        host_work(problem->host, 4 * (int64_t)count);
    }
}

/* Drafts a clique over the atom that has more share than any of its pools, if one is found. */
static void separate_atom(Reviser *reviser, int first, int atom, double fullest)
{
    const int *squares = list_items(&reviser->problem->squares_of, atom);
    int count = list_size(&reviser->problem->squares_of, atom);

    if (share_of(reviser, squares, count) <= fullest + VIOLATION)
        return;

    int n_candidates = rank_candidates(reviser, squares, count, true);

    for (int i = 0; i < n_candidates && i < SEEDS_PER_ATOM; i++) {
        if (clique_from(reviser, reviser->candidates[i], -1, n_candidates) > fullest + VIOLATION) {
            draft_clique(reviser, first, squares, count, atom);
            return;
        }
    }
}

static void revise_atom(Reviser *reviser, int atom, const Lists *old_pools)
{
    const Pools *old = reviser->old;
    Draft *draft = &reviser->draft;
    int first = draft->atom.count;
    double fullest = 0;
    double total = 0;

    FOR_EACH (pool, *old_pools, atom) {
        const int *members = list_items(&old->members, pool);
        int count = list_size(&old->members, pool);
        double share = share_of(reviser, members, count);

        fullest = fmax(fullest, share);
        add_pool(reviser, first, members, count, atom, (double)old->amount[pool]);
    }
    if (draft->atom.count == first)
        cover_atom(reviser, atom);
    else
        separate_atom(reviser, first, atom, fullest);

    double weight = (double)reviser->problem->weight[atom];

    for (int pool = first; pool < draft->atom.count; pool++)
        total += draft->amount.items[pool];
    for (int pool = first; pool < draft->atom.count; pool++)
        draft->amount.items[pool] = total > 0 ? draft->amount.items[pool] / total * weight
                                              : weight / (draft->atom.count - first);
}

static void revise_multipliers(Reviser *reviser)
{
    const Problem *problem = reviser->problem;
    const Pools *old = reviser->old;
    int first = reviser->draft.atom.count;

    for (int pool = 0; pool < old->members.count; pool++) {
        const int *members = list_items(&old->members, pool);
        int count = list_size(&old->members, pool);

        if (old->atom[pool] == NO_ATOM && count > 1 &&
            (old->amount[pool] > 0 || share_of(reviser, members, count) > 0.5))
            add_pool(reviser, first, members, count, NO_ATOM, (double)old->amount[pool]);
    }

    ClashIndex *clashes = clash_index_of(reviser->scratch, problem);
    bool *served = NEW_ZEROED(reviser->scratch, bool, problem->n_squares);

    for (int i = 0; i < reviser->n_support; i++) {
        int seed = reviser->by_urgency[i];

        if (served[seed])
            continue;

        int count = clash_index_find(clashes, seed);
        int n_candidates = rank_candidates(reviser, clashes->found, count, true);

        for (int next = 0; next < n_candidates && next < SEEDS_PER_ATOM; next++) {
            if (clique_from(reviser, seed, reviser->candidates[next], n_candidates) <=
                1 + VIOLATION)
                continue;
            for (int at = 0; at < reviser->clique.count; at++)
                served[reviser->clique.items[at]] = true;
            draft_clique(reviser, first, clashes->found, count, NO_ATOM);
            break;
        }
    }
}

Draft cliques_revise(Arena *arena, const Problem *problem, const double *share,
                     const int *by_urgency)
{
    Arena *scratch = arena_open(problem->host);
    int n = problem->n_squares;
    Reviser reviser = {.arena = arena,
                       .scratch = scratch,
                       .problem = problem,
                       .share = share,
                       .old = problem->pools ? problem->pools : NEW_ZEROED(scratch, Pools, 1),
                       .urgency = NEW(scratch, int, n),
                       .by_urgency = by_urgency,
                       .candidates = NEW(scratch, int, n)};
    Lists old_pools =
        lists_by_label(scratch, reviser.old->atom, reviser.old->members.count, problem->n_atoms);

    for (int i = 0; i < n; i++) {
        reviser.urgency[by_urgency[i]] = i;
        reviser.n_support += share[by_urgency[i]] > SUPPORT;
    }
    for (int atom = 0; atom < problem->n_atoms; atom++)
        revise_atom(&reviser, atom, &old_pools);
    revise_multipliers(&reviser);
    arena_close(scratch);
    return reviser.draft;
}
