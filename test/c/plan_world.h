/* A small world with values and zones, and every selection of it that keeps the conditions. */
#ifndef MINPU_PLAN_WORLD_H
#define MINPU_PLAN_WORLD_H

#include "world.h"

enum {
    MAX_PLAN_SITES = 12,
    MAX_ZONES = 4,
};

typedef struct Plan {
    unsigned sites; /* a bit for each */
    WholeValue value;
    double weight;
} Plan;

typedef struct PlanWorld {
    World world;
    WholeValue value[MAX_PLAN_SITES];
    int zone[MAX_PLAN_SITES];
    int n_zones;
    Range range[MAX_ZONES];
    unsigned required, refused;
    int n_plans;
    Plan plans[1 << MAX_PLAN_SITES];
    /* The question: a target, or else the most weight. */
    bool has_target;
    WholeValue target;
    double max_weight;
} PlanWorld;

/* Draws every option. The result lasts until the next call. */
PlanWorld *plan_world_random(unsigned features);
/* Lists the plans again, after a change of the limits. */
void plan_world_enumerate(PlanWorld *plans);
/* Draws sites to require and to refuse, and now and then a distance for each. */
void plan_world_name_sites(PlanWorld *plans);
Question plan_world_question(Arena *arena, PlanWorld *plans);
bool plan_world_meets_goal(const PlanWorld *plans, const Plan *plan);

/* The best plan for the question without these sites, or NULL. */
const Plan *plan_world_best(const PlanWorld *plans, unsigned barred);
/* The plan of these sites, or NULL if they break a condition other than the goal. */
const Plan *plan_world_find(const PlanWorld *plans, unsigned sites);
IntVector bits_as_sites(Arena *arena, unsigned bits);
unsigned sites_as_bits(const int *sites, int count);

/* Checks an answer's conditions, totals, bound and status. */
void plan_world_check(const PlanWorld *plans, const Answer *answer, bool finished);

#endif
