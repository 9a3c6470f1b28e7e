/*
 * Gives the people's query a condition that keeps the vicinity of the sites, so that an index can
 * skip the rest of a large table. Its SQL names every schema and casts every argument, so nothing
 * that another role made can be called in PostGIS's place. It costs the planning of a query or two.
 */
#ifndef MINPU_NARROWING_H
#define MINPU_NARROWING_H

#include "pg/measure/vicinity.h"

/* False where that is not safe. If true, rows beyond the vicinity may still come, and must raise no
 * error. */
bool narrow_to_vicinity(const Sites *sites, const Layout *layout, const Layer *people,
                        Vicinity *vicinity);

#endif
