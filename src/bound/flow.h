/*
 * The maximum flow behind every bound: each site supplies its credit, which is its value at its
 * zone's price, and each atom takes up to its weight from the sites over it. Pools are charged
 * first, and lessen both.
 *
 * For any selection, its weight less its sites' credits is the flow's `floor` plus its excess, a
 * sum of terms that are never negative: the unsent supply of each site left out, the surcharge of
 * each site taken, what the chosen sites leave unpaid of each covered atom, and each multiplier
 * whose pool has no chosen site. That holds for any flow; a maximum one has the highest floor.
 *
 * Augmentation is Dinic's, with sinks at every level and an explicit stack, from a few neighbouring
 * sites at a time. It takes a few dozen passes over the arcs in practice.
 */
#ifndef MINPU_FLOW_H
#define MINPU_FLOW_H

#include "model/prices.h"

/* The sites or the atoms: a search runs from either to the other. */
typedef struct Side {
    Lists neighbours;
    const int *arc; /* where each entry's flow is kept; NULL if in the same place */
    Weight *spare;  /* supply unsent, or capacity unfilled */
    int *level;     /* in the current search; 0 if unreached, CLOSED if no search may enter */
    int *cursor;
    IntVector reached; /* by the last search */
} Side;

enum {
    CLOSED = -1,
};

typedef struct Flow {
    const Problem *problem;
    Weight *supply; /* each site's credit, up to MAX_PRICE; the floor allows for the rest */
    Weight most_supply;
    Wide floor;
    Weight *amount;    /* on each arc, in the order of problem->sites_of */
    Weight *surcharge; /* what each site's pools charge it beyond the price */
    Side sites, atoms;
    IntVector cut;     /* the sites of the smallest selection with no excess, ascending */
    int64_t last_work; /* after which no search begins */
    struct Frame *stack;
} Flow;

/*
 * Later sites send first, to their latest atoms. That leaves spare supply and capacity early in
 * the sites' order, where a sweep in that order meets it soonest.
 */
Flow *flow_maximum(Arena *arena, const Problem *problem, Prices prices);
/* Or a flow starts empty, is given amounts that are known to be good, as far as they fit, and is
 * finished. */
Flow *flow_create(Arena *arena, const Problem *problem, Prices prices);
void flow_seed(Flow *flow, int atom, int site, Weight most);
/* Stops after about this many passes over the arcs, so it may fall short of a maximum. It serves
 * for a bound and for fix_out, and its cut is only a guess. */
void flow_finish(Flow *flow, int n_passes);

/* Makes it a maximum at a higher price, starting from the flow so far. Not for pools. */
void flow_raise_price(Flow *flow, Price price);

/*
 * Sends up to `most` of the sources' spare to the other side, and returns how much went. If that
 * is less than both, from->reached holds all that the sources can still reach.
 */
Weight flow_send(Flow *flow, Side *from, Side *to, const int *sources, int count, Weight most);

/* The excess that taking the site is sure to bring, seen without a search. */
Wide flow_plain_excess(const Flow *flow, int site);
/* Sends a site's supply straight to its own atoms, as far as they have room. */
void flow_fill(Flow *flow, int site);
/* Takes back up to `most` of what a site sends. */
void flow_withdraw(Flow *flow, int site, Weight most);

/* A pool of one site is no more than flow along an arc, and is left to the flow. */
static inline bool pool_charged(const Pools *pools, int pool)
{
    return pools->amount[pool] > 0 && list_size(&pools->members, pool) > 1;
}

#endif
