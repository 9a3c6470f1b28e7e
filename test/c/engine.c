/* Method `auto` against brute force. */
#include <math.h>
#include <string.h>

#include "check.h"
#include "model/presolve.h"
#include "improve/greedy.h"

#include "rounds/round.h"
#include "world.h"

static World small_world(unsigned features)
{
    World world =
        world_random(random_below(3) ? 10 + random_below(6) : 1 + random_below(9), features);

    world_brute_force(&world);
    return world;
}

static int most_that_fit(const World *world)
{
    int most = world->n_sites;

    while (isinf(world->optimum[most]))
        most--;
    return most;
}

/* Now and then one too many for the spacing. */
static int random_count(const World *world)
{
    int most = LESSER(most_that_fit(world) + 1, world->n_sites);

    return world->n_fixed + random_below(most - world->n_fixed + 1);
}

static void check_solution(const World *world, const Solution *solution, int last, bool finished)
{
    if (solution->verdict != VERDICT_ANSWERED) {
        int most = most_that_fit(world);

        CHECK(solution->shortfall.found <= most && most <= solution->shortfall.most);
        CHECK(solution->shortfall.found < last);
        CHECK((solution->verdict == VERDICT_CANNOT_FIT) == (solution->shortfall.most < last));
        CHECK(!finished || (solution->shortfall.found == most && solution->shortfall.most == most));
        return;
    }
    for (int i = 0; i < solution->n_answers; i++) {
        const Answer *answer = &solution->answers[i];

        CHECK(answer->p == last - (solution->n_answers - 1 - i));
        world_check_answer(world, answer);
        CHECK(!finished || answer->status != STATUS_LIMIT_REACHED);
        CHECK(i == 0 || (answer[-1].covered.weight <= answer->covered.weight &&
                         answer[-1].bound <= answer->bound));
    }
}

/* Returns how many shifted rounds ran. */
static int solve_and_check(World *world, int first, int last, bool must_finish)
{
    TestHost test;

    test_host_open(&test);

    Instance instance = world_instance(test.arena, world);
    Solution solution = world_cheapest(test.arena, &instance, first, last, &world->options);

    check_solution(world, &solution, last, must_finish);
    CHECK(test_host_close(&test));
    return test.n_shifted_rounds;
}

void solve_matches_brute_force(void)
{
    FOR_SEEDS (4000) {
        World world = small_world(seed % 8);
        int p = random_count(&world);

        solve_and_check(&world, p, p, true);
    }
}

void narrow_dags_stay_sound(void)
{
    int n_shifted_rounds = 0;

    FOR_SEEDS (3000) {
        World world = small_world(seed % 32);
        int p = random_count(&world);
        bool may_widen = random_below(2);

        world.options.effort = (Effort){.first_width = 1,
                                        .max_width = may_widen ? 1 << 20 : 3,
                                        .first_turn = FIRST_TURN,
                                        .no_local_search = true,
                                        .no_windows = true,
                                        .no_branching = true};
        n_shifted_rounds += solve_and_check(&world, seed % 3 ? p : world.n_fixed, p, may_widen);
    }
    CHECK(n_shifted_rounds > 1000);
}

/* Most small searches end at the price, so rounds are also tried alone, at any price and budget. */
void rounds_match_brute_force(void)
{
    FOR_SEEDS (3000) {
        World world = small_world(seed % 16 & ~FRACTIONAL);
        int p = 1 + random_below(most_that_fit(&world));
        TestHost test;

        test_host_open(&test);

        Instance instance = world_instance(test.arena, &world);
        Presolved presolved = presolve(test.arena, &(Question){.instance = &instance}, false);
        Scaled scaled = presolve_scale(test.arena, &presolved, 8 * presolved.total + 1000);
        const Problem *problem = scaled.problem;
        Weight one = INT64_C(1) << scaled.scale.shift;
        Prices prices = {
            price_of((double)one * random_below(4 * (int)world.optimum[p] / p + 4) / 3), NULL};
        Goal goal = {LEAST_WEIGHT, p, 0, 0};
        Scoreboard *board = scoreboard_create(test.arena, problem, scaled.scale, goal, p);

        if (problem->spacing) {
            Pouring *pouring = pouring_open(arena_open(&test.host), problem, (double)one);
            Prices poured;

            for (int pass = random_below(8); pass >= 0; pass--)
                pouring_pass(pouring, p, 0);
            CHECK(pouring->floor + credit(pouring->prices.goal, p) <=
                  (Wide)one * (Weight)world.optimum[p]);
            problem = pouring_export(test.arena, pouring, &poured);
            prices = seed % 32 < 16 ? prices : poured;
            pouring_close(pouring);
        }

        Weight optimum = one * (Weight)world.optimum[p];
        Weight reach = optimum + one * (random_below(5) - 2);
        Record *record = board->records;
        Division division = {.board = board,
                             .record = record,
                             .problem = problem,
                             .prices = prices,
                             .has_best_price = true};

        division_open(test.arena, &division, NULL, INFINITE_WEIGHT);
        if (seed % 3 == 0) {
            Sweeping sweeping = round_sweeping(&division, 1 << 20);

            region_raise_floor(division.regions[0], &sweeping, MAX_PRICE);
        }

        Round round = round_exact(
            test.arena, &division,
            saturated(reach - credit(prices.goal, p) - division_floor(&division)), 1 << 20);

        round_prove(&round, &division);
        round_offer(&round, &division, true);
        division_close(&division);
        CHECK(record->lower <= optimum && optimum <= record->upper);
        CHECK(reach >= optimum ? record->lower == record->upper : record->lower > reach);
        CHECK(test_host_close(&test));
    }
}

/* Every subset of the features, and so every pair. */
void every_pair_of_options_solves(void)
{
    FOR_SEEDS (3200) {
        World world = small_world(seed & ALL_FEATURES);
        int p = random_count(&world);

        solve_and_check(&world, p, p, true);
    }
}

void every_pair_of_options_draws_a_curve(void)
{
    FOR_SEEDS (1600) {
        World world = small_world(seed & ALL_FEATURES);

        solve_and_check(&world, world.n_fixed, random_count(&world), true);
    }
}

static double random_budget(const World *world)
{
    double optimum = world->optimum[random_count(world)];

    return fmax(optimum + (random_below(2) ? 0 : 0.5 * (random_below(7) - 3)), 0);
}

static void check_fullest(const World *world, const Solution *solution, double budget,
                          bool finished)
{
    if (solution->verdict != VERDICT_ANSWERED) {
        CHECK(world->optimum[world->n_fixed] > budget * (1 - 1e-13));
        return;
    }
    world_check_densest(world, solution->answers, budget);
    CHECK(!finished || solution->answers->status != STATUS_LIMIT_REACHED);
}

void every_pair_of_options_fills_a_budget(void)
{
    FOR_SEEDS (3200) {
        World world = small_world(seed & ALL_FEATURES);
        double budget = random_budget(&world);
        int p = random_count(&world);
        TestHost test;

        test_host_open(&test);

        Instance instance = world_instance(test.arena, &world);
        Solution solution = world_densest(test.arena, &instance, budget, &world.options);

        check_fullest(&world, &solution, budget, true);

        /* Whatever minpu_solve reports is a budget that its sites fit. */
        solution = world_cheapest(test.arena, &instance, p, p, &world.options);
        if (solution.verdict == VERDICT_ANSWERED) {
            budget = solution.answers->covered.weight;
            solution = world_densest(test.arena, &instance, budget, &world.options);
            CHECK(solution.verdict == VERDICT_ANSWERED && solution.answers->bound >= p);
        }
        CHECK(test_host_close(&test));
    }
}

void tiny_weights_count_beside_huge_ones(void)
{
    static const double SCALES[] = {5e-324, 1e-200, 1e-30, 1e-9, 1, 1e15, 1e40, 1e280};

    FOR_SEEDS (1500) {
        World world = world_random(4 + random_below(9), seed & (WEIGHTED | SPACED | FIXED));
        double tiny = SCALES[random_below(4)];

        for (int i = 0; i < world.n_points; i++)
            world.weights[i] *= random_below(6) ? tiny : SCALES[random_below(8)];
        world_brute_force(&world);

        int p = random_count(&world);

        solve_and_check(&world, seed % 2 ? p : world.n_fixed, p, true);
    }
}

/* Asks one of the three questions. */
static void ask(TestHost *test, World *world, int question, int p, double budget)
{
    Instance instance = world_instance(test->arena, world);

    if (question == 0) {
        Solution solution = world_densest(test->arena, &instance, budget, &world->options);

        check_fullest(world, &solution, budget, false);
    } else {
        Solution solution = world_cheapest(test->arena, &instance,
                                           question == 1 ? p : world->n_fixed, p, &world->options);

        check_solution(world, &solution, p, false);
    }
}

void every_checkpoint_leaves_a_sound_answer(void)
{
    int n_stops = 0;

    FOR_SEEDS (48) {
        World world = small_world(seed % 32);
        int p = random_count(&world);
        double budget = random_budget(&world);
        bool stopped = true;

        world.options.effort.first_width = seed % 2 ? 2 : 64;
        for (int deadline = 0; stopped; deadline += 1 + deadline / 100) {
            TestHost test;

            test_host_open(&test);
            /* Spaced searches take thousands of like steps, which need not all be tried. */
            test.host.poll_interval = world.min_distance > 0 ? 400 : 1;
            test.deadline = deadline;
            ask(&test, &world, seed % 3, p, budget);
            stopped = test.n_polls > deadline;
            n_stops += stopped;
            CHECK(test_host_close(&test));
        }
    }
    CHECK(n_stops > 2000);
}

static bool fits_in_memory(TestHost *test, World *world, int question, int p, double budget)
{
    jmp_buf refusal;

    test->on_failure = &refusal;
    if (setjmp(refusal) == 0) {
        ask(test, world, question, p, budget);
        test->on_failure = NULL;
        return true;
    }
    test->on_failure = NULL;
    return false;
}

void every_memory_limit_holds(void)
{
    int n_narrowed = 0;

    FOR_SEEDS (60) {
        World world = small_world(seed % 32);
        int p = random_count(&world);
        double budget = random_budget(&world);

        world.options.max_work = 100000;
        for (size_t limit = 4000, needed = 1; needed > 0; limit += 500 + limit / 100) {
            TestHost test;

            test_host_open(&test);
            test.host.memory_limit = limit;
            if (fits_in_memory(&test, &world, seed % 3, p, budget))
                n_narrowed += test.host.memory_needed > 0;
            else
                CHECK(test.failure == FAILURE_MEMORY && test.host.memory_needed > limit);
            CHECK(test.host.memory_peak <= limit);
            needed = test.host.memory_needed;
            test_host_close(&test);
        }
    }
    CHECK(n_narrowed > 100);
}

static void shuffle_points(World *world)
{
    for (int i = 1; i < world->n_points; i++) {
        int j = random_below(i + 1);
        Position point = world->points[i];
        double weight = world->weights[i];

        world->points[i] = world->points[j];
        world->weights[i] = world->weights[j];
        world->points[j] = point;
        world->weights[j] = weight;
    }
}

static Solution solve_world(Arena *arena, World *world, int first, int last)
{
    Instance *instance = NEW(arena, Instance, 1);

    *instance = world_instance(arena, world);
    return world_cheapest(arena, instance, first, last, &world->options);
}

void row_order_does_not_matter(void)
{
    FOR_SEEDS (200) {
        World world = world_random(60, seed % 8);
        int p = 1 + random_below(40);
        TestHost test;

        test_host_open(&test);
        world.options.max_work = 1000 << random_below(10);

        const Answer *before = solve_world(test.arena, &world, p, p).answers;

        shuffle_points(&world);

        const Answer *after = solve_world(test.arena, &world, p, p).answers;

        CHECK(memcmp(before->sites, after->sites, p * sizeof(int)) == 0);
        CHECK(before->covered.weight == after->covered.weight && before->bound == after->bound);
        CHECK(test_host_close(&test));
    }
}

/* Beyond brute force, searches that take different paths must still prove the same optimum. */
void larger_searches_agree(void)
{
    FOR_SEEDS (64) {
        World world = world_random(40 + random_below(40), seed % 16 & ~FRACTIONAL);
        int p = 2 + random_below(world.min_distance > 0 ? 8 : 30);
        TestHost test;

        test_host_open(&test);

        Solution curve = solve_world(test.arena, &world, 1, p);

        world.options.effort.first_width = 1;
        for (int count = p; count > 0 && curve.verdict == VERDICT_ANSWERED; count /= 2) {
            const Answer *alone = solve_world(test.arena, &world, count, count).answers;
            const Answer *shared = &curve.answers[count - 1];

            world_check_sites(&world, alone);
            world_check_sites(&world, shared);
            CHECK(alone->status == STATUS_OPTIMAL && shared->status == STATUS_OPTIMAL);
            CHECK(alone->bound == shared->bound);
        }
        CHECK(test_host_close(&test));
    }
}
