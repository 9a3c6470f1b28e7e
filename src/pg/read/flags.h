/*
 * Reads a column that marks some sites. Only true and false, or 1 and 0, are understood: no one can
 * tell which of other words or codes is meant, so the error waits for the last row, and lists them.
 */
#ifndef MINPU_FLAGS_H
#define MINPU_FLAGS_H

#include "pg/read/numbers.h"

enum {
    MAX_FLAG_WORDS = 8,
};

/* The first three are given, and the rest is zero at first. */
typedef struct Flags {
    const Source *source;
    const Column *column; /* may be absent */
    const char *meaning;  /* completes "a site that" */
    const char *fault;    /* the message for the first row that is not understood */
    int code;
    const char *words[MAX_FLAG_WORDS + 1]; /* the distinct values so far, as SQL */
    int n_words;
    bool has_seen[2];
} Flags;

void flags_demand(const Source *source, const Column *column, bool may_be_text);
bool flags_read(Flags *flags, const Datum *values, const bool *nulls);
/* Call after the last row. */
void flags_finish(const Flags *flags);

#endif
