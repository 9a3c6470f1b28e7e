#include "improve/selection.h"

enum {
    QUEUE_WORK = 6,
};

static inline void mark_stale(Selection *selection, int site)
{
    if (!selection->is_stale[site]) {
        selection->is_stale[site] = true;
        selection->stale.items[selection->stale.count++] = site;
    }
}

Selection *selection_create(Arena *arena, const Problem *problem)
{
    Selection *selection = NEW(arena, Selection, 1);
    int n = problem->n_sites;

    *selection = (Selection){.problem = problem,
                             .sites = NEW(arena, int, n),
                             .place = ints_filled(arena, -1, n),
                             .marginal = NEW(arena, Weight, n),
                             .bars = NEW_ZEROED(arena, int, n),
                             .depth = NEW_ZEROED(arena, int, problem->n_atoms),
                             .owners = NEW_ZEROED(arena, int, problem->n_atoms),
                             .addable = queue_create(arena, n),
                             .droppable = queue_create(arena, n),
                             .conflicts = conflict_index_of(arena, problem),
                             .stale = {.items = NEW(arena, int, n), .capacity = n},
                             .is_stale = NEW_ZEROED(arena, bool, n)};
    for (int site = 0; site < n; site++) {
        selection->marginal[site] = problem->own[site];
        mark_stale(selection, site);
    }
    return selection;
}

static void refresh_queues(Selection *selection)
{
    for (int i = 0; i < selection->stale.count; i++) {
        int site = selection->stale.items[i];
        int rank = problem_rank(selection->problem, site);
        bool chosen = selection->place[site] >= 0;
        bool barred = selection->bars[site] > 0;

        selection->is_stale[site] = false;
        if (chosen || barred)
            queue_remove(&selection->addable, site);
        else
            queue_set(&selection->addable, site, selection->marginal[site], rank);
        if (!chosen || barred)
            queue_remove(&selection->droppable, site);
        else
            queue_set(&selection->droppable, site, -selection->marginal[site], -rank);
        host_work(selection->problem->host, QUEUE_WORK);
    }
    selection->stale.count = 0;
}

void selection_hold(Selection *selection, int site, int change)
{
    selection->bars[site] += change;
    mark_stale(selection, site);
}

/* Adds (change = 1) or drops (-1) a site's cover. Its own marginal is the same either way. */
static void shift_cover(Selection *selection, int site, int change)
{
    const Problem *problem = selection->problem;
    Weight own_marginal = selection->marginal[site];
    int64_t work = list_size(&problem->atoms_of, site);

    FOR_EACH (atom, problem->atoms_of, site) {
        int others = selection->depth[atom] - (change < 0);
        int only_other = selection->owners[atom] ^ (change < 0 ? site : 0);
        Weight relief = change * problem->weight[atom];

        selection->depth[atom] += change;
        selection->owners[atom] ^= site;
        if (others == 1) {
            selection->marginal[only_other] -= relief;
            mark_stale(selection, only_other);
        } else if (others == 0) {
            FOR_EACH (other, problem->sites_of, atom) {
                selection->marginal[other] -= relief;
                mark_stale(selection, other);
            }
            work += list_size(&problem->sites_of, atom);
        }
    }
    selection->marginal[site] = own_marginal;
    selection->weight += (Wide)change * own_marginal;
    mark_stale(selection, site);

    int n_conflicts = conflict_index_find(selection->conflicts, site);

    for (int i = 0; i < n_conflicts; i++)
        selection_hold(selection, selection->conflicts->found[i], change);
    host_work(problem->host, 1 + work);
}

void selection_add(Selection *selection, int site)
{
    selection->place[site] = selection->count;
    selection->sites[selection->count++] = site;
    shift_cover(selection, site, 1);
}

void selection_drop(Selection *selection, int site)
{
    int last = selection->sites[--selection->count];

    selection->sites[selection->place[site]] = last;
    selection->place[last] = selection->place[site];
    selection->place[site] = -1;
    shift_cover(selection, site, -1);
}

int selection_cheapest(Selection *selection)
{
    refresh_queues(selection);
    return queue_first(&selection->addable);
}

int selection_dearest(Selection *selection)
{
    refresh_queues(selection);
    return queue_first(&selection->droppable);
}

void selection_adopt(Selection *selection, const int *sites, int count, int most)
{
    for (int i = 0; i < count && selection->count < most; i++)
        if (selection_allows(selection, sites[i]))
            selection_add(selection, sites[i]);
}

bool selection_resize(Selection *selection, int count)
{
    while (selection->count > count)
        selection_drop(selection, selection_dearest(selection));
    while (selection->count < count) {
        int site = selection_cheapest(selection);

        if (site < 0)
            return false;
        selection_add(selection, site);
    }
    return true;
}
