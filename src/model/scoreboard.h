/*
 * The best selection and the best bound so far, for each goal of a search. Steps offer selections
 * and prove bounds without knowing which goals gain by them. The board is valid at every
 * checkpoint, so a search can be abandoned at any of them. An offer costs a copy if it is kept.
 */
#ifndef MINPU_SCOREBOARD_H
#define MINPU_SCOREBOARD_H

#include "model/goal.h"

/* How a problem's weights relate to the user's. */
typedef struct Scale {
    int shift;   /* a Weight is the user's weight times 2^shift */
    Weight unit; /* divides every weight */
    double base; /* the user's weight under fixed sites, which every answer covers */
    int n_fixed;
} Scale;

typedef struct Record {
    Goal goal;
    int count;
    int *sites;   /* numbered as in the instance */
    Weight upper; /* they cover no more; INFINITE_WEIGHT without a selection */
    Weight lower; /* no selection that reaches the target covers less */
    int most;     /* no selection within max_weight has more sites */
} Record;

typedef struct Scoreboard {
    Arena *arena;
    Host *host;
    Scale scale;
    int first, last; /* the goals' targets */
    Record *records;
    bool quiet;
    struct Scoreboard *parent; /* of a question asked for another's sake: it hears all news */
} Scoreboard;

/* For the least weight of each count from `first` to `last`. */
Scoreboard *scoreboard_create(Arena *arena, Scale scale, int first, int last, double epsilon);
/* For the most sites within max_weight, which none of the problem's exceeds alone. */
Scoreboard *scoreboard_for_most(Arena *arena, const Problem *problem, Scale scale,
                                Weight max_weight, double epsilon);
/* For whether p sites fit the parent's limit on weight. */
Scoreboard *scoreboard_probe(Arena *arena, Scoreboard *parent, int p);

static inline Record *scoreboard_record(const Scoreboard *board, int target)
{
    return &board->records[target - board->first];
}

/* Whether a selection of this count and weight would be an improvement. */
bool scoreboard_wants(const Scoreboard *board, int count, Wide weight);
/* Records the first `count` of the problem's listed sites, if they are an improvement. */
void scoreboard_offer(Scoreboard *board, const Problem *problem, const int *sites, int count,
                      Wide weight);
/* The same for sites numbered as in the instance. */
void scoreboard_offer_origins(Scoreboard *board, const int *origins, int count, Wide weight);
/* Offers another board's selections at what they weigh in this problem. */
void scoreboard_adopt(Scoreboard *board, const Problem *problem, const Scoreboard *other);
/* Makes these sites of the instance a goal's answer, whether or not they meet it. */
void record_impose(Record *record, const int *origins, int count);

/* Records that no selection of this count covers less. */
void scoreboard_prove(Scoreboard *board, int count, Wide bound);
/* Records floor + price * count for each count from `least` to p, unless above p's limit. */
void scoreboard_prove_line(Scoreboard *board, int least, int p, Wide floor, Weight price);

/* Proving that every selection of this count covers more than this would settle the count. */
Weight scoreboard_limit(const Scoreboard *board, int count);
bool scoreboard_settled(const Scoreboard *board, int target);

/* In the user's units, with the fixed sites' weight. */
double scale_weight(const Scale *scale, Weight weight);

#endif
