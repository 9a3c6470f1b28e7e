/*
 * The best place to build is where the data ends, so these check for chosen sites there. They cost
 * a few transforms for each, and a second look at the people if only some were read.
 */
#ifndef MINPU_EDGE_H
#define MINPU_EDGE_H

#include "pg/check/subject.h"

/* Sites that lie beyond all the people. */
void check_outsiders(const Subject *subject);
/* Sites that owe much of their reach to land that the people's layer does not cover. */
void check_edge_of_data(const Subject *subject);

#endif
