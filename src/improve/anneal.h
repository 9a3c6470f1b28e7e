/*
 * Simulated annealing under spacing. Each site earns a price, which is adjusted to hold the total
 * near the goal; moves add a site, drop one, or shift one to a place that it alone blocks. The
 * selection always keeps the spacing, and is offered whenever it improves on the board. It proves
 * nothing, and does the work that it is given.
 */
#ifndef MINPU_ANNEAL_H
#define MINPU_ANNEAL_H

#include "model/scoreboard.h"

typedef struct Annealer Annealer;

/* Starts from the record's selection. */
Annealer *annealer_create(Arena *arena, const Problem *problem, Scoreboard *board,
                          const Record *record, uint64_t seed);

/* `heat` is the temperature over the price of a usual site. */
void annealer_run(Annealer *annealer, double heat, int64_t work);

/* Drops these sites and keeps them out (change = 1), or ends that (-1). Call between runs. */
void annealer_bar(Annealer *annealer, const IntVector *sites, int change);
/* Adds sites wherever there is room, these before others. That may break any limit but spacing. */
void annealer_pack(Annealer *annealer, const IntVector *first);
/* The list lasts until the next call or run. */
IntVector annealer_chosen(Annealer *annealer);
/* Wherever this selection differs from its own, takes the side that is better at its prices. */
void annealer_cross(Annealer *annealer, const IntVector *other);
/* Keeps only these of the chosen sites, and goes on at no less than these prices. */
void annealer_restart(Annealer *annealer, const IntVector *sites, const Prices *prices);

#endif
