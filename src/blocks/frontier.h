/*
 * The layout of a block DAG's keys. An atom holds a bit, set once it is covered, from its first
 * site to its last. A site holds a bit, set once it is blocked, from the first site that conflicts
 * with it to its own turn. Bits are reused, so keys are as wide as the sweep line. Laying them out
 * takes one pass.
 */
#ifndef MINPU_FRONTIER_H
#define MINPU_FRONTIER_H

#include "model/problem.h"

typedef struct Frontier {
    int n_words;
    int *atom_bit;
    int *site_bit;
    int *first_conflict;   /* the first site that conflicts with each; itself if none is earlier */
    Lists later_conflicts; /* of each site */
} Frontier;

/* For a sweep over the problem's sites in order. */
Frontier frontier_create(Arena *arena, const Problem *problem);

static inline bool bit_get(const uint64_t *key, int bit)
{
    return key[bit / 64] >> (bit % 64) & 1;
}

static inline void bit_set(uint64_t *key, int bit)
{
    key[bit / 64] |= UINT64_C(1) << (bit % 64);
}

/* Whether a site is blocked in a key from the turn of site `now`. */
static inline bool frontier_blocked(const Frontier *frontier, const uint64_t *key, int now,
                                    int site)
{
    int first = frontier->first_conflict[site];

    return first < site && first <= now && bit_get(key, frontier->site_bit[site]);
}

static inline bool is_last_site(const Problem *problem, int atom, int site)
{
    return problem->sites_of.items[problem->sites_of.start[atom + 1] - 1] == site;
}

#endif
