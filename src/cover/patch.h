/*
 * Polygons of people, laid in a plane that keeps areas, and their halves. Shells run anticlockwise
 * and holes clockwise, so the areas of a patch's rings simply add up, after any cut too. Patches
 * are stacked in shared arrays; laying or cutting one takes a pass over its vertices.
 */
#ifndef MINPU_PATCH_H
#define MINPU_PATCH_H

#include "cover/sphere.h"

/* How the people's coordinates are to be understood. */
typedef struct Chart {
    Projection projection;
    bool from_degrees, from_geodesics; /* before the projection */
    double longest_edge;               /* that stays straight enough, in their units */
    bool to_sphere;
} Chart;

typedef struct PatchStack {
    Arena *arena;
    Chart chart;
    Cap cap;       /* the plane's centre on the sphere */
    Vertex origin; /* or on the map */
    VECTOR(Vertex) vertices;
    IntVector ends; /* of each ring; they are not closed */
    int n_lost;     /* vertices that the projection has no place for; the patch is then empty */
} PatchStack;

typedef struct Patch {
    int first_ring, n_rings;
    Box box;
    double area;
    Vertex centroid;
} Patch;

/* Empties the stack, and lays the shells and holes among these rings in a plane of their own. */
Patch patch_lay(PatchStack *stack, const Ring *rings, int count);
/* Stacks the lower or upper half of a patch, cut across its longer side. */
Patch patch_half(PatchStack *stack, const Patch *patch, bool upper);
/* Takes the top patch off the stack. */
void patch_drop(PatchStack *stack, const Patch *patch);

/* Where a point of the plane is on the map, or on the unit sphere. */
static inline Position patch_position(const PatchStack *stack, Vertex at)
{
    if (stack->chart.to_sphere)
        return cap_from_equal_area(&stack->cap, at);
    return (Position){stack->origin.x + at.x, stack->origin.y + at.y, 0};
}

#endif
