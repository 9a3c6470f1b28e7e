/*
 * Parts a problem into its zones. An atom on a border is split into a copy for each zone over it,
 * with shares that add up to its weight, and conflicts across a border are ignored. A selection
 * then never weighs more than it truly does, so whatever the shares, a bound on the zones is one on
 * the whole. Sites can be decided for the time being, which makes their atoms whole again. Each
 * change costs the size of the zones that it touches.
 */
#ifndef MINPU_SPLIT_H
#define MINPU_SPLIT_H

#include "bound/fixing.h"
#include "model/conflicts.h"
#include "rounds/region.h"

typedef struct Decision {
    int site;
    Fate fate;
} Decision;

typedef struct Split {
    const Problem *whole;
    Problem *apart; /* the same sites, with the copies for atoms */
    Lists zone_sites;
    Lists copies;        /* of each of the whole's atoms */
    IntVector borders;   /* the atoms with several */
    Weight *pool_amount; /* as it was for the whole atom */
    Lists copy_pools;
    ConflictIndex *conflicts;
    int *number; /* of each of the instance's sites */

    Decision *decisions;
    int n_decisions;
    bool *is_in;
    int *bars;      /* reasons for each site to be out of its zone's problem */
    int *depth;     /* sites that are in, over each atom */
    bool *covered;  /* each copy, by those */
    Wide paid;      /* for those atoms */
    bool *is_stale; /* each zone */
} Split;

/* The flow, which is the problem's, suggests the shares; so do the instance's sites that are likely
 * chosen. */
Split *split_create(Arena *arena, const Flow *flow, const int *likely, int n_likely);

/* For good. */
void split_rule_out(Split *split, int site);
/* Decides a site for the time being; takes back the last such decision; or all of them. */
void split_push(Split *split, int site, Fate fate);
Decision split_pop(Split *split);
void split_undo(Split *split);

/* Gives the regions whose zones have changed their new problems. */
void split_refresh(Split *split, Region **regions, Prices prices);

/* How a selection of the zones fares in the whole. */
typedef struct Mismatch {
    Wide unpaid;   /* the weight that it covers and the zones do not count */
    bool conflict; /* across a border */
    int site;      /* the one most to blame, or -1 */
} Mismatch;

/* `paying` receives whether the selection covers each copy. */
Mismatch split_compare(const Split *split, const IntVector *sites, bool *paying);
/* Moves this part of each share that is unpaid to the copies that are covered. */
void split_reshare(Split *split, const bool *paying, double part);
/* Sets the shares to a copy of apart->weight. */
void split_restore(Split *split, const Weight *shares);

#endif
