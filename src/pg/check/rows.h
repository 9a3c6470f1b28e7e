/*
 * Checks of what the rows are: skipped, repeated, the centres of cells, or read by the wrong
 * column. They read the profile and the catalog.
 */
#ifndef MINPU_ROWS_H
#define MINPU_ROWS_H

#include "pg/check/subject.h"

void check_skipped_rows(const Subject *subject);
void check_unused_weight(const Subject *subject);
void check_unused_terms(const Subject *subject);
void check_unused_raster(const Subject *subject);
void check_unused_bands(const Subject *subject);
void check_overview(const Subject *subject);
void check_repeated_rows(const Subject *subject);
void check_coarse_grid(const Subject *subject);

#endif
