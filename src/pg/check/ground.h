/*
 * Checks of chosen sites that stand nearer to each other than was likely meant. They look at a
 * bounded number of the neighbouring pairs.
 */
#ifndef MINPU_GROUND_H
#define MINPU_GROUND_H

#include "pg/check/subject.h"

void check_shared_ground(const Subject *subject);
void check_scattered_parts(const Subject *subject);

#endif
