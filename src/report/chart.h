/* The trade-off as an SVG chart: the answer and its bound at each step, with the plan marked. It
 * costs a few lines for each step. */
#ifndef MINPU_CHART_H
#define MINPU_CHART_H

#include "report/text.h"

typedef struct ChartStep {
    double goal, reached, bound;
} ChartStep;

typedef struct TradeoffChart {
    int count;
    const ChartStep *steps; /* the last is the plan */
    const char *goal_name, *reached_name;
} TradeoffChart;

void chart_draw(Text *text, const TradeoffChart *chart);

/* The greatest of 1, 2 or 5 times a power of ten that is no more than this. */
double round_length(double length);

#endif
