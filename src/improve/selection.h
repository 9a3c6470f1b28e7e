/*
 * A set of sites that always keeps the spacing, the caps and the zones' maximums, and knows the
 * cheapest site to add and the dearest to drop, for each unit of value. Adding or dropping one
 * takes time in proportion to the sites that share its atoms, and the queues catch up only when
 * asked.
 */
#ifndef MINPU_SELECTION_H
#define MINPU_SELECTION_H

#include "base/queue.h"
#include "model/conflicts.h"

/* The sites that could be added, or dropped: a queue for each group, and a queue of the groups. */
typedef struct Candidates {
    Queue *in_group;
    Queue groups;
} Candidates;

typedef struct Selection {
    const Problem *problem;
    const Zones *zones;
    Wide weight;
    WholeValue value;
    WholeValue *zone_value;
    WholeValue cap_value[MAX_CAPS];
    /* Sites with the same zone and caps form a group. Without caps, that is the zone, and this is
     * NULL. */
    int *group;
    int n_groups;
    int n_short; /* zones below their minimum */
    int count;
    int *sites;
    int *place;       /* of each site in `sites`, or -1 */
    Weight *marginal; /* what adding an unchosen site costs, or dropping a chosen one saves */
    int *bars;        /* on each site: chosen sites that conflict with it, and holds */
    int *depth;       /* chosen sites over each atom */
    int *owners;      /* their numbers XORed, so the site itself at depth 1 */
    Candidates addable, droppable;
    ConflictIndex *conflicts;
    IntVector stale; /* sites whose place in a queue is out of date */
    bool *is_stale;
} Selection;

Selection *selection_create(Arena *arena, const Problem *problem);

static inline bool selection_allows(const Selection *selection, int site)
{
    const Problem *problem = selection->problem;
    int zone = problem_zone(problem, site);

    FOR_CAPS(cap, problem->valuation->caps, problem->origin[site])
    if (selection->cap_value[cap] + problem_value(problem, site) >
        problem->valuation->caps.most[cap])
        return false;
    return selection->place[site] < 0 && selection->bars[site] == 0 &&
           selection->zone_value[zone] + problem_value(selection->problem, site) <=
               selection->zones->range[zone].maximum;
}

/* Whether a chosen site's zone keeps its minimum without it. */
static inline bool selection_spares(const Selection *selection, int site)
{
    int zone = problem_zone(selection->problem, site);

    return selection->zone_value[zone] - problem_value(selection->problem, site) >=
           selection->zones->range[zone].minimum;
}

static inline bool selection_is_short(const Selection *selection, int zone)
{
    return selection->zone_value[zone] < selection->zones->range[zone].minimum;
}

void selection_add(Selection *selection, int site);
void selection_drop(Selection *selection, int site);

/* Keeps a site from being the cheapest or the dearest (change = 1), or ends that (-1). */
void selection_hold(Selection *selection, int site, int change);

/*
 * -1 if there is none. Among equals the lowest id is added and the highest dropped. A zone whose
 * first site would break a limit offers none. The cheapest is that of one zone, unless NO_ZONE.
 */
int selection_cheapest(Selection *selection, int zone);
int selection_dearest(Selection *selection);

/* Adds each of the sites that is allowed, until the selection is worth `enough`. */
void selection_adopt(Selection *selection, const int *sites, int count, WholeValue enough);
/* Meets the minimums and the target, and drops the dearest while they hold; false if it cannot. */
bool selection_reach(Selection *selection, WholeValue target);

#endif
