/*
 * The best selection and the best bound so far, for each goal of a search. Steps offer selections
 * and prove bounds without knowing which way the goal is pushed. The board is valid at every
 * checkpoint, so a search can be abandoned at any of them. An offer costs a copy if it is kept.
 */
#ifndef MINPU_SCOREBOARD_H
#define MINPU_SCOREBOARD_H

#include "model/goal.h"
#include "model/prices.h"

/* How a problem's weights and values relate to the user's. */
typedef struct Scale {
    int shift;   /* a Weight is the user's weight times 2^shift */
    Weight unit; /* divides every weight */
    double base; /* the user's weight under the sites that every answer holds */
    WholeValue value_unit, base_value; /* the same for values, in those of the instance */
} Scale;

typedef struct Record {
    Goal goal;
    int count;
    int *sites;       /* numbered as in the instance */
    WholeValue value; /* theirs; -1 without a selection */
    Weight upper;     /* they cover no more; INFINITE_WEIGHT without a selection */
    Weight lower;     /* no selection that reaches the target covers less */
    WholeValue most;  /* no selection within max_weight is worth more */
} Record;

/* How progress messages speak of a goal. */
typedef struct Wording {
    const char *target; /* "100 squares" */
    const char *fit;    /* follows a value: "squares fit" */
    double unit;        /* of the instance's values, in the user's */
} Wording;

typedef struct Scoreboard {
    Arena *arena;
    Host *host;
    const Valuation *valuation;
    Scale scale;
    WholeValue first, last; /* the goals' targets */
    Record *records;
    const Wording *wording; /* NULL for no progress messages */
} Scoreboard;

/*
 * For the goal, and for the least weight of each smaller target from `first` on. There can be such
 * targets only where each site is worth 1, and no zone has limits.
 */
Scoreboard *scoreboard_create(Arena *arena, const Problem *problem, Scale scale, Goal goal,
                              WholeValue first);

/* A board for what a goal still asks of a smaller problem, beside sites of this value and weight.
 */
Scoreboard *scoreboard_beside(Arena *arena, const Scoreboard *board, Goal goal, const Problem *rest,
                              WholeValue value, Wide weight);
/* Offers such a board's selection together with those sites, which are numbered as in the instance.
 */
void scoreboard_offer_beside(Scoreboard *board, const Scoreboard *rest, const IntVector *taken,
                             WholeValue value, Wide weight);

static inline Record *scoreboard_record(const Scoreboard *board, WholeValue target)
{
    return &board->records[target - board->first];
}

static inline bool seeks_least_weight(const Record *record)
{
    return record->goal.objective == LEAST_WEIGHT;
}

Threshold scoreboard_threshold(const Scoreboard *board, const Record *record);
bool scoreboard_settled(const Scoreboard *board, const Record *record);
/* The most that a wanted selection's weight, less its credit, can be above this floor. */
Weight scoreboard_gap(const Scoreboard *board, const Record *record, Wide floor, Price price);

/* How far the answer is from its bound, as a part of the larger. */
double record_gap(const Record *record);

/* Whether a selection of this value and weight would be an improvement. */
bool scoreboard_improves(const Scoreboard *board, WholeValue value, Wide weight);
/* Records the problem's listed sites, which must keep every limit but the caps, if they are an
 * improvement. */
void scoreboard_offer(Scoreboard *board, const Problem *problem, const int *sites, int count,
                      WholeValue value, Wide weight);
/* The same for sites numbered as in the instance. */
void scoreboard_offer_origins(Scoreboard *board, const int *origins, int count, WholeValue value,
                              Wide weight);
/* Offers another board's selections at what they weigh in this problem. */
void scoreboard_adopt(Scoreboard *board, const Problem *problem, const Scoreboard *other);
/* Makes these sites of the instance a goal's answer, whether or not they meet it. */
void record_impose(Record *record, const int *origins, int count);

/* Records that no selection that reaches the record's target covers less. */
void scoreboard_prove_weight(Scoreboard *board, Record *record, Wide bound);
/* Records that no selection within the goal's weight is worth more. */
void scoreboard_prove_value(Scoreboard *board, WholeValue most);

/* The next two need hold only for the selections that are wanted. */

/* Records that none weighs less than the floor plus its credit, for each target from `least` on. */
void scoreboard_prove_line(Scoreboard *board, Record *record, WholeValue least, Wide floor,
                           Price price);
/* Records that there is none. */
void scoreboard_prove_settled(Scoreboard *board, Record *record);

/* In the user's units, with the fixed sites' weight. */
double scale_weight(const Scale *scale, Weight weight);
/* In the instance's units, with the fixed sites' value. */
WholeValue scale_value(const Scale *scale, WholeValue value);

#endif
