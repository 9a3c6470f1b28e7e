/*
 * The sites that a study requires, refuses or proposes, by id or by a column. Finding ids costs a
 * pass over the sites.
 */
#ifndef MINPU_MARKS_H
#define MINPU_MARKS_H

#include "pg/read/sites.h"
#include "cover/layout.h"

/* Marks the rows whose ids are listed, and checks all marks against each other. */
void marks_complete(Sites *sites);
/* Sets aside the sites that are not in the proposal, so that no one is read for them. */
void marks_keep_proposal(Sites *sites);
/* By their numbers in the layout, in id order. A proposal has the fixed and required sites too, and
 * the required ones are not fixed. */
IntVector marks_list(const Sites *sites, const Layout *layout, Marking marking);

static inline bool marks_are_given(const Request *request, Marking marking)
{
    return request->marked[marking].column || request->marked[marking].ids;
}

#endif
