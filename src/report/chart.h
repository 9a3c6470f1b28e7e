/*
 * The trade-off as an SVG chart: the answer and its bound at each step, with the plan marked. It
 * costs a few lines for each step.
 */
#ifndef MINPU_CHART_H
#define MINPU_CHART_H

#include "report/facts.h"

/* With its heading and legend. */
void chart_draw(Text *text, const Report *report);

/* The greatest of 1, 2 or 5 times a power of ten that is no more than this. */
double round_length(double length);

#endif
