/*
 * Random maps on a coarse grid, so that points lie on edges and corners, sites coincide or cover
 * nobody, weights are zero and distances tie; and brute force over them, straight from the points.
 */
#ifndef MINPU_WORLD_H
#define MINPU_WORLD_H

#include "method/solve.h"
#include "test_host.h"

enum {
    MAX_SITES = 160,
    MAX_POINTS = 600,
    MAX_BRUTE_SITES = 16,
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
    int n_sites, n_points, n_fixed;
    Box boxes[MAX_SITES];
    Position centres[MAX_SITES];
    bool fixed[MAX_SITES];
    Position points[MAX_POINTS];
    double weights[MAX_POINTS];
    double min_distance;
    int8_t distance_halvings[MAX_SITES]; /* of each site's own distance; negative for none */
    Options options;
    /* After world_brute_force: the least weight for each count; infinite if none fits. */
    double optimum[MAX_BRUTE_SITES + 1];
} World;

World world_random(int n_sites, unsigned features);
void world_brute_force(World *world);
Instance world_instance(Arena *arena, World *world);

/* The least weight for each count from `first` to `last`, and the most sites within a weight. */
Solution world_cheapest(Arena *arena, const Instance *instance, int first, int last,
                        const Options *options);
Solution world_densest(Arena *arena, const Instance *instance, double max_weight,
                       const Options *options);

bool world_conflict(const World *world, int a, int b);
/* Checks the gap and the status, given the answer's weight or value and its bound. */
void world_check_status(const World *world, const Answer *answer, double larger, double smaller);
/* What the sites cover, counted from the points. */
Cover world_cover(const World *world, const int *sites, int count);
/* Checks that an answer's sites are distinct, keep the options, and cover what it says. */
void world_check_sites(const World *world, const Answer *answer);
/* Also checks its count, its bound and its status against brute force. */
void world_check_answer(const World *world, const Answer *answer);
/* The same for the dual problem. Returns the most sites that fit. */
int world_check_densest(const World *world, const Answer *answer, double max_covered);

/* Equal, but for the rounding of a sum. */
bool nearly(double a, double b);

#endif
