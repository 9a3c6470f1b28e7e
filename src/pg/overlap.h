/* Warnings of an answer that is optimal only because the two layers miss each other. */
#ifndef MINPU_OVERLAP_H
#define MINPU_OVERLAP_H

#include "pg/input.h"
#include "solver/answer.h"

/* Warns if no square covers anyone. Returns whether some do. */
bool overlap_check(const Input *input);
/* Notes chosen squares that lie beyond all the points. */
void overlap_note_outsiders(const Input *input, const Answer *answer);
/* Notes if more squares cover nobody than the answer needs, so that ties alone chose it. */
void overlap_note_ties(const Input *input, const Answer *answer);

#endif
