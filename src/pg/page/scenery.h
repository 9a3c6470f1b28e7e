/*
 * What a report's maps show under the plan: the sites' reach, the people, and the study's outlines.
 * An outline is kept only as finely as it can be drawn, and only if it shows.
 */
#ifndef MINPU_SCENERY_H
#define MINPU_SCENERY_H

#include "pg/study/study.h"
#include "report/canvas.h"

/* NULL if the sites have no places. */
const Ground *scenery_read(const Study *study);

#endif
