/*
 * The state of the linear relaxation, which pouring.h moves. Each atom shares its weight among
 * pools of its sites, and each rule charges its sites a multiplier. Whatever the amounts, a
 * selection covers at least what its sites are charged, less what the rules pay back; so any state
 * is a proven bound.
 *
 * Floating point only guides the amounts. The bound is counted from them in integers.
 */
#ifndef MINPU_SHARES_H
#define MINPU_SHARES_H

#include "model/prices.h"
#include "model/conflicts.h"

typedef struct Vessel {
    /* Its fraction of the selection, before that is held between 0 and 1. It is the last fraction,
     * plus `give` times what its credit is above its charge. */
    double pull;
    double give;
    double change; /* scratch; 0 between steps */
} Vessel;

/* Sites under one atom that conflict pairwise, so that each can be charged the whole amount. */
typedef struct Pool {
    double amount;
    int first;             /* in the members */
    int16_t size, n_awake; /* those that are awake come first */
} Pool;

typedef struct PoolTable {
    int *start; /* of each atom's pools */
    VECTOR(Pool) pools;
    IntVector members;
} PoolTable;

typedef struct Term {
    int site, factor;
} Term;

/* In every wanted selection, the factors of the chosen sites sum to no more than the limit. */
typedef struct Rule {
    double multiplier;
    int64_t limit;
    int first, size; /* in the terms */
    int n_idle;      /* revisions for which it has not mattered */
    bool is_clique;  /* its sites conflict pairwise, and the factors and the limit are 1 */
    bool is_lasting; /* it cannot be found again */
} Rule;

typedef struct RuleTable {
    VECTOR(Rule) rules;
    VECTOR(Term) terms;
} RuleTable;

typedef struct Shares {
    const Problem *problem;
    Vessel *vessels;
    double *fraction; /* of each site, from 0 to 1, that the pulls are held near */
    double *price;    /* of each zone; that of zone 0 is the goal's */
    PoolTable pools;
    RuleTable rules;
} Shares;

static inline double held_fraction(double pull)
{
    return pull < 0 ? 0 : pull > 1 ? 1 : pull;
}

/* Appends a pool whose members are all awake, and returns where to write them. */
static inline int *pool_table_add(Arena *arena, PoolTable *table, double amount, int size)
{
    RESERVE(arena, table->members, (int64_t)table->members.count + size);
    PUSH(arena, table->pools, (Pool){amount, table->members.count, (int16_t)size, (int16_t)size});
    table->members.count += size;
    return table->members.items + table->members.count - size;
}

#define FOR_POOLS(pool, table, atom)                                                               \
    for (Pool * (pool) = (table).pools.items + (table).start[atom];                                \
         (pool) < (table).pools.items + (table).start[(atom) + 1]; (pool)++)

#endif
