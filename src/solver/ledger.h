/*
 * The state of a search: for each wanted count of squares, the best selection and the best bound
 * so far. It is valid at every checkpoint, so the search can be abandoned at any of them.
 */
#ifndef MINPU_LEDGER_H
#define MINPU_LEDGER_H

#include "solver/problem.h"

/* How a problem's weights relate to the user's, and how near an answer must be. */
typedef struct Terms {
    int shift;   /* a Weight is the user's weight times 2^shift */
    Weight unit; /* divides every weight */
    double base; /* the user's weight under fixed sites, which every answer covers */
    int n_fixed;
    double epsilon;
} Terms;

typedef struct Record {
    Weight upper; /* the selection covers no more; INFINITE_WEIGHT without one */
    Weight lower; /* no selection of this count covers less */
    int *squares; /* numbered as in the instance */
} Record;

/* The same for the dual problem: the most squares within a budget of weight. */
typedef struct Fullest {
    Terms terms;
    Weight budget;
    int count;
    int bound; /* no more fit */
    int *squares;
    bool quiet;
} Fullest;

typedef struct Ledger {
    Arena *arena;
    Host *host;
    Terms terms;
    int first, last; /* the counts wanted */
    Record *records;
    bool quiet;
    /* If set, the only question is whether a count fits its budget, and it hears all news. */
    Fullest *fullest;
    /* Each count's answer from the published method, which may have fewer squares. */
    ListsBuilder bicriteria;
} Ledger;

Ledger *ledger_create(Arena *arena, Terms terms, int first, int last);

static inline Record *ledger_record(const Ledger *ledger, int count)
{
    return &ledger->records[count - ledger->first];
}

/* Whether a selection of this count and weight would be an improvement. */
bool ledger_wants(const Ledger *ledger, int count, Wide weight);
/* Records the first `count` of the problem's listed squares, if they are an improvement. */
void ledger_offer(Ledger *ledger, const Problem *problem, const int *squares, int count,
                  Wide weight);
/* The same for squares numbered as in the instance. */
void ledger_offer_origins(Ledger *ledger, const int *origins, int count, Wide weight);
/* Offers another ledger's selections at what they weigh in this problem. */
void ledger_adopt(Ledger *ledger, const Problem *problem, const Ledger *other);

/* Records that no selection of this count covers less. */
void ledger_prove(Ledger *ledger, int count, Wide bound);
/* Records floor + price * count for each count from `least` to p, unless above p's limit. */
void ledger_prove_line(Ledger *ledger, int least, int p, Wide floor, Weight price);

/* Proving that every selection of this count covers more than this would settle the count. */
Weight ledger_limit(const Ledger *ledger, int count);
bool ledger_settled(const Ledger *ledger, int count);

/* In the user's units, with the fixed sites' weight. */
double terms_weight(const Terms *terms, Weight weight);

/* The same terms without an epsilon. */
static inline Terms terms_exact(Terms terms)
{
    terms.epsilon = 0;
    return terms;
}

#endif
