/* Assertions, seeded random numbers, and the list of tests. */
#ifndef MINPU_CHECK_H
#define MINPU_CHECK_H

#include <stdbool.h>
#include <stdint.h>

#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))

/* Names the seed, and ends the test. */
_Noreturn void check_failed(const char *file, int line, const char *condition);

/* Loops over seeds; MINPU_TEST_SCALE multiplies their number, and MINPU_TEST_SEED picks one. */
#define FOR_SEEDS(count) for (int seed = seed_first(); seed_begin(seed, count); seed++)
int seed_first(void);
bool seed_begin(int seed, int count);
/* From 0 to limit - 1. */
int random_below(int limit);

#define TESTS(X)                                                                                   \
    X(sums_ignore_order)                                                                           \
    X(box_index_matches_a_scan)                                                                    \
    X(polygons_match_integer_geometry)                                                             \
    X(damaged_shapes_are_read_safely)                                                              \
    X(solve_matches_brute_force)                                                                   \
    X(narrow_dags_stay_sound)                                                                      \
    X(rounds_match_brute_force)                                                                    \
    X(every_pair_of_options_solves)                                                                \
    X(every_pair_of_options_fills_a_budget)                                                        \
    X(every_pair_of_options_draws_a_curve)                                                         \
    X(tiny_weights_count_beside_huge_ones)                                                         \
    X(every_checkpoint_leaves_a_sound_answer)                                                      \
    X(every_memory_limit_holds)                                                                    \
    X(row_order_does_not_matter)                                                                   \
    X(larger_searches_agree)                                                                       \
    X(plans_match_brute_force)                                                                     \
    X(whole_questions_match_brute_force)                                                           \
    X(branching_agrees_with_rounds)                                                                \
    X(verifier_refuses_each_kind_of_broken_plan)                                                   \
    X(rival_is_greedy)                                                                             \
    X(areas_match_brute_force)                                                                     \
    X(ranks_match_brute_force)                                                                     \
    X(alternatives_match_brute_force)                                                              \
    X(local_search_finds_the_best_plans)                                                           \
    X(zones_match_brute_force)                                                                     \
    X(regrets_match_brute_force)                                                                   \
    X(steps_match_brute_force)                                                                     \
    X(narrow_plans_stay_sound)                                                                     \
    X(every_checkpoint_leaves_a_sound_plan)                                                        \
    X(every_memory_limit_leaves_a_sound_plan)                                                      \
    X(envelope_matches_brute_force_and_sweep)                                                      \
    X(envelope_solves_the_papers_example)                                                          \
    X(paper_keeps_its_theorem)                                                                     \
    X(shifted_keeps_its_guarantee)

#define DECLARE_TEST(name) void name(void);
TESTS(DECLARE_TEST)

#endif
