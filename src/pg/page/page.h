/*
 * Gathers the facts of a study and its plan, and has the report written.
 */
#ifndef MINPU_PAGE_H
#define MINPU_PAGE_H

#include "pg/write/plan_rows.h"

typedef struct Draft Draft;

/* Reads and checks what only the page needs, before any search is spent. */
Draft *page_open(Study *study);
/* The page, as text. */
Datum page_write(Draft *draft, Solution *solution);

#endif
