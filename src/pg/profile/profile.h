/*
 * What the layer of people is like, gathered while it streams past. The reader only fills it in;
 * the checks and the report draw the conclusions. Its size is fixed, but for a number for each
 * site.
 */
#ifndef MINPU_PROFILE_H
#define MINPU_PROFILE_H

#include "cover/pieces.h"
#include "pg/profile/amounts.h"
#include "pg/profile/neighbours.h"
#include "pg/profile/repeats.h"

/* All zero at first. Of a raster, each cell that holds people counts as a polygon. */
typedef struct Profile {
    int64 n_points, n_polygons;
    Amounts weights;
    Neighbours neighbours;
    Repeats repeats;
    double weight_at_origin;
    int64 n_at_origin;
    Amounts skipped; /* the rows without a place */
    /* The polygons' boxes: their area, the first, and whether any is no rectangle of that size. */
    double box_area;
    Box first_box;
    bool is_irregular;
    Land land;
    /* The cells in which more people live than can. */
    double metres; /* in a unit of the layer, or 0 if unknown; negative for degrees */
    double crowded_weight, crowded_area, densest;
    /* Of a raster. */
    int n_bands;
    bool has_no_data;
} Profile;

void profile_add_point(Profile *profile, const Call *call, const Box *box, double weight);
void profile_add_polygon(Profile *profile, const Call *call, const Ring *rings, int count,
                         const Box *box, double weight);

#endif
