/*
 * Every check for a mistaken input, in one table. A check is a few lines on what the reader
 * gathered. It never changes the rows or fails the call: it warns, with the cause, an example and a
 * hint. A clean call must stay silent, as users learn to ignore warnings that are often wrong.
 */
#ifndef MINPU_CHECKS_H
#define MINPU_CHECKS_H

#include "model/answer.h"
#include "pg/read/input.h"

void checks_of_input(Input *input);
void checks_of_answer(Input *input, const Answer *answer, bool has_target);

#endif
