/*
 * A study's alternatives. A site is near a plan if one of the plan's sites reaches its centroid, as
 * it would a person there. A plan costs a search around each centroid.
 */
#ifndef MINPU_VARIETY_H
#define MINPU_VARIETY_H

#include "method/alternatives.h"
#include "pg/study/study.h"

/* Checks the keys, and needs no rows. */
Variety variety_of(Study *study);

#endif
