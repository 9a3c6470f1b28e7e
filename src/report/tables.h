/*
 * The tables of the report, each with its heading. A table without rows is left out.
 */
#ifndef MINPU_TABLES_H
#define MINPU_TABLES_H

#include "report/facts.h"

void table_of_areas(Text *text, const Report *report);
void table_of_burdens(Text *text, const Report *report);
void table_of_zones(Text *text, const Report *report);
void table_of_sites(Text *text, const Report *report);

#endif
