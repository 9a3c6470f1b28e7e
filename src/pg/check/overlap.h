/*
 * Warnings of an answer that is optimal only because the two layers miss each other. They cost a
 * pass over the atoms, and a second look at the people if only some were read.
 */
#ifndef MINPU_OVERLAP_H
#define MINPU_OVERLAP_H

#include "pg/read/input.h"
#include "model/answer.h"

/* Warns if no site reaches anyone, and returns whether some do. A plan fails if its layers do not
 * meet. */
bool overlap_check(Input *input);
/* Notes chosen sites that lie beyond all the people. */
void overlap_note_outsiders(Input *input, const Answer *answer);
/* Notes if more sites cover nobody than the answer needs, so that ties alone chose it. */
void overlap_note_ties(const Input *input, const Answer *answer);

#endif
