/*
 * Checks of the numbers: weights, values and costs that are not what they seem. They read the
 * profile alone.
 */
#ifndef MINPU_FIGURES_H
#define MINPU_FIGURES_H

#include "pg/check/subject.h"

void check_thousands(const Subject *subject);
void check_no_data_marks(const Subject *subject);
void check_crowding(const Subject *subject);
void check_total_row(const Subject *subject);
/* Whether a row weighs as much as all these others, as a total does. */
bool looks_like_total(double row, double others);

#endif
