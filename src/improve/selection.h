/*
 * A set of sites that always keeps the spacing, and knows the cheapest site to add and the dearest
 * to drop. Adding or dropping one takes time in proportion to the sites that share its atoms, and
 * the queues catch up only when asked.
 */
#ifndef MINPU_SELECTION_H
#define MINPU_SELECTION_H

#include "base/queue.h"
#include "model/conflicts.h"

typedef struct Selection {
    const Problem *problem;
    Wide weight;
    int count;
    int *sites;
    int *place;       /* of each site in `sites`, or -1 */
    Weight *marginal; /* what adding an unchosen site costs, or dropping a chosen one saves */
    int *bars;        /* on each site: chosen sites that conflict with it, and holds */
    int *depth;       /* chosen sites over each atom */
    int *owners;      /* their numbers XORed, so the site itself at depth 1 */
    Queue addable, droppable;
    ConflictIndex *conflicts;
    IntVector stale; /* sites whose place in a queue is out of date */
    bool *is_stale;
} Selection;

Selection *selection_create(Arena *arena, const Problem *problem);

static inline bool selection_allows(const Selection *selection, int site)
{
    return selection->place[site] < 0 && selection->bars[site] == 0;
}

void selection_add(Selection *selection, int site);
void selection_drop(Selection *selection, int site);
/* Keeps a site from being the cheapest or the dearest (change = 1), or ends that (-1). */
void selection_hold(Selection *selection, int site, int change);

/* -1 if there is none. Among equals the lowest id is added and the highest dropped. */
int selection_cheapest(Selection *selection);
int selection_dearest(Selection *selection);

/* Adds each of the sites that spacing allows, until there are `most`. */
void selection_adopt(Selection *selection, const int *sites, int count, int most);
/* Adds the cheapest or drops the dearest until there are `count`; false if no more fit. */
bool selection_resize(Selection *selection, int count);

#endif
