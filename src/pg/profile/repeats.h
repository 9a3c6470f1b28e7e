/*
 * Counts the rows that stand in the same place as an earlier one. It keeps a table of fixed size,
 * so beyond that it looks at a share of the places, chosen by their hash. A row costs that hash.
 */
#ifndef MINPU_REPEATS_H
#define MINPU_REPEATS_H

#include "pg/call.h"
#include "base/box_index.h"

/* All zero at first. */
typedef struct Repeats {
    int64 n_seen;          /* of the rows looked at */
    int64 n_same, n_other; /* that repeat a place: with its weight, and with another */
    Box example;
    double example_weight;
    struct Place *places;
    int n_places, n_slots, thinning;
} Repeats;

/* `detail` tells apart the shapes that have one box. */
void repeats_add(Repeats *repeats, const Call *call, const Box *box, uint64 detail, double weight);

#endif
