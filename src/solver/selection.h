/*
 * A set of squares that keeps the spacing, and knows at all times the cheapest square to add and
 * the dearest to drop. Greedy and the swaps are built on it.
 */
#ifndef MINPU_SELECTION_H
#define MINPU_SELECTION_H

#include "base/queue.h"
#include "solver/clash.h"

typedef struct Selection {
    const Problem *problem;
    Wide weight;
    int count;
    int *squares;
    int *place;       /* of each square in `squares`, or -1 */
    Weight *marginal; /* what adding an unchosen square costs, or dropping a chosen one saves */
    int *bars;        /* on each square: chosen squares that clash with it, and holds */
    int *depth;       /* chosen squares over each atom */
    int *owners;      /* their numbers XORed, so the square itself at depth 1 */
    Queue addable, droppable;
    ClashIndex *clashes;
    IntVector stale; /* squares whose place in a queue is out of date */
    bool *is_stale;
} Selection;

Selection *selection_create(Arena *arena, const Problem *problem);

static inline bool selection_allows(const Selection *selection, int square)
{
    return selection->place[square] < 0 && selection->bars[square] == 0;
}

void selection_add(Selection *selection, int square);
void selection_drop(Selection *selection, int square);
/* Keeps a square from being the cheapest or the dearest (change = 1), or ends that (-1). */
void selection_hold(Selection *selection, int square, int change);

/* -1 if there is none. Among equals the lowest id is added and the highest dropped. */
int selection_cheapest(Selection *selection);
int selection_dearest(Selection *selection);

/* Adds each of the squares that spacing allows, until there are `most`. */
void selection_adopt(Selection *selection, const int *squares, int count, int most);
/* Adds the cheapest or drops the dearest until there are `count`; false if no more fit. */
bool selection_resize(Selection *selection, int count);

#endif
