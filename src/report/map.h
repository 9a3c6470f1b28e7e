/*
 * The maps: a large one of the plan, with where people live, the areas' letters and the outlines'
 * names; and a small one for each alternative. Together they stay under 1 MB.
 */
#ifndef MINPU_MAP_H
#define MINPU_MAP_H

#include "report/facts.h"

/* With its heading and legend. */
void map_draw(Text *text, const Report *report);
void map_sketch(Text *text, const Report *report, const AlternativeLine *line);

#endif
