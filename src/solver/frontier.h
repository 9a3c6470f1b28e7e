/*
 * The layout of a block DAG's keys. An atom holds a bit, set once it is covered, from its first
 * square to its last. A square holds a bit, set once it is blocked, from the first square that
 * clashes with it to its own turn. Bits are reused, so keys are as wide as the sweep line.
 */
#ifndef MINPU_FRONTIER_H
#define MINPU_FRONTIER_H

#include "solver/problem.h"

typedef struct Frontier {
    int n_words;
    int *atom_bit;
    int *square_bit;
    int *first_clash;    /* the first square that clashes with each; itself if none is earlier */
    Lists later_clashes; /* of each square */
} Frontier;

/* For a sweep over the problem's squares in order. */
Frontier frontier_create(Arena *arena, const Problem *problem);

static inline bool bit_get(const uint64_t *key, int bit)
{
    return key[bit / 64] >> (bit % 64) & 1;
}

static inline void bit_set(uint64_t *key, int bit)
{
    key[bit / 64] |= UINT64_C(1) << (bit % 64);
}

/* Whether a square is blocked in a key from the turn of square `now`. */
static inline bool frontier_blocked(const Frontier *frontier, const uint64_t *key, int now,
                                    int square)
{
    int first = frontier->first_clash[square];

    return first < square && first <= now && bit_get(key, frontier->square_bit[square]);
}

static inline bool is_last_square(const Problem *problem, int atom, int square)
{
    return problem->squares_of.items[problem->squares_of.start[atom + 1] - 1] == square;
}

#endif
