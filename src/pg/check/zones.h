/*
 * Checks of the zones' names. They cost a sort of the zones.
 */
#ifndef MINPU_ZONES_H
#define MINPU_ZONES_H

#include "pg/check/subject.h"

void check_blank_zone(const Subject *subject);
void check_zone_spellings(const Subject *subject);

#endif
