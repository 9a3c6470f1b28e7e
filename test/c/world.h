/*
 * Random maps on a coarse grid, so that points lie on edges and corners, squares coincide or cover
 * nobody, weights are zero and distances tie; and brute force over them, straight from the points.
 */
#ifndef MINPU_WORLD_H
#define MINPU_WORLD_H

#include "solver/solve.h"
#include "test_host.h"

enum {
    MAX_SQUARES = 160,
    MAX_POINTS = 600,
    MAX_BRUTE_SQUARES = 16,
};

typedef enum Feature {
    WEIGHTED = 1,
    FRACTIONAL = 2,
    UNEQUAL = 4,
    SPACED = 8,
    FIXED = 16,
    EPSILON = 32,
    ALL_FEATURES = 63,
} Feature;

typedef struct World {
    int n_squares, n_points, n_fixed;
    Box boxes[MAX_SQUARES];
    Position centres[MAX_SQUARES];
    bool fixed[MAX_SQUARES];
    Position points[MAX_POINTS];
    double weights[MAX_POINTS];
    double min_distance;
    Options options;
    /* After world_brute_force: the least weight for each count; infinite if none fits. */
    double optimum[MAX_BRUTE_SQUARES + 1];
} World;

World world_random(int n_squares, unsigned features);
void world_brute_force(World *world);
Instance world_instance(Arena *arena, World *world);

/* What the squares cover, counted from the points. */
Cover world_cover(const World *world, const int *squares, int count);
/* Checks that an answer's squares are distinct, keep the options, and cover what it says. */
void world_check_squares(const World *world, const Answer *answer);
/* Also checks its count, its bound and its status against brute force. */
void world_check_answer(const World *world, const Answer *answer);
/* The same for the dual problem. Returns the most squares that fit. */
int world_check_densest(const World *world, const Answer *answer, double max_covered);

/* Equal, but for the rounding of a sum. */
bool nearly(double a, double b);

#endif
