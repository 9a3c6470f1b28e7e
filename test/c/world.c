#include "world.h"

#include <math.h>

#include "check.h"
#include "cover/atoms.h"

bool nearly(double a, double b)
{
    return fabs(a - b) <= 1e-13 * fmax(a, b);
}

static bool at_most(double a, double b)
{
    return a <= b || nearly(a, b);
}

World world_random(int n_sites, unsigned features)
{
    World world = {
        .n_sites = n_sites,
        .options = {.method = &METHOD_AUTO, .max_work = UNLIMITED_WORK, .effort = DEFAULT_EFFORT}};
    int side = 2 + random_below(5);
    int extent = 1 + (int)(side * sqrt(n_sites) * (2 + random_below(7)) / 10);
    int width = random_below(4) ? extent : 2 * extent;
    int height = width == extent ? extent : extent / 2 + 1;

    for (int i = 0; i < n_sites; i++) {
        double x = random_below(width);
        double y = random_below(height);
        double across = features & UNEQUAL ? 1 + random_below(2 * side) : side;
        double up = features & UNEQUAL ? 1 + random_below(2 * side) : side;

        world.boxes[i] = (Box){x, y, x + across, y + up};
        world.centres[i] = (Position){x + across / 2, y + up / 2, 0};
        world.fixed[i] = features & FIXED && random_below(6) == 0;
        world.n_fixed += world.fixed[i];
    }
    world.n_points = random_below(8) ? 2 * n_sites + random_below(n_sites + 16) : random_below(6);
    for (int i = 0; i < world.n_points; i++) {
        world.points[i] = (Position){random_below(width + side), random_below(height + side), 0};
        world.weights[i] = features & WEIGHTED ? random_below(20) : 1;
        if (features & FRACTIONAL)
            world.weights[i] *= 0.1 * (1 + random_below(3));
    }
    if (features & SPACED)
        world.min_distance = 0.5 * (1 + random_below(3 * side));
    if (features & EPSILON)
        world.options.epsilon = 0.05 * (1 + random_below(10));
    return world;
}

static bool covers(const World *world, int site, int point)
{
    const Box *box = &world->boxes[site];
    Position at = world->points[point];

    return box->min_x <= at.x && at.x <= box->max_x && box->min_y <= at.y && at.y <= box->max_y;
}

static double own_distance(const World *world, int site)
{
    return world->distance_halvings[site] < 0
               ? 0
               : ldexp(world->min_distance, -world->distance_halvings[site]);
}

static bool too_close(void *context, int a, int b)
{
    const World *world = context;

    return hypot(world->centres[a].x - world->centres[b].x,
                 world->centres[a].y - world->centres[b].y) <
           fmax(own_distance(world, a), own_distance(world, b));
}

bool world_conflict(const World *world, int a, int b)
{
    return !(world->fixed[a] && world->fixed[b]) && too_close((void *)world, a, b);
}

typedef struct Partial {
    uint64_t covered;
    unsigned barred;
    int count;
    double weight;
} Partial;

typedef struct Tables {
    uint64_t covers[MAX_BRUTE_SITES];
    unsigned conflicts[MAX_BRUTE_SITES];
} Tables;

/* NOLINTNEXTLINE(misc-no-recursion) */
static void enumerate(World *world, const Tables *tables, int site, Partial partial)
{
    if (site == world->n_sites) {
        world->optimum[partial.count] = fmin(world->optimum[partial.count], partial.weight);
        return;
    }
    if (!world->fixed[site])
        enumerate(world, tables, site + 1, partial);
    if (partial.barred >> site & 1)
        return;
    for (uint64_t added = tables->covers[site] & ~partial.covered; added; added &= added - 1)
        partial.weight += world->weights[__builtin_ctzll(added)];
    partial.covered |= tables->covers[site];
    partial.barred |= tables->conflicts[site];
    partial.count++;
    enumerate(world, tables, site + 1, partial);
}

void world_brute_force(World *world)
{
    Tables tables = {0};

    CHECK(world->n_sites <= MAX_BRUTE_SITES && world->n_points <= 64);
    for (int site = 0; site < world->n_sites; site++) {
        for (int point = 0; point < world->n_points; point++)
            tables.covers[site] |= (uint64_t)covers(world, site, point) << point;
        for (int other = 0; other < world->n_sites; other++)
            tables.conflicts[site] |= (unsigned)world_conflict(world, site, other) << other;
    }
    for (int count = 0; count <= MAX_BRUTE_SITES; count++)
        world->optimum[count] = INFINITY;
    enumerate(world, &tables, 0, (Partial){0});
}

Instance world_instance(Arena *arena, World *world)
{
    AtomTable *table = atom_table_create(arena->host, true, false);
    BoxIndex *index = box_index_create(arena, world->boxes, world->n_sites);
    Spacing *spacing = NEW(arena, Spacing, 1);
    int found[MAX_SITES];

    for (int i = 0; i < world->n_points; i++) {
        int count = box_index_find(index, world->points[i].x, world->points[i].y, found);

        atom_table_add(table, found, count,
                       (Contribution){world->weights[i], 0, 1, &world->points[i]});
    }
    Clearance *own = NEW(arena, Clearance, world->n_sites);

    *spacing = (Spacing){world->centres, {INFINITY, INFINITY}, NULL, too_close, world};
    for (int site = 0; site < world->n_sites; site++) {
        double distance = own_distance(world, site);

        own[site] = distance > 0 ? (Clearance){distance * 0.999, distance * 1.001} : NO_CLEARANCE;
        spacing->least =
            own[site].surely_apart < spacing->least.surely_apart ? own[site] : spacing->least;
        spacing->own = distance != own_distance(world, 0) ? own : spacing->own;
    }
    return (Instance){.n_sites = world->n_sites,
                      .atoms = atom_table_finish(arena, table),
                      .centre = world->centres,
                      .rank = ints_ascending(arena, world->n_sites),
                      .fixed = world->fixed,
                      .rectangle = world->boxes,
                      .spacing = world->min_distance > 0 ? spacing : NULL};
}

Cover world_cover(const World *world, const int *sites, int count)
{
    Cover cover = {0};

    for (int point = 0; point < world->n_points; point++) {
        bool covered = false;

        for (int i = 0; i < count && !covered; i++)
            covered = covers(world, sites[i], point);
        cover.points += covered;
        cover.weight += covered ? world->weights[point] : 0;
    }
    return cover;
}

void world_check_sites(const World *world, const Answer *answer)
{
    Cover cover = world_cover(world, answer->sites, answer->n_sites);
    int n_fixed = 0;

    for (int i = 0; i < answer->n_sites; i++) {
        n_fixed += world->fixed[answer->sites[i]];
        for (int j = 0; j < i; j++)
            CHECK(answer->sites[j] < answer->sites[i] &&
                  !world_conflict(world, answer->sites[i], answer->sites[j]));
    }
    CHECK(n_fixed == world->n_fixed);
    CHECK(cover.points == answer->covered.points && nearly(cover.weight, answer->covered.weight));
}

void world_check_status(const World *world, const Answer *answer, double larger, double smaller)
{
    CHECK(smaller <= larger);
    CHECK((answer->status == STATUS_OPTIMAL) == (larger == smaller));
    CHECK(answer->gap == (larger == smaller ? 0 : (larger - smaller) / larger));
    if (answer->status == STATUS_WITHIN_EPSILON)
        CHECK(at_most(larger, (1 + world->options.epsilon) * smaller));
}

void world_check_answer(const World *world, const Answer *answer)
{
    world_check_sites(world, answer);
    CHECK(answer->n_sites == answer->p);
    CHECK(at_most(answer->bound, world->optimum[answer->p]));
    CHECK(at_most(world->optimum[answer->p], answer->covered.weight));
    world_check_status(world, answer, answer->covered.weight, answer->bound);
}

int world_check_densest(const World *world, const Answer *answer, double max_covered)
{
    int surely = 0;

    for (int count = 0; count <= world->n_sites; count++)
        if (world->optimum[count] < INFINITY &&
            (world->optimum[count] == floor(max_covered) ||
             world->optimum[count] <= max_covered * (1 - 1e-13)))
            surely = count;
    world_check_sites(world, answer);
    CHECK(answer->bound >= surely);
    if (answer->status != STATUS_BICRITERIA) {
        CHECK(answer->covered.weight <= max_covered);
        world_check_status(world, answer, answer->bound, answer->n_sites);
    }
    return surely;
}

Solution world_cheapest(Arena *arena, const Instance *instance, int first, int last,
                        const Options *options)
{
    return question_solve(arena, &(Question){instance, true, last, .n_smaller = last - first},
                          options);
}

Solution world_densest(Arena *arena, const Instance *instance, double max_weight,
                       const Options *options)
{
    return question_solve(arena, &(Question){instance, .max_weight = max_weight}, options);
}
