/*
 * Gathers what a report shows beside the plan, and has the page written. The trade-off and the
 * regrets share a second work limit, or what is left of the time.
 */
#ifndef MINPU_REPORT_PAGE_H
#define MINPU_REPORT_PAGE_H

#include "pg/write/plan_rows.h"

/* The page, as text. The arguments are shown as they were given. */
Datum report_page_of(const PlanRows *rows);

#endif
