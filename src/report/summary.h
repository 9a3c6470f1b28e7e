/*
 * The top of the report, in sentences: the result, its rival, and the data as it was read.
 */
#ifndef MINPU_SUMMARY_H
#define MINPU_SUMMARY_H

#include "report/facts.h"

void summary_result(Text *text, const Report *report);
void summary_remarks(Text *text, const Report *report);
void summary_reading(Text *text, const Report *report);

#endif
