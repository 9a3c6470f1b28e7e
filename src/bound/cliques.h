/*
 * Grows sets of sites that conflict pairwise, of which at most one is chosen. They are grown
 * greedily from the sites that pull hardest, at a cost of the candidates times the size.
 */
#ifndef MINPU_CLIQUES_H
#define MINPU_CLIQUES_H

#include "bound/shares.h"

enum {
    MAX_CLIQUE = 256,
};

typedef struct Candidate {
    Position at;
    double pull;
    int site, origin;
    bool is_served; /* by one of the cliques so far */
} Candidate;

typedef struct Grower {
    Arena *arena;
    const Shares *shares;
    /* First the leaders, which pull hardest, in that order. */
    VECTOR(Candidate) candidates;
    int n_leaders;
    int size;
    int places[MAX_CLIQUE]; /* of the last clique, among the candidates */
} Grower;

void grower_begin(Grower *grower, const int *sites, int count);
/* Grows a clique among the leaders from one of them, and returns its load. `second` is tried first,
 * unless it is negative. */
double grower_lead(Grower *grower, int seed, int second);
/* Adds all other candidates that fit, so that the load cannot just move next door. */
void grower_widen(Grower *grower);

#endif
