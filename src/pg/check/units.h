/*
 * Warnings of units and coordinates that are probably not what the user meant. They never become
 * errors, and cost one pass over the sites.
 */
#ifndef MINPU_UNITS_H
#define MINPU_UNITS_H

#include "cover/layout.h"
#include "pg/read/sites.h"

/* For the layers of a call that measures in their own units. */
void units_check_layers(const Layer *points, Sites *sites, const Layout *layout,
                        double min_distance);
/* For those of a call that measures in metres where it can. `length` is its longest distance. */
void units_check_plan(const Layer *people, const Sites *sites, double length);
/* The same for the area and the side of a lattice. */
void units_check_lattice(Call *call, const Shape *area, double side);

/* What to add to a hint about min_distance on this layer; empty unless it is in degrees. */
const char *units_degrees_hint(const Layer *layer);

#endif
