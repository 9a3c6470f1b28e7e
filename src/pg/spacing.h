/* min_distance, with the centroids and distances that PostGIS gives. */
#ifndef MINPU_SPACING_H
#define MINPU_SPACING_H

#include "cover/layout.h"
#include "pg/squares.h"

const Spacing *spacing_create(Squares *squares, const Layout *layout, double min_distance);

#endif
