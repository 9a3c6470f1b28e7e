/*
 * min_distance, between centroids, by the distances that PostGIS gives. A pair that falls short
 * only by rounding, as a lattice's neighbours do, is far enough. Only pairs within a hair of
 * the distance cost a call to PostGIS.
 */
#ifndef MINPU_SPACING_H
#define MINPU_SPACING_H

#include "cover/layout.h"
#include "pg/read/sites.h"

const Spacing *spacing_create(Sites *sites, const Layout *layout);
/* Of each of the layout's sites, in their own space. */
Vertex *spacing_centroids(Sites *sites, const Layout *layout);

#endif
