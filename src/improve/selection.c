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

static inline int group_of(const Selection *selection, int site)
{
    return selection->group ? selection->group[site] : problem_zone(selection->problem, site);
}

static void number_groups(Arena *arena, Selection *selection)
{
    const Problem *problem = selection->problem;
    Keyed *kinds = NEW(arena, Keyed, problem->n_sites);

    for (int site = 0; site < problem->n_sites; site++)
        kinds[site] = (Keyed){(uint64_t)problem_zone(problem, site) << MAX_CAPS |
                                  problem->valuation->caps.of_site[problem->origin[site]],
                              site};
    sort_keyed(problem->host, kinds, problem->n_sites);
    selection->group = NEW(arena, int, problem->n_sites);
    selection->n_groups = 1;
    for (int i = 0; i < problem->n_sites; i++) {
        selection->n_groups += i > 0 && kinds[i].key != kinds[i - 1].key;
        selection->group[kinds[i].item] = selection->n_groups - 1;
    }
    arena_free(arena, kinds);
}

/* The groups' queues share their arrays, as a site is in one group only. */
static Candidates candidates_create(Arena *arena, const Selection *selection)
{
    int count = selection->n_groups;
    Queue all = queue_create(arena, selection->problem->n_sites);
    Candidates candidates = {NEW_ZEROED(arena, Queue, count), queue_create(arena, count)};

    for (int site = 0; site < selection->problem->n_sites && count > 1; site++)
        candidates.in_group[group_of(selection, site)].count++;
    for (int group = 0; group < count; group++) {
        int size = candidates.in_group[group].count;

        candidates.in_group[group] = all;
        all.heap += size;
    }
    return candidates;
}

Selection *selection_create(Arena *arena, const Problem *problem)
{
    Selection *selection = NEW(arena, Selection, 1);
    const Zones *zones = &problem->valuation->zones;
    int n = problem->n_sites;

    *selection = (Selection){.problem = problem,
                             .zones = zones,
                             .zone_value = NEW_ZEROED(arena, WholeValue, zones->count),
                             .sites = NEW(arena, int, n),
                             .place = ints_filled(arena, -1, n),
                             .marginal = NEW(arena, Weight, n),
                             .bars = NEW_ZEROED(arena, int, n),
                             .depth = NEW_ZEROED(arena, int, problem->n_atoms),
                             .owners = NEW_ZEROED(arena, int, problem->n_atoms),
                             .n_groups = zones->count,
                             .conflicts = conflict_index_of(arena, problem),
                             .stale = {.items = NEW(arena, int, n), .capacity = n},
                             .is_stale = NEW_ZEROED(arena, bool, n)};
    if (problem->valuation->caps.count > 0)
        number_groups(arena, selection);
    selection->addable = candidates_create(arena, selection);
    selection->droppable = candidates_create(arena, selection);
    for (int site = 0; site < n; site++) {
        selection->marginal[site] = problem->own[site];
        mark_stale(selection, site);
    }
    for (int zone = 0; zone < zones->count; zone++)
        selection->n_short += selection_is_short(selection, zone);
    return selection;
}

static void rank_first(Selection *selection, Candidates *candidates, int group,
                       bool (*may)(const Selection *, int))
{
    const Queue *queue = &candidates->in_group[group];

    if (queue->count > 0 && may(selection, queue_first(queue)))
        queue_set(&candidates->groups, group, queue->heap->key, queue->heap->tie);
    else
        queue_remove(&candidates->groups, group);
}

static void rank_group(Selection *selection, int group)
{
    rank_first(selection, &selection->addable, group, selection_allows);
    rank_first(selection, &selection->droppable, group, selection_spares);
}

static void refresh_queues(Selection *selection)
{
    const Problem *problem = selection->problem;

    for (int i = 0; i < selection->stale.count; i++) {
        int site = selection->stale.items[i];
        int group = group_of(selection, site);
        int rank = problem_rank(problem, site);
        bool chosen = selection->place[site] >= 0;
        bool barred = selection->bars[site] > 0;
        int64_t key = selection->marginal[site];

        if (problem->valuation->value)
            key = (int64_t)(key_of_double((double)key / (double)problem_value(problem, site)) &
                            INT64_MAX);
        selection->is_stale[site] = false;
        if (chosen || barred)
            queue_remove(&selection->addable.in_group[group], site);
        else
            queue_set(&selection->addable.in_group[group], site, key, rank);
        if (!chosen || barred)
            queue_remove(&selection->droppable.in_group[group], site);
        else
            queue_set(&selection->droppable.in_group[group], site, -key, -rank);
        host_work(problem->host, QUEUE_WORK);
    }
    for (int i = 0, last = -1; i < selection->stale.count && !selection->group; i++) {
        int group = group_of(selection, selection->stale.items[i]);

        if (group != last)
            rank_group(selection, group);
        last = group;
    }
    /* A change in one group can make room in any that shares a limit with it. */
    for (int group = 0;
         group < selection->n_groups && selection->group && selection->stale.count > 0; group++) {
        rank_group(selection, group);
        host_work(problem->host, QUEUE_WORK);
    }
    selection->stale.count = 0;
}

void selection_hold(Selection *selection, int site, int change)
{
    ASSERT(selection->bars[site] + change >= 0);
    selection->bars[site] += change;
    mark_stale(selection, site);
}

/* Adds (change = 1) or drops (-1) a site's cover. Its own marginal is the same either way. */
static void shift_cover(Selection *selection, int site, int change)
{
    ASSERT(selection->marginal[site] >= 0);
    ASSERT(selection->marginal[site] <= selection->problem->own[site]);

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
    FOR_CAPS(cap, problem->valuation->caps, problem->origin[site])
    selection->cap_value[cap] += change * problem_value(problem, site);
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
    ASSERT(selection->place[site] < 0);
    selection->place[site] = selection->count;
    selection->sites[selection->count++] = site;
    shift_cover(selection, site, 1);
}

void selection_drop(Selection *selection, int site)
{
    ASSERT(selection->place[site] >= 0);
    ASSERT(selection->sites[selection->place[site]] == site);

    int last = selection->sites[--selection->count];

    selection->sites[selection->place[site]] = last;
    selection->place[last] = selection->place[site];
    selection->place[site] = -1;
    shift_cover(selection, site, -1);
}

static int first_of(const Selection *selection, const Candidates *candidates, int zone)
{
    const Queue *groups = &candidates->groups;
    const QueueEntry *best = NULL;

    if (zone == NO_ZONE || !selection->group) {
        int group = zone == NO_ZONE ? queue_first(groups) : zone;

        return group >= 0 && groups->place[group] >= 0 ? queue_first(&candidates->in_group[group])
                                                       : -1;
    }
    for (const QueueEntry *entry = groups->heap; entry < groups->heap + groups->count; entry++)
        if (problem_zone(selection->problem, queue_first(&candidates->in_group[entry->item])) ==
                zone &&
            (!best || entry->key < best->key))
            best = entry;
    return best ? queue_first(&candidates->in_group[best->item]) : -1;
}

int selection_cheapest(Selection *selection, int zone)
{
    refresh_queues(selection);
    return first_of(selection, &selection->addable, zone);
}

int selection_dearest(Selection *selection)
{
    refresh_queues(selection);
    return first_of(selection, &selection->droppable, NO_ZONE);
}

void selection_adopt(Selection *selection, const int *sites, int count, WholeValue enough)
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

bool selection_reach(Selection *selection, WholeValue target)
{
    ASSERT(selection->weight >= 0 && selection->n_short >= 0);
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
