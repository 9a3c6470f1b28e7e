/*
 * Where atoms nest, as the rivers above dams do, the sites form a forest. Swept from each root
 * outwards, a state is just the outermost site taken, so one DAG holds the least weight for every
 * value. It is as right for other problems, but soon too wide.
 */
#ifndef MINPU_NESTS_H
#define MINPU_NESTS_H

#include "blocks/curve.h"

/* The curve holds every best selection that weighs no more than *most_weight, which the width may
 * lower. */
const Curve *nests_frontier(Arena *arena, const Problem *problem, int width, Weight *most_weight);

#endif
