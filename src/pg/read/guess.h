/*
 * The columns that minpu takes without being told, and what it says where it may have guessed
 * wrong. It looks at names and keys alone, never at rows.
 */
#ifndef MINPU_GUESS_H
#define MINPU_GUESS_H

#include "pg/read/numbers.h"

/* A table's one-column primary key, or else the first of the usual names. */
Column guess_id(Source *source);
/*
 * Warns if another column could be the id as well. A primary key settles that, unless the ids must
 * match `covered_by`, which may have been made where the key was not known.
 */
void guess_warn_of_other_id(const Source *source, const Column *id, bool must_match);
/* The same for a call that has an argument `id`: it is an error unless a primary key decides. */
void guess_demand_one_id(const Source *source, const Column *id, bool must_match);

/* For an input without a weight: names the columns that look meant for one. */
void guess_note_weights(const Source *source, bool has_argument);

/* The name of a column of sites that could be their value, or NULL. */
const char *guess_value(const Source *source, const Column *id);

#endif
