/*
 * Warnings of an answer that is optimal only because the two layers miss each other. They never
 * become errors, and cost at most one pass over the atoms.
 */
#ifndef MINPU_OVERLAP_H
#define MINPU_OVERLAP_H

#include "pg/read/input.h"
#include "model/answer.h"

/* Warns if no site covers anyone. Returns whether some do. */
bool overlap_check(const Input *input);
/* Notes chosen sites that lie beyond all the points. */
void overlap_note_outsiders(const Input *input, const Answer *answer);
/* Notes if more sites cover nobody than the answer needs, so that ties alone chose it. */
void overlap_note_ties(const Input *input, const Answer *answer);

#endif
