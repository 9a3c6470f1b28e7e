/*
 * Puts what a study has read or found in the terms of a report.
 */
#ifndef MINPU_TERMS_H
#define MINPU_TERMS_H

#include "pg/study/study.h"
#include "report/facts.h"

/* NULL stays NULL. */
const char *as_utf8(const char *given);
Totals totals_of(const Study *study, const Answer *answer);
/* Its label, or else its id. */
const char *name_of_site(const Study *study, int site);
Reading reading_of(const Study *study);
/* The keys that were given, as JSON. */
Lines lines_of_study(const Study *study);

#endif
