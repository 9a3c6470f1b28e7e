/*
 * The verifier's verdict on a plan, in the user's terms: a sentence for each condition that fails,
 * which starts with its key.
 */
#ifndef MINPU_BROKEN_H
#define MINPU_BROKEN_H

#include "pg/study/study.h"

typedef VECTOR(const char *) Sentences;

Sentences broken_conditions(const Study *study, const Answer *answer);

#endif
