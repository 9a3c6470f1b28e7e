/*
 * Finds the one price at which a maximum flow proves the highest bound for a demand, where there
 * is no spacing. The minimum cut at a price is the selection that gains most, and it grows with the
 * price; the best price is the one at which it passes the demand. Any price gives a true bound, so
 * nothing here need be exact. Each cut leaves fewer sites for the next, and all cost a few flows.
 */
#ifndef MINPU_CUTS_H
#define MINPU_CUTS_H

#include "model/scoreboard.h"

/* A cut passes the demand if it reaches the value, or exceeds the weight. */
typedef struct Demand {
    Value value;
    Wide weight;
} Demand;

typedef struct Crossing {
    double price;    /* infinite if not even all the sites pass */
    IntVector sites; /* of the smallest cut that passes; first those of the largest that does not */
    int n_inner;
    Value inner_value, value;
    Wide inner_weight, weight;
} Crossing;

/* If a board is given, it gets the bounds found on the way, which ignore zones. */
Crossing cuts_cross(Arena *arena, const Problem *problem, Demand demand, Scoreboard *board,
                    Record *record);

#endif
