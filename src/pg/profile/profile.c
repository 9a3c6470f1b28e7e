#include "pg/profile/profile.h"

#include "base/sort.h"

/* In people on a square kilometre: above any city block, and above any tower's own ground. */
static const double CROWDED = 3e5;
static const double CROWDED_TOWER = 3e6;
static const double BLOCK_KM2 = 0.0025;
static const double METRES_PER_DEGREE = 111e3;
static const double LARGE_HOUSEHOLD = 25; /* smaller ones share a point and a weight by chance */

void profile_add_point(Profile *profile, const Call *call, const Box *box, double weight)
{
    profile->n_points++;
    neighbours_add(&profile->neighbours, (Vertex){box->min_x, box->min_y});
    if (box->min_x == 0 && box->min_y == 0) {
        profile->n_at_origin++;
        profile->weight_at_origin += weight;
    }
    if (weight >= LARGE_HOUSEHOLD)
        repeats_add(&profile->repeats, call, box, 0, weight);
}

static void add_cell(Profile *profile, const Box *box, double area, double weight)
{
    double km2 = area * profile->metres * profile->metres / 1e6;

    if (profile->metres < 0)
        km2 *= METRES_PER_DEGREE * METRES_PER_DEGREE;
    /* Most cells are spared the cosine: hardly anyone lives where it is below a quarter. */
    if (!(km2 > 0 && weight > CROWDED * km2 / 4))
        return;
    if (profile->metres < 0)
        km2 *= fmax(cos((box->min_y + box->max_y) / 2 * DEGREE), 0.25);
    if (weight > (km2 < BLOCK_KM2 ? CROWDED_TOWER : CROWDED) * km2) {
        profile->crowded_weight += weight;
        profile->crowded_area += km2;
        profile->densest = fmax(profile->densest, weight / km2);
    }
}

void profile_add_polygon(Profile *profile, const Call *call, const Ring *rings, int count,
                         const Box *box, double weight)
{
    const Box *first = &profile->first_box;
    double area = (box->max_x - box->min_x) * (box->max_y - box->min_y);
    Vertex corner = ring_vertex(rings, 0);

    if (profile->n_polygons++ == 0)
        profile->first_box = *box;
    profile->box_area += area;
    /* A cell is still one when a change of projection has turned it a little. */
    profile->is_irregular |=
        count > 1 || rings->count != 5 ||
        fabs(area / ((first->max_x - first->min_x) * (first->max_y - first->min_y)) - 1) > 0.3;
    if (!profile->is_irregular)
        add_cell(profile, box, area, weight);
    if (weight > 0)
        repeats_add(
            &profile->repeats, call, box,
            hash_step(hash_step(rings->count,
                                key_of_double(corner.x + ring_vertex(rings, rings->count / 3).y)),
                      key_of_double(corner.y + ring_vertex(rings, 2 * rings->count / 3).x)),
            weight);
}
