/*
 * What a report searches for beside the plan: the greedy rival, the trade-off, the alternatives,
 * and the cost of doing without each area. They share a second work limit, or what is left of the
 * time. A part that does not fit in memory is left out.
 */
#ifndef MINPU_EXTRAS_H
#define MINPU_EXTRAS_H

#include "method/alternatives.h"
#include "method/areas.h"
#include "pg/study/study.h"
#include "report/facts.h"

typedef struct Extras {
    const Study *study;
    const Answer *plan;
    int64_t plan_work;
    Variety variety;
    Areas *areas; /* the listed ones are weighed */
    Report *report;
} Extras;

void extras_search(const Extras *extras);

#endif
