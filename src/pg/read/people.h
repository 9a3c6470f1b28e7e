/*
 * Streams the people past the sites, and keeps only the atoms. A row is checked before it counts,
 * and costs no memory once it has passed.
 */
#ifndef MINPU_PEOPLE_H
#define MINPU_PEOPLE_H

#include "cover/density.h"
#include "pg/read/sites.h"
#include "pg/profile/profile.h"

typedef struct People {
    Source *source;
    Column covered_by, n_points; /* or else: */
    Layer layer;
    Column weight;
    bool is_raster;
    const Density *density; /* if the request wants a map, and the rows have places */
    Profile profile;
    Tally *tally; /* to be filled as they are read; or NULL */
} People;

/* Finds the columns. */
People people_open(Source *source, const Request *request);

/* `shapes` are the sites' geometries in id order. The sites' costs become atoms too. */
Atoms people_read(People *people, Sites *sites, const Layout *layout, const Bytes *shapes);

/* Reads them for the tally alone. */
void people_tally(People *people, Sites *sites, const Layout *layout, const Bytes *shapes);
/*
 * If only the rows near the sites were read, goes through the others for their extent and number,
 * until `enough` says so, which may be NULL.
 */
void people_look_again(People *people, bool (*enough)(void *context), void *context);

#endif
