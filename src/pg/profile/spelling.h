/*
 * Compares names as a person would. Each comparison costs a pass over the names, or their product.
 */
#ifndef MINPU_SPELLING_H
#define MINPU_SPELLING_H

#include "postgres.h"

/* The name without case, accents, spaces, markup or invisible characters; a number in its plain
 * form. */
char *spelling_fold(const char *name);
/* The one of these names that was most likely meant, or -1 if none is close. */
int spelling_nearest(const char *name, const char *const *names, int count);
/* Some of the names in double quotes, for a message. */
const char *spelling_list(const char *const *names, int count);

#endif
