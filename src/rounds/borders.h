/*
 * Solves a problem with zones, by branch and bound on their borders. The zones are solved exactly
 * and apart, each with a share of the atoms on its borders, which gives a bound and a selection. If
 * that covers an atom in one zone only, it truly weighs more. The shares then move towards the
 * zones that cover them, and if that does not close the gap, the site most to blame is decided both
 * ways. A step costs a search of the zones that it changes; the steps are exponential at worst.
 */
#ifndef MINPU_BORDERS_H
#define MINPU_BORDERS_H

#include "rounds/division.h"

/* Returns when the goal is settled, when a DAG outgrows the width, or after about this much work.
 */
void borders_search(Division *division, int width, int64_t work);

#endif
