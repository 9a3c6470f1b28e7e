/* The ways to answer a question. Each starts from greedy's answers. */
#ifndef MINPU_METHOD_H
#define MINPU_METHOD_H

#include "solver/search.h"

typedef struct Method {
    const char *name;
    /* An approximation scheme: it needs an epsilon, takes no spacing, and must run to its end. */
    bool is_scheme;
    bool is_bicriteria;
    /* Fails if the method cannot take the instance. May be NULL. */
    void (*check)(Host *host, const Instance *instance);
    void (*cheapest)(const Problem *problem, Ledger *ledger, Effort effort);
    void (*densest)(const Problem *problem, Fullest *fullest, Effort effort);
} Method;

extern const Method METHOD_AUTO;
extern const Method METHOD_SHIFTED;

/* The side of a scheme's blocks in cells, which is also its number of shifts: at least `least`. */
int method_span(double least);

#endif
