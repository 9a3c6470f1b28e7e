/* Values and zones, with all other options, against brute force. */
#include "check.h"
#include "improve/greedy.h"
#include "improve/swap_atoms.h"
#include "improve/swap_sites.h"
#include "method/explain.h"
#include "method/tradeoff.h"
#include "plan_world.h"
#include "search/cooling.h"
#include "search/search.h"

/* The most that the plans have in a zone, or in all; -1 if there is no plan. */
static WholeValue most_value(const PlanWorld *plans, int zone)
{
    WholeValue most = -1;

    for (int i = 0; i < plans->n_plans; i++) {
        WholeValue value = 0;

        for (int site = 0; site < plans->world.n_sites; site++)
            if (plans->plans[i].sites >> site & 1 && (zone == NO_ZONE || plans->zone[site] == zone))
                value += plans->value[site];
        most = GREATER(most, value);
    }
    return most;
}

/* What is blamed must be at fault, and what is said to be possible must be. */
static void check_shortfall(PlanWorld *plans, const Shortfall *shortfall)
{
    WholeValue most = most_value(plans, NO_ZONE);
    Range ranges[MAX_ZONES];

    if (shortfall->condition == CONDITION_TARGET)
        CHECK(most < 0 || (shortfall->found <= most && most <= shortfall->most &&
                           shortfall->most < plans->target));
    if (shortfall->condition == CONDITION_ALL_MINIMUMS ||
        shortfall->condition == CONDITION_ZONE_MAXIMUM)
        CHECK(most < 0);
    for (int i = 0; i < plans->n_plans && shortfall->condition == CONDITION_MINIMUMS_WEIGHT; i++)
        CHECK(shortfall->least <= plans->plans[i].weight * (1 + 1e-13));
    if (shortfall->condition != CONDITION_ZONE_MINIMUM)
        return;
    memcpy(ranges, plans->range, sizeof ranges);
    for (int zone = 0; zone < plans->n_zones; zone++)
        plans->range[zone].minimum = 0;
    plan_world_enumerate(plans);
    most = most_value(plans, shortfall->zone);
    CHECK(shortfall->found <= most && most <= shortfall->most &&
          shortfall->most < ranges[shortfall->zone].minimum);
    memcpy(plans->range, ranges, sizeof ranges);
    plan_world_enumerate(plans);
}

static Verdict solve_and_check(TestHost *test, PlanWorld *plans, bool finished)
{
    Question question = plan_world_question(test->arena, plans);
    Solution solution = question_solve(test->arena, &question, &plans->world.options);

    if (solution.verdict == VERDICT_ANSWERED)
        plan_world_check(plans, solution.answers, finished);
    if (solution.verdict == VERDICT_CANNOT_FIT) {
        CHECK(!plan_world_best(plans, 0));
        check_shortfall(plans, &solution.shortfall);
    }
    CHECK(!finished || solution.verdict != VERDICT_NO_FIT_FOUND);
    CHECK(test_host_close(test));
    return solution.verdict;
}

void plans_match_brute_force(void)
{
    int n_impossible = 0;
    int n_answered = 0;

    FOR_SEEDS (6000) {
        PlanWorld *plans = plan_world_random(seed & ALL_FEATURES);
        TestHost test;

        test_host_open(&test);
        if (solve_and_check(&test, plans, true) == VERDICT_ANSWERED)
            n_answered++;
        else
            n_impossible++;
    }
    CHECK(n_impossible > 500 && n_answered > 3000);
}

/* Whole weights and budgets that tie exactly, over borders, where shares are not whole. */
void zones_match_brute_force(void)
{
    FOR_SEEDS (6000) {
        PlanWorld *plans = plan_world_random(seed & (WEIGHTED | UNEQUAL));
        TestHost test;

        if (plans->n_zones < 2)
            continue;
        test_host_open(&test);
        solve_and_check(&test, plans, true);
    }
}

void narrow_plans_stay_sound(void)
{
    FOR_SEEDS (2000) {
        PlanWorld *plans = plan_world_random(seed % 32);
        bool may_widen = random_below(2);
        TestHost test;

        plans->world.options.effort = (Effort){.first_width = 1,
                                               .max_width = may_widen ? 1 << 20 : 3,
                                               .first_turn = seed % 3 ? FIRST_TURN : 64,
                                               .no_branching = !may_widen};
        test_host_open(&test);
        solve_and_check(&test, plans, may_widen);
    }
}

static void search_packing(void *effort, const Problem *packing, Scoreboard *board)
{
    search_goal(packing, board, board->records, *(const Effort *)effort);
}

/* Twice, as only a later turn bars any sites. */
static void cool_twice(const Problem *problem, Scoreboard *board, const Record *record,
                       int64_t work)
{
    int last_stage[MAX_PLAN_SITES] = {0};
    Cooler cooler = {search_packing, &DEFAULT_EFFORT, .last_stage = last_stage};

    cool(&cooler, problem, board, record, work / 2);
    cool(&cooler, problem, board, record, work / 2);
}

/* Each local search alone, from greedy's answer, offers only true plans, and nearly always finds
 * the best. */
void local_search_finds_the_best_plans(void)
{
    void (*const searches[])(const Problem *, Scoreboard *, const Record *,
                             int64_t) = {cool_twice, swap_sites, swap_atoms};
    int n_improvable[3] = {0};
    int n_found[3] = {0};

    FOR_SEEDS (3000) {
        int kind = seed % 3;
        PlanWorld *plans =
            plan_world_random(WEIGHTED | (seed & (UNEQUAL | FIXED)) | (kind == 0 ? SPACED : 0));
        TestHost test;

        plans->n_zones = kind == 2 ? 0 : plans->n_zones;
        plan_world_enumerate(plans);
        test_host_open(&test);

        const Plan *best = plan_world_best(plans, 0);
        Question question = plan_world_question(test.arena, plans);
        Job job = job_begin(test.arena, &question, &plans->world.options);

        job.scaled = presolve_scale(test.arena, &job.presolved, job.presolved.total + 64);

        Weight room =
            (Weight)ldexp(fmin(plans->max_weight - job.presolved.base, job.presolved.total),
                          job.scaled.scale.shift);
        Goal goal = plans->has_target
                        ? (Goal){LEAST_WEIGHT, presolve_target(&job.presolved, plans->target), 0, 0}
                        : (Goal){MOST_VALUE, 0, room, 0};
        Scoreboard *board = job_board(&job, test.arena, goal, goal.target);

        if (best && job.scaled.problem->n_atoms > 0)
            greedy_start(job.scaled.problem, board);
        for (int after = 0; after < 2 && best && board->records->value >= 0; after++) {
            Answer answer = results_answer(&job, board->records);
            const Plan *plan = plan_world_find(plans, sites_as_bits(answer.sites, answer.n_sites));

            CHECK(plan && plan->weight <= scale_weight(&job.scaled.scale, board->records->upper));
            CHECK(plans->has_target ? plan->value >= plans->target
                                    : plan->weight <= plans->max_weight);
            if (plans->has_target ? plan->weight == best->weight : plan->value == best->value) {
                n_found[kind] += after;
                break;
            }
            n_improvable[kind] += !after;
            if (!after)
                searches[kind](job.scaled.problem, board, board->records, 200000);
        }
        CHECK(test_host_close(&test));
    }
    for (int kind = 0; kind < 3; kind++)
        CHECK(n_improvable[kind] > 20 && n_found[kind] > n_improvable[kind] * 2 / 3);
}

void every_checkpoint_leaves_a_sound_plan(void)
{
    int n_stops = 0;

    FOR_SEEDS (64) {
        PlanWorld *plans = plan_world_random(seed % 32);
        bool stopped = true;

        plans->world.options.effort.first_width = seed % 2 ? 2 : 64;
        plans->world.options.effort.first_turn = seed % 3 ? FIRST_TURN : 64;
        for (int deadline = 0; stopped; deadline += 1 + deadline / 200) {
            TestHost test;

            test_host_open(&test);
            test.host.poll_interval = plans->world.min_distance > 0 ? 400 : 1;
            test.deadline = deadline;
            solve_and_check(&test, plans, false);
            stopped = test.n_polls > deadline;
            n_stops += stopped;
        }
    }
    CHECK(n_stops > 2000);
}

static bool fits_in_memory(TestHost *test, PlanWorld *plans)
{
    jmp_buf refusal;

    test->on_failure = &refusal;
    if (setjmp(refusal) != 0) {
        test->on_failure = NULL;
        return false;
    }
    solve_and_check(test, plans, false);
    test->on_failure = NULL;
    return true;
}

void every_memory_limit_leaves_a_sound_plan(void)
{
    int n_narrowed = 0;

    FOR_SEEDS (60) {
        PlanWorld *plans = plan_world_random(seed % 32);

        plans->world.options.max_work = 100000;
        for (size_t limit = 8000, needed = 1; needed > 0; limit += limit / 40) {
            TestHost test;

            test_host_open(&test);
            test.host.memory_limit = limit;
            if (fits_in_memory(&test, plans))
                n_narrowed += test.host.memory_needed > 0;
            else
                test_host_close(&test);
            needed = test.host.memory_needed;
        }
    }
    CHECK(n_narrowed > 100);
}

static void check_regret(const PlanWorld *plans, const Answer *answer, const Regret *regret,
                         bool finished)
{
    const Plan *best = plan_world_best(plans, 1U << regret->site);
    unsigned sites = (sites_as_bits(answer->sites, answer->n_sites) &
                      ~sites_as_bits(regret->dropped.items, regret->dropped.count)) |
                     sites_as_bits(regret->added.items, regret->added.count);
    const Plan *plan = plan_world_find(plans, sites);

    CHECK(!finished || (regret->status != STATUS_LIMIT_REACHED && regret->is_impossible == !best));
    CHECK(!best || !regret->is_impossible);
    if (best && plans->has_target)
        CHECK(regret->bound <= best->weight + 1e-11);
    if (best && !plans->has_target)
        CHECK(regret->bound >= (double)best->value);
    if (isnan(regret->reached))
        return;
    CHECK(plan && !(sites >> regret->site & 1));
    CHECK(plans->has_target
              ? plan->value >= plans->target && fabs(plan->weight - regret->reached) < 1e-11
              : plan->weight <= plans->max_weight && (double)plan->value == regret->reached);
    CHECK((regret->status == STATUS_OPTIMAL) == (regret->reached == regret->bound));
}

void regrets_match_brute_force(void)
{
    int n_regrets = 0;

    FOR_SEEDS (1500) {
        PlanWorld *plans = plan_world_random(seed & ALL_FEATURES);
        bool finishes = random_below(3);
        TestHost test;

        if (seed % 3 == 0)
            plan_world_name_sites(plans);

        test_host_open(&test);

        Question question = plan_world_question(test.arena, plans);
        Solution solution = question_solve(test.arena, &question, &plans->world.options);

        plans->world.options.max_work = finishes ? UNLIMITED_WORK : 100 << random_below(10);
        if (solution.verdict == VERDICT_ANSWERED) {
            Regrets regrets =
                explain_answer(test.arena, &question, &plans->world.options, solution.answers);

            int n_given = 0;

            for (int site = 0; site < plans->world.n_sites; site++)
                n_given += plans->world.fixed[site] || plans->required >> site & 1;
            CHECK(regrets.count == solution.answers->n_sites - n_given);
            for (int i = 0; i < regrets.count; i++)
                check_regret(plans, solution.answers, &regrets.items[i], finishes);
            n_regrets += regrets.count;
        }
        CHECK(test_host_close(&test));
    }
    CHECK(n_regrets > 1500);
}

static Question part_of_question(const void *whole, Arena *arena, int step, int n_steps)
{
    Question question = *(const Question *)whole;
    Range *range = NEW(arena, Range, question.zones.count);

    for (int zone = 0; zone < question.zones.count; zone++)
        range[zone] = (Range){(question.zones.range[zone].minimum * step + n_steps - 1) / n_steps,
                              question.zones.range[zone].maximum};
    question.zones.range = range;
    question.target = (question.target * step + n_steps - 1) / n_steps;
    question.max_weight = question.max_weight * step / n_steps;
    return question;
}

void steps_match_brute_force(void)
{
    FOR_SEEDS (1000) {
        PlanWorld *plans = plan_world_random(seed & ALL_FEATURES & ~FRACTIONAL);
        const int n_steps = 4;
        Range ranges[MAX_ZONES];
        TestHost test;

        if (seed % 3 == 0)
            plan_world_name_sites(plans);

        test_host_open(&test);

        Question question = plan_world_question(test.arena, plans);
        const Step *steps = tradeoff_steps(test.arena, &question, &plans->world.options,
                                           (Staircase){n_steps, part_of_question, &question}, NULL);

        memcpy(ranges, plans->range, sizeof ranges);
        for (int i = 0; i < n_steps; i++) {
            plans->target = (question.target * (i + 1) + n_steps - 1) / n_steps;
            plans->max_weight = question.max_weight * (i + 1) / n_steps;
            for (int zone = 0; zone < plans->n_zones; zone++)
                plans->range[zone].minimum =
                    (ranges[zone].minimum * (i + 1) + n_steps - 1) / n_steps;
            plan_world_enumerate(plans);
            CHECK(steps[i].verdict ==
                  (plan_world_best(plans, 0) ? VERDICT_ANSWERED : VERDICT_CANNOT_FIT));
            if (steps[i].verdict != VERDICT_ANSWERED)
                continue;
            plan_world_check(plans, &steps[i].answer, true);
            if (i > 0 && plans->has_target)
                CHECK(steps[i - 1].answer.covered.weight <= steps[i].answer.covered.weight &&
                      steps[i - 1].answer.bound <= steps[i].answer.bound);
        }
        CHECK(test_host_close(&test));
    }
}
