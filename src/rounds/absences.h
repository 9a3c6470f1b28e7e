/*
 * Settles, for many sites at once, the goal with that one site left out. One exact round holds the
 * selections for all of them, so each site costs only a join, with its own block's curve replaced.
 * Rounds grow until every site is settled or the blocks are too wide. Not for zones or spacing.
 */
#ifndef MINPU_ABSENCES_H
#define MINPU_ABSENCES_H

#include "model/scoreboard.h"

typedef struct Absences {
    const Problem *problem;
    const Scoreboard *board; /* gives the scale */
    Prices prices;
    Wide floor; /* of the flow at those prices */
    /* For each site of the instance: whether it is asked about, and if so what is known without it.
     */
    bool *is_open;
    Record **records;
    /* Called whenever a record may have changed. Its sites are valid only if `is_new`, and only for
     * the call. Returns whether the site stays open. */
    bool (*learn)(void *context, int site, bool is_new);
    void *context;
} Absences;

/* `spent` is the budget of excess that the goal needs with every site. */
void absences_settle(const Absences *absences, Weight spent);

#endif
