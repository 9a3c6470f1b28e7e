/*
 * Raises the sum of the zones' floors. The shares of a border move to the zones whose
 * best selections cover it, and the goal's price towards where those selections just meet the goal.
 * It needs no join, so it works while the gap is too wide for one. A step costs a search of each
 * zone that it changes.
 */
#ifndef MINPU_TUNING_H
#define MINPU_TUNING_H

#include "rounds/division.h"

/* Stops after about this much work at the latest, and leaves the best shares and prices. No site
 * may be decided. */
void tuning_raise_floors(Division *division, int width, int64_t work);

#endif
