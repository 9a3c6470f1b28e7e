/*
 * A stable sort by 64-bit keys that, unlike qsort, counts its work and can be cancelled. It is a
 * radix sort, with one pass for each byte in which the keys differ.
 */
#ifndef MINPU_SORT_H
#define MINPU_SORT_H

#include <string.h>

#include "base/arena.h"

typedef struct Keyed {
    uint64_t key;
    int item;
} Keyed;

void sort_keyed(Host *host, Keyed *entries, int count);
/* Sorts the entries and writes their items, in order, to `items`. */
void sort_into(Host *host, Keyed *entries, int count, int *items);
/* Sorts non-negative ints and drops repeats; returns how many are left. */
int sort_distinct(Host *host, int *values, int count);

/* A key that orders as the number does. */
static inline uint64_t key_of_double(double value)
{
    const uint64_t sign = UINT64_C(1) << 63;
    uint64_t bits = 0;

    value += 0.0; /* -0 becomes 0 */
    memcpy(&bits, &value, sizeof bits);
    return bits & sign ? ~bits : bits | sign;
}

/* The place of a cell on the Z-order curve, from its column and row of sixteen bits each. */
uint64_t key_of_cell(uint64_t column, uint64_t row);

/* One step of a hash over words; every input bit reaches the high half. */
static inline uint64_t hash_step(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 29);
}

#endif
