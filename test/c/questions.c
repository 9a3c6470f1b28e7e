/* Whole questions, with every condition drawn at once, against brute force; and the verifier
 * against broken plans. */
#include "check.h"

#include "plan_world.h"

/* Any techniques that can finish together, with turns so short that each gets some. */
static Effort random_effort(void)
{
    Effort effort = {.first_width = 1 << random_below(8),
                     .max_width = 1 << 20,
                     .first_turn = 64 << random_below(8),
                     .no_tilings = random_below(2),
                     .no_local_search = random_below(2),
                     .no_windows = random_below(3) == 0};

    effort.no_rounds = random_below(3) == 0;
    effort.no_branching = !effort.no_rounds && random_below(4) == 0;
    return effort;
}

void whole_questions_match_brute_force(void)
{
    int n_answered = 0;
    int n_branched = 0;

    FOR_SEEDS (6000) {
        PlanWorld *plans = plan_world_random(seed & ALL_FEATURES);
        bool finishes = random_below(4);
        TestHost test;

        plan_world_name_sites(plans);
        plans->world.options.effort = random_effort();
        plans->world.options.max_work =
            finishes ? UNLIMITED_WORK : (int64_t)random_below(3) << random_below(16);
        test_host_open(&test);

        Question question = plan_world_question(test.arena, plans);
        const Plan *start = random_below(2) && plans->n_plans > 0
                                ? &plans->plans[random_below(plans->n_plans)]
                                : NULL;

        question.start = bits_as_sites(
            test.arena, start ? start->sites : (unsigned)random_below(1 << plans->world.n_sites));

        Solution solution = question_solve(test.arena, &question, &plans->world.options);

        if (solution.verdict == VERDICT_ANSWERED)
            plan_world_check(plans, solution.answers, finishes);
        CHECK(solution.verdict != VERDICT_CANNOT_FIT || !plan_world_best(plans, 0));
        CHECK(solution.verdict != VERDICT_NO_FIT_FOUND || !finishes);
        if (start && plan_world_meets_goal(plans, start))
            CHECK(solution.verdict == VERDICT_ANSWERED &&
                  (plans->has_target ? solution.answers->covered.weight <= start->weight + 1e-11
                                     : solution.answers->value >= start->value));
        n_answered += solution.verdict == VERDICT_ANSWERED;
        n_branched += test.n_branchings > 0;
        CHECK(test_host_close(&test));
    }
    CHECK(n_answered > 2000 && n_branched > 100);
}

/* Beyond brute force, the tree and the rounds, which share no search, must prove the same optimum.
 */
void branching_agrees_with_rounds(void)
{
    int n_compared = 0;

    FOR_SEEDS (150) {
        World world = world_random(24 + random_below(16), seed % 16 & ~FRACTIONAL);
        WholeValue value[MAX_SITES];
        int zone[MAX_SITES];
        Range range[MAX_ZONES];
        Solution solutions[2];
        TestHost test;

        for (int site = 0; site < world.n_sites; site++) {
            value[site] = 3 + random_below(seed % 3 ? 4 : 40);
            zone[site] =
                seed % 5 ? random_below(MAX_ZONES) : (int)world.centres[site].x / 8 % MAX_ZONES;
        }
        for (int i = 0; i < MAX_ZONES; i++)
            range[i] =
                (Range){random_below(8), random_below(2) ? INFINITE_VALUE : 20 + random_below(40)};
        test_host_open(&test);

        Instance instance = world_instance(test.arena, &world);
        Question question = {&instance, random_below(3), 10 + random_below(40),
                             10 + random_below(60), .zones = {MAX_ZONES, zone, range}};

        instance.value = value;
        for (int by_rounds = 0; by_rounds < 2; by_rounds++) {
            world.options.effort.no_local_search = world.options.effort.no_windows = true;
            world.options.max_work = by_rounds ? 1 << 21 : UNLIMITED_WORK;
            world.options.effort.no_branching = by_rounds;
            world.options.effort.no_rounds = !by_rounds;

            solutions[by_rounds] = question_solve(test.arena, &question, &world.options);
        }
        CHECK(solutions[0].verdict == solutions[1].verdict ||
              solutions[1].verdict == VERDICT_NO_FIT_FOUND);
        if (solutions[1].verdict == VERDICT_ANSWERED) {
            const Answer *by_tree = solutions[0].answers;
            const Answer *by_rounds = solutions[1].answers;

            CHECK(by_tree->status == STATUS_OPTIMAL &&
                  !question_prefers(&question, by_tree->bound, by_rounds->bound));
            CHECK(
                !question_prefers(&question, answer_reached(&question, by_rounds), by_tree->bound));
            n_compared += by_rounds->status == STATUS_OPTIMAL;
        }
        CHECK(test_host_close(&test));
    }
    CHECK(n_compared > 30);
}

static bool is_refused_as_internal(TestHost *test, const Breaches *breaches)
{
    jmp_buf refusal;

    test->on_failure = &refusal;
    if (setjmp(refusal) == 0)
        verifier_demand(&test->host, breaches);
    test->on_failure = NULL;
    return test->failure == FAILURE_INTERNAL;
}

/* Any set of sites, with true figures or with one that is false. */
void verifier_refuses_each_kind_of_broken_plan(void)
{
    static const uint32_t ALL_CAPPED[MAX_PLAN_SITES] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    int n_alone[N_REQUIREMENTS] = {0};
    int n_passed = 0;

    FOR_SEEDS (5000) {
        PlanWorld *plans = plan_world_random(seed & ALL_FEATURES & ~FRACTIONAL);
        TestHost test;

        plan_world_name_sites(plans);
        test_host_open(&test);

        unsigned bits = plans->n_plans > 0 ? plans->plans[random_below(plans->n_plans)].sites : 0;
        int lie = random_below(12);
        Question question = plan_world_question(test.arena, plans);

        bits ^= (unsigned)random_below(2) << random_below(plans->world.n_sites);

        IntVector sites = bits_as_sites(test.arena, bits);
        Answer answer = {.p = plans->target,
                         .n_sites = sites.count,
                         .sites = sites.items,
                         .covered = world_cover(&plans->world, sites.items, sites.count)};
        const Plan *plan = plan_world_find(plans, bits);

        for (int i = 0; i < sites.count; i++)
            answer.value += plans->value[sites.items[i]];

        WholeValue cap = answer.value - 1;

        answer.value += lie == 0;
        answer.covered.weight += lie == 1;
        answer.bound = answer_reached(&question, &answer) +
                       (plans->has_target ? 1 : -1) * ((lie == 2) - (lie == 3));
        answer.status = lie == 2 ? STATUS_LIMIT_REACHED : STATUS_OPTIMAL;

        if (lie == 4 && answer.value > 0)
            question.caps = (Caps){1, ALL_CAPPED, &cap};

        Breaches breaches = verifier_check(
            verifier_create(test.arena, question.instance, &answer, 1), &question, &answer, STRICT);
        bool is_sound =
            plan && plan_world_meets_goal(plans, plan) && lie > 3 && question.caps.count == 0;
        int n_kinds = 0;

        CHECK(is_refused_as_internal(&test, &breaches) == !is_sound);
        CHECK((breaches.of[REQUIRES_TOTALS].count > 0) == (lie < 2) &&
              (breaches.of[REQUIRES_BOUND].count > 0) == (lie == 2 || lie == 3));
        for (int kind = 0; kind < N_REQUIREMENTS; kind++)
            n_kinds += breaches.of[kind].count > 0;
        for (int kind = 0; kind < N_REQUIREMENTS; kind++)
            n_alone[kind] += n_kinds == 1 && breaches.of[kind].count > 0;
        n_passed += is_sound;
        CHECK(test_host_close(&test));
    }
    for (int kind = 0; kind < N_REQUIREMENTS; kind++)
        CHECK(n_alone[kind] > 4);
    CHECK(n_passed > 200);
}
