/* The envelope DAG, and methods `paper` and `shifted`, against brute force. */
#include <math.h>

#include "check.h"
#include "method/paper/envelope.h"
#include "method/paper/paper.h"
#include "model/presolve.h"
#include "blocks/knapsack.h"
#include "blocks/partition.h"
#include "blocks/sweep.h"
#include "world.h"

/* Shrinks the map by a factor that binary fractions cannot hold, far from the origin. */
static void add_rounding_noise(World *world)
{
    for (int i = 0; i < world->n_sites; i++) {
        Position *centre = &world->centres[i];
        double half = (world->boxes[i].max_x - world->boxes[i].min_x) * 0.05;

        *centre = (Position){centre->x * 0.1 + 7.3, centre->y * 0.1 - 15.9, 0};
        world->boxes[i] =
            (Box){centre->x - half, centre->y - half, centre->x + half, centre->y + half};
    }
    for (int i = 0; i < world->n_points; i++)
        world->points[i] =
            (Position){world->points[i].x * 0.1 + 7.3, world->points[i].y * 0.1 - 15.9, 0};
}

static void check_envelope(World *world)
{
    TestHost test;

    test_host_open(&test);

    Arena *arena = test.arena;
    Instance instance = world_instance(arena, world);
    Presolved presolved = presolve(arena, &(Question){.instance = &instance}, false);
    Scaled scaled = presolve_scale(arena, &presolved, presolved.total);
    UnitGrid grid = unit_grid_place(&test.host, &instance);
    Lists components = partition_components(arena, scaled.problem);
    const Curve **curves = NEW(arena, const Curve *, components.count);
    Cutoffs cutoffs = {MAX_PRICE,        MAX_PRICE, INFINITE_VALUE, INFINITE_VALUE, 1 << 20,
                       OVERFLOW_TIGHTEN, 1};
    Knapsack knapsack = {.range = {0, INFINITE_VALUE}, .ceiling = MAX_PRICE, .width = 1 << 20};
    int64_t n_nodes = 0;

    for (int i = 0; i < components.count; i++) {
        const Problem *block = problem_restrict(arena, scaled.problem, list_items(&components, i),
                                                list_size(&components, i), NULL);

        curves[i] = envelope_curve(arena, block, &grid, MAX_PRICE, &n_nodes);
    }

    const Curve *envelope = knapsack_join(arena, curves, components.count, &knapsack);
    const Curve *swept =
        sweep_block(arena, flow_maximum(arena, scaled.problem, (Prices){0}), &cutoffs);

    for (int count = 0; count <= world->n_sites; count++) {
        IntVector sites = {0};
        int point = curve_reaching(envelope, count);

        CHECK(point != NO_POINT && curve_reaching(swept, count) != NO_POINT);
        CHECK(envelope->points[point].weight == swept->points[curve_reaching(swept, count)].weight);
        CHECK(scale_weight(&scaled.scale, (Weight)envelope->points[point].weight) ==
              world->optimum[count]);
        curve_sites(arena, envelope, point, &sites);
        CHECK(sites.count >= count);
        CHECK(world_cover(world, sites.items, sites.count).weight == world->optimum[count]);
    }
    CHECK(test_host_close(&test));
}

void envelope_matches_brute_force_and_sweep(void)
{
    FOR_SEEDS (1200) {
        World world = world_random(1 + random_below(11), seed & WEIGHTED);

        if (seed & 2)
            add_rounding_noise(&world);
        world_brute_force(&world);
        check_envelope(&world);
    }
}

/* The seven sites and eight points of the paper's figure for its path through the DAG. */
void envelope_solves_the_papers_example(void)
{
    static const double CORNERS[7][2] = {{15, 45}, {23, 29}, {27, 33}, {31, 37},
                                         {39, 21}, {47, 13}, {51, 41}};
    static const double POINTS[8][2] = {{20, 60}, {25, 33}, {92, 35}, {42, 24},
                                        {86, 68}, {99, 85}, {50, 18}, {41, 60}};
    World world = {.n_sites = 7, .n_points = 8};

    for (int i = 0; i < 7; i++)
        world.boxes[i] =
            (Box){CORNERS[i][0], CORNERS[i][1], CORNERS[i][0] + 50, CORNERS[i][1] + 50};
    for (int i = 0; i < 8; i++) {
        world.points[i] = (Position){POINTS[i][0], POINTS[i][1], 0};
        world.weights[i] = 1;
    }
    world_brute_force(&world);
    CHECK(world.optimum[7] == 8);
    check_envelope(&world);
}

static World scheme_world(const Method *method, unsigned features)
{
    static const double EPSILONS[] = {0.3, 0.5, 1, 1, 1.5, 3, 10};
    World world = world_random(1 + random_below(11), features);

    if (random_below(4) == 0 && !(features & UNEQUAL))
        add_rounding_noise(&world);
    world_brute_force(&world);
    world.options.method = method;
    world.options.epsilon = EPSILONS[random_below(7)];
    return world;
}

void paper_keeps_its_theorem(void)
{
    FOR_SEEDS (800) {
        World world = scheme_world(&METHOD_PAPER, seed & (WEIGHTED | FRACTIONAL | FIXED));
        int p = world.n_fixed + random_below(world.n_sites - world.n_fixed + 1);
        double slack = 1 + world.options.epsilon;
        double budget = ceil(world.optimum[p] * (1 + 1e-12));
        TestHost test;

        test_host_open(&test);

        Instance instance = world_instance(test.arena, &world);
        Solution solution =
            world_cheapest(test.arena, &instance, seed % 3 ? p : world.n_fixed, p, &world.options);

        for (int i = 0; i < solution.n_answers; i++) {
            const Answer *answer = &solution.answers[i];

            world_check_sites(&world, answer);
            CHECK(answer->status == STATUS_BICRITERIA);
            CHECK(answer->n_sites * slack >= answer->p && answer->n_sites <= answer->p);
            CHECK(answer->covered.weight <= 4 * world.optimum[answer->p] * (1 + 1e-12));
            CHECK(answer->bound <= world.optimum[answer->p] * (1 + 1e-12));
            CHECK(i == 0 || answer[-1].covered.weight <= answer->covered.weight);
        }

        const Answer *fullest =
            world_densest(test.arena, &instance, budget, &world.options).answers;

        CHECK(fullest->n_sites * slack >= world_check_densest(&world, fullest, budget));
        CHECK(fullest->covered.weight <= 4 * budget * (1 + 1e-12));
        CHECK(test_host_close(&test));
    }
}

void shifted_keeps_its_guarantee(void)
{
    FOR_SEEDS (1200) {
        World world = scheme_world(&METHOD_SHIFTED, seed % 32 & ~SPACED);
        int p = world.n_fixed + random_below(world.n_sites - world.n_fixed + 1);
        double budget = ceil(world.optimum[p] * (1 + 1e-12));
        TestHost test;

        test_host_open(&test);

        Instance instance = world_instance(test.arena, &world);
        Solution solution =
            world_cheapest(test.arena, &instance, seed % 3 ? p : world.n_fixed, p, &world.options);

        for (int i = 0; i < solution.n_answers; i++) {
            world_check_answer(&world, &solution.answers[i]);
            CHECK(solution.answers[i].status != STATUS_LIMIT_REACHED);
        }

        const Answer *fullest =
            world_densest(test.arena, &instance, budget, &world.options).answers;

        world_check_densest(&world, fullest, budget);
        CHECK(fullest->status != STATUS_LIMIT_REACHED);
        CHECK(test_host_close(&test));
    }
}
