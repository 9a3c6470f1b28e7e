/*
 * Splits a problem's sites into blocks: where nothing joins them, which loses nothing, or along a
 * shifted grid, which parts some atoms' sites. Every site is in exactly one block. Either takes
 * about one pass over the atoms.
 */
#ifndef MINPU_PARTITION_H
#define MINPU_PARTITION_H

#include "model/problem.h"

/* Blocks of `span` by `span` cells, moved `shift` cells up and to the right. */
typedef struct Tiling {
    double side; /* of a cell; a round finds it if it is 0 */
    int span, shift;
} Tiling;

/* The groups of sites that share no atom and no conflict, each ascending. */
Lists partition_components(Arena *arena, const Problem *problem);

/* A cell side such that the centres of the sites over any atom span two cells at most. */
double partition_side(const Problem *problem);

/* Appends the listed sites, grouped by the block that holds each one's centre. */
void partition_tile(Arena *arena, const Problem *problem, const int *sites, int count,
                    Tiling tiling, ListsBuilder *blocks);

/* The problem in which each block has atoms of its own, and so pays for all that it covers. */
const Problem *partition_detach(Arena *arena, const Problem *problem, const Lists *blocks);

/* Rounds down, also below zero. */
static inline int64_t floor_divide(int64_t value, int divisor)
{
    return value / divisor - (value % divisor < 0);
}

#endif
