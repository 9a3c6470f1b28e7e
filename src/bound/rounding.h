/*
 * Sites are whole, so a limit on value is met by whole sites: 1.2 usual sites' worth takes two.
 * This finds the rules of that kind that the fractional selection breaks, for the demand and each
 * zone's limits, by mixed-integer rounding (Marchand and Wolsey, 2001). It costs a dozen passes
 * over the sites.
 */
#ifndef MINPU_ROUNDING_H
#define MINPU_ROUNDING_H

#include "bound/shares.h"

void rounding_separate(Arena *arena, RuleTable *table, const Shares *shares,
                       const Lists *zone_sites, WholeValue demand);

#endif
