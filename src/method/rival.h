/*
 * What published siting studies do, for comparison: take the site that adds the least weight for
 * its value, and count again. It costs about as much as the first step of any search.
 */
#ifndef MINPU_RIVAL_H
#define MINPU_RIVAL_H

#include "method/solve.h"

/* False if that does not meet the goal and every condition. */
bool rival_answer(Arena *arena, const Question *question, const Options *options, Answer *answer);

#endif
