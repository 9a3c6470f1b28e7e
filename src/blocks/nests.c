#include "blocks/nests.h"

#include "base/sort.h"
#include "blocks/sweep.h"

/* The lightest of the heavier sites over one of its atoms; or else the number of sites. `place`
 * ranks them, heaviest first. */
static int parent_of(const Problem *problem, const int *place, int site)
{
    int parent = problem->n_sites;
    int rarest = -1;

    FOR_EACH (atom, problem->atoms_of, site)
        if (rarest < 0 ||
            list_size(&problem->sites_of, atom) < list_size(&problem->sites_of, rarest))
            rarest = atom;
    host_work(problem->host, 4 + 2 * (int64_t)list_size(&problem->atoms_of, site));
    if (rarest < 0)
        return parent;
    FOR_EACH (other, problem->sites_of, rarest)
        if (place[other] < place[site] &&
            (parent == problem->n_sites || place[other] > place[parent]))
            parent = other;
    host_work(problem->host, list_size(&problem->sites_of, rarest));
    return parent;
}

static int *order_from_roots(Arena *arena, const Problem *problem)
{
    int n = problem->n_sites;
    Keyed *heaviest = NEW(arena, Keyed, n);
    int *place = NEW(arena, int, n);
    int *parent = NEW(arena, int, n);
    int *order = NEW(arena, int, n);
    IntVector waiting = {NEW(arena, int, n), 0, n};

    for (int site = 0; site < n; site++)
        heaviest[site] = (Keyed){~(uint64_t)problem->own[site], site};
    sort_keyed(problem->host, heaviest, n);
    for (int i = 0; i < n; i++)
        place[heaviest[i].item] = i;
    for (int site = 0; site < n; site++)
        parent[site] = parent_of(problem, place, site);

    Lists children = lists_by_label(arena, parent, n, n + 1);

    for (int count = 0, last = n; count < n; count++) {
        FOR_EACH (child, children, last)
            waiting.items[waiting.count++] = child;
        ASSERT(waiting.count > 0);
        last = order[count] = waiting.items[--waiting.count];
    }
    return order;
}

const Curve *nests_frontier(Arena *arena, const Problem *problem, int width, Weight *most_weight)
{
    Arena *scratch = arena_open(arena->host);
    const Problem *ordered = problem_restrict(scratch, problem, order_from_roots(scratch, problem),
                                              problem->n_sites, NULL);
    /* At no price, a selection's excess is its weight. */
    Cutoffs cutoffs = {
        *most_weight, *most_weight, INFINITE_VALUE, INFINITE_VALUE, width, OVERFLOW_TIGHTEN, 1};
    const Curve *curve =
        sweep_block(arena, flow_maximum(scratch, ordered, (Prices){price_of(0), NULL}), &cutoffs);

    *most_weight = cutoffs.budget;
    arena_close(scratch);
    return curve;
}
