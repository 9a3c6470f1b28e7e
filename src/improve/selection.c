#include "improve/selection.h"

#include "base/sort.h"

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

/* The zones' queues share their arrays, as a site is in one zone only. */
static Candidates candidates_create(Arena *arena, const Problem *problem)
{
    int n_zones = problem->worth->zones.count;
    Queue all = queue_create(arena, problem->n_sites);
    Candidates candidates = {NEW_ZEROED(arena, Queue, n_zones), queue_create(arena, n_zones)};

    for (int site = 0; site < problem->n_sites && n_zones > 1; site++)
        candidates.in_zone[problem_zone(problem, site)].count++;
    for (int zone = 0; zone < n_zones; zone++) {
        int size = candidates.in_zone[zone].count;

        candidates.in_zone[zone] = all;
        all.heap += size;
    }
    return candidates;
}

Selection *selection_create(Arena *arena, const Problem *problem)
{
    Selection *selection = NEW(arena, Selection, 1);
    const Zones *zones = &problem->worth->zones;
    int n = problem->n_sites;

    *selection = (Selection){.problem = problem,
                             .zones = zones,
                             .zone_value = NEW_ZEROED(arena, Value, zones->count),
                             .sites = NEW(arena, int, n),
                             .place = ints_filled(arena, -1, n),
                             .marginal = NEW(arena, Weight, n),
                             .bars = NEW_ZEROED(arena, int, n),
                             .depth = NEW_ZEROED(arena, int, problem->n_atoms),
                             .owners = NEW_ZEROED(arena, int, problem->n_atoms),
                             .addable = candidates_create(arena, problem),
                             .droppable = candidates_create(arena, problem),
                             .conflicts = conflict_index_of(arena, problem),
                             .stale = {.items = NEW(arena, int, n), .capacity = n},
                             .is_stale = NEW_ZEROED(arena, bool, n)};
    for (int site = 0; site < n; site++) {
        selection->marginal[site] = problem->own[site];
        mark_stale(selection, site);
    }
    for (int zone = 0; zone < zones->count; zone++)
        selection->n_short += selection_is_short(selection, zone);
    return selection;
}

static void rank_zone(Selection *selection, Candidates *candidates, int zone,
                      bool (*may)(const Selection *, int))
{
    const Queue *queue = &candidates->in_zone[zone];

    if (queue->count > 0 && may(selection, queue_first(queue)))
        queue_set(&candidates->zones, zone, queue->heap->key, queue->heap->tie);
    else
        queue_remove(&candidates->zones, zone);
}

static void refresh_queues(Selection *selection)
{
    const Problem *problem = selection->problem;

    for (int i = 0; i < selection->stale.count; i++) {
        int site = selection->stale.items[i];
        int zone = problem_zone(problem, site);
        int rank = problem_rank(problem, site);
        bool chosen = selection->place[site] >= 0;
        bool barred = selection->bars[site] > 0;
        int64_t key = selection->marginal[site];

        if (problem->worth->value)
            key = (int64_t)(key_of_double((double)key / (double)problem_value(problem, site)) &
                            INT64_MAX);
        selection->is_stale[site] = false;
        if (chosen || barred)
            queue_remove(&selection->addable.in_zone[zone], site);
        else
            queue_set(&selection->addable.in_zone[zone], site, key, rank);
        if (!chosen || barred)
            queue_remove(&selection->droppable.in_zone[zone], site);
        else
            queue_set(&selection->droppable.in_zone[zone], site, -key, -rank);
        host_work(problem->host, QUEUE_WORK);
    }
    for (int i = 0, last = NO_ZONE; i < selection->stale.count; i++) {
        int zone = problem_zone(problem, selection->stale.items[i]);

        if (zone != last) {
            rank_zone(selection, &selection->addable, zone, selection_allows);
            rank_zone(selection, &selection->droppable, zone, selection_spares);
        }
        last = zone;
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
    int zone = problem_zone(problem, site);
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
    selection->n_short -= selection_is_short(selection, zone);
    selection->zone_value[zone] += change * problem_value(problem, site);
    selection->n_short += selection_is_short(selection, zone);
    selection->value += change * problem_value(problem, site);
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

static int first_of(const Candidates *candidates, int zone)
{
    if (zone == NO_ZONE)
        zone = queue_first(&candidates->zones);
    return zone >= 0 && candidates->zones.place[zone] >= 0 ? queue_first(&candidates->in_zone[zone])
                                                           : -1;
}

int selection_cheapest(Selection *selection, int zone)
{
    refresh_queues(selection);
    return first_of(&selection->addable, zone);
}

int selection_dearest(Selection *selection)
{
    refresh_queues(selection);
    return first_of(&selection->droppable, NO_ZONE);
}

void selection_adopt(Selection *selection, const int *sites, int count, Value enough)
{
    for (int i = 0; i < count && selection->value < enough; i++)
        if (selection_allows(selection, sites[i]))
            selection_add(selection, sites[i]);
}

static bool add_cheapest(Selection *selection, int zone)
{
    int site = selection_cheapest(selection, zone);

    if (site >= 0)
        selection_add(selection, site);
    return site >= 0;
}

bool selection_reach(Selection *selection, Value target)
{
    for (int zone = 0; selection->n_short > 0; zone++)
        while (selection_is_short(selection, zone))
            if (!add_cheapest(selection, zone))
                return false;
    while (selection->value < target)
        if (!add_cheapest(selection, NO_ZONE))
            return false;
    while (selection->value > target) {
        int site = selection_dearest(selection);

        if (site < 0 || selection->value - problem_value(selection->problem, site) < target)
            break;
        selection_drop(selection, site);
    }
    return true;
}
