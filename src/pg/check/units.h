/*
 * Warnings of units and coordinates that are probably not what the user meant. They never become
 * errors, and cost one pass over the sites.
 */
#ifndef MINPU_UNITS_H
#define MINPU_UNITS_H

#include "pg/check/subject.h"

/* For the layers of a call that measures in their own units. */
void check_flat_units(const Subject *subject);
/* For those of a call that measures in metres where it can. */
void check_plan_units(const Subject *subject);
void check_kilometres(const Subject *subject);
void check_zone_prefix(const Subject *subject);
void check_origin(const Subject *subject);
/* A hint if the layer's eastings have a prefix that they should not, or lack one; or NULL. */
const char *units_prefix_cure(const Layer *layer);
/* For the area and the side of a lattice. */
void units_check_lattice(Call *call, const Shape *area, double side);

/* What to add to a hint about min_distance on this layer; empty unless it is in degrees. */
const char *units_degrees_hint(const Layer *layer);

#endif
