/*
 * The ways to answer a question. Each is given a scoreboard that holds greedy's answers, and must
 * leave true bounds on it. Their costs differ, and each method's own file states it.
 */
#ifndef MINPU_METHOD_H
#define MINPU_METHOD_H

#include "search/search.h"

typedef struct Method {
    const char *name;
    /* An approximation scheme: it needs an epsilon, takes no spacing, and must run to its end. */
    bool is_scheme;
    bool is_bicriteria;
    double
        weight_factor; /* over the least weight, or the limit, that a bicriteria method promises */
    /* Fails if the method cannot take the instance. May be NULL. */
    void (*check)(Host *host, const Instance *instance);
    void (*cheapest)(const Problem *problem, Scoreboard *board, Effort effort);
    void (*densest)(const Problem *problem, Scoreboard *board, Effort effort);
} Method;

extern const Method METHOD_AUTO;
extern const Method METHOD_SHIFTED;

/* The side of a scheme's blocks in cells, which is also its number of shifts: at least `least`. */
int method_span(double least);

#endif
