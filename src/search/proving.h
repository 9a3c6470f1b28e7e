/*
 * Runs the exact rounds of the block DAG at the pouring's prices, and the shifted rounds between
 * them, ever wider. They begin anew when the prices have become much better. What a turn leaves
 * unfinished, the next takes up, so a turn wastes its last step at most.
 */
#ifndef MINPU_PROVING_H
#define MINPU_PROVING_H

#include "rounds/division.h"
#include "search/effort.h"
#include "search/pricing.h"

typedef struct Prover {
    Pricer *pricer;
    Effort effort;
    Arena *arena;
    Division division;  /* it has no regions until it is opened */
    Wide opening_floor; /* the pricer's best then, with: */
    Price opening_price;
    int width, fitted_width, n_turns;
    bool is_last_resort; /* the zones are split plainly, however much that loses */
    bool has_tried;      /* a width since it was opened */
    bool is_exploring;   /* the exact round of this width is done */
    bool *promising;     /* each of the instance's sites, that some round has chosen */
    int n_marked;        /* times that zones added to those */
} Prover;

Prover prover_open(Arena *arena, Pricer *pricer, Effort effort);
void prover_close(Prover *prover);
/* Finishes a width, or stops at this much work. It has ended once the width is no more than has
 * fitted. */
Outcome prover_run(Prover *prover, int64_t work);
/* Whether its zones lose too much at their borders for a proof, and have given their first floors.
 */
bool prover_is_spent(const Prover *prover);
/* Goes on to the next smaller target of a curve, if the same prices suit it and no site that it may
 * need is above `heaviest`. */
bool prover_step_down(Prover *prover, Weight heaviest);

#endif
