/*
 * Whom a plan affects, by ring and by group. Each group costs a reading of the people, and so does
 * the whole, unless the plan is the proposal.
 */
#ifndef MINPU_BURDEN_H
#define MINPU_BURDEN_H

#include "pg/study/study.h"

typedef struct Burden {
    const char *who;  /* NULL for all */
    double *affected; /* within each ring */
    double reachable;
} Burden;

/* Fails on groups that cannot be read, before any search is spent. */
void burden_check_groups(const Study *study);
/* One for all, and then one for each group. */
const Burden *burden_of(const Study *study, const Answer *answer);

#endif
