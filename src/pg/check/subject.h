/*
 * What a check looks at. Gathering it costs nothing.
 */
#ifndef MINPU_SUBJECT_H
#define MINPU_SUBJECT_H

#include "model/answer.h"
#include "pg/read/input.h"

typedef struct Subject {
    Call *call;
    Input *input;
    Sites *sites;
    const Request *request;
    const People *people;
    const Profile *profile;
    const Answer *answer; /* NULL before there is one */
} Subject;

/* A site of the layout by its id. */
static inline const char *subject_key(const Subject *subject, int site)
{
    return sites_key(subject->sites, subject->input->instance.rank[site]);
}

#endif
