/*
 * A plan as one HTML page that needs no network, script or other file. Users' text is written as
 * ASCII with character references, so it stays text in any encoding. Every list and drawing has a
 * cap, which keeps the page under 2 MB.
 */
#ifndef MINPU_REPORT_H
#define MINPU_REPORT_H

#include "report/facts.h"

Text report_page(Arena *arena, const Report *report);

#endif
