/*
 * Warnings of an answer that is optimal only because the two layers miss each other. They cost a
 * pass over the atoms, and a second look at the people if only some were read.
 */
#ifndef MINPU_OVERLAP_H
#define MINPU_OVERLAP_H

#include "pg/check/subject.h"

bool overlap_reaches_anyone(const Input *input);
/* Whether each site covers any weight. */
bool *overlap_find_covering(Arena *arena, const Input *input);
/* Warns if no site reaches anyone. A plan fails if its layers do not meet. */
void overlap_check(Input *input);
/* More sites cover nobody than the answer needs, so that ties alone chose it. */
void check_ties(const Subject *subject);

#endif
