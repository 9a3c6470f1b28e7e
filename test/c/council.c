/* Ranks and alternatives against brute force. */
#include "check.h"
#include "method/alternatives.h"
#include "method/rank.h"
#include "plan_world.h"

typedef struct Subsets {
    double weight[1 << MAX_PLAN_SITES], value[1 << MAX_PLAN_SITES];
    unsigned given, barred;
} Subsets;

static const Subsets *weigh_subsets(const PlanWorld *plans)
{
    static Subsets subsets;
    const World *world = &plans->world;

    subsets.given = plans->required;
    subsets.barred = plans->refused;
    for (int site = 0; site < world->n_sites; site++)
        subsets.given |= (unsigned)world->fixed[site] << site;
    for (unsigned bits = 0; bits < 1U << world->n_sites; bits++) {
        int sites[MAX_PLAN_SITES];
        int count = 0;

        subsets.value[bits] = 0;
        for (int site = 0; site < world->n_sites; site++) {
            if (bits >> site & 1) {
                sites[count++] = site;
                subsets.value[bits] += (double)plans->value[site];
            }
        }
        subsets.weight[bits] = world_cover(world, sites, count).weight;
    }
    return &subsets;
}

/* The least, over the sets with the site, of the most that a part of the set without it saves for
 * its value. */
static double true_price(const Subsets *subsets, int n_sites, int site)
{
    double least = INFINITY;

    for (unsigned bits = 0; bits < 1U << n_sites; bits++) {
        if (!(bits >> site & 1) || bits & subsets->barred || ~bits & subsets->given)
            continue;

        unsigned loose = bits & ~subsets->given & ~(1U << site);
        double most = 0;

        for (unsigned part = loose, is_last = false; !is_last && most < least;
             part = (part - 1) & loose) {
            most = fmax(most, (subsets->weight[bits] - subsets->weight[part | subsets->given]) /
                                  (subsets->value[bits] - subsets->value[part | subsets->given]));
            is_last = part == 0;
        }
        least = fmin(least, most);
    }
    return least;
}

static void check_rank(const PlanWorld *plans, const Subsets *subsets, const Answer *answer,
                       const Ranking *ranking, int site)
{
    const Rank *rank = &ranking->of_site[site];
    unsigned chosen = sites_as_bits(answer->sites, answer->n_sites);
    unsigned blockers = 0;

    CHECK(fabs(rank->own - subsets->weight[1U << site]) < 1e-9);
    CHECK(fabs(rank->added - (subsets->weight[chosen | 1U << site] - subsets->weight[chosen])) <
          1e-9);
    for (int other = 0; other < plans->world.n_sites; other++)
        blockers |= (unsigned)(other != site && world_conflict(&plans->world, site, other))
                        << other &
                    chosen;
    CHECK(blockers ==
          sites_as_bits(list_items(&ranking->blockers, site), list_size(&ranking->blockers, site)));
    CHECK(isnan(rank->price) ==
          (((subsets->given | subsets->barred) >> site & 1) || plans->value[site] == 0));
    if (!isnan(rank->price)) {
        double price = true_price(subsets, plans->world.n_sites, site);

        CHECK(fabs(rank->price - price) <= 0.01 * price + 1e-12 / (double)plans->value[site]);
    }
    CHECK(isnan(rank->bound) ||
          (plans->has_target ? rank->bound >= answer->bound : rank->bound <= answer->bound));
    CHECK(isnan(rank->bound) || !(plans->refused >> site & 1));
    for (const Plan *plan = plans->plans; plan < plans->plans + plans->n_plans; plan++)
        if (plan->sites >> site & 1 && plan_world_meets_goal(plans, plan))
            CHECK(plans->has_target ? rank->bound <= plan->weight + 1e-11
                                    : rank->bound >= (double)plan->value);
}

void ranks_match_brute_force(void)
{
    int n_raised = 0;

    FOR_SEEDS (1000) {
        PlanWorld *plans = plan_world_random(seed % 32);
        TestHost test;

        if (plans->world.n_sites > 9)
            continue;
        plan_world_name_sites(plans);
        test_host_open(&test);

        Question question = plan_world_question(test.arena, plans);
        Solution solution = question_solve(test.arena, &question, &plans->world.options);

        if (solution.verdict == VERDICT_ANSWERED) {
            Ranking ranking =
                rank_sites(test.arena, &question, &plans->world.options, solution.answers);
            const Subsets *subsets = weigh_subsets(plans);

            CHECK(ranking.n_imprecise == 0);
            for (int site = 0; site < plans->world.n_sites; site++) {
                check_rank(plans, subsets, solution.answers, &ranking, site);
                n_raised += question_prefers(&question, solution.answers->bound,
                                             ranking.of_site[site].bound);
            }
        }
        CHECK(test_host_close(&test));
    }
    CHECK(n_raised > 100);
}

static unsigned near_to(const World *world, unsigned sites)
{
    unsigned near = sites;

    for (int a = 0; a < world->n_sites; a++)
        for (int b = 0; b < world->n_sites; b++)
            near |= (unsigned)(sites >> b & 1 &&
                               fabs(world->centres[a].x - world->centres[b].x) +
                                       fabs(world->centres[a].y - world->centres[b].y) <=
                                   2)
                    << a;
    return near;
}

static void mark_near(void *world, const IntVector *sites, bool *is_near)
{
    unsigned near = near_to(world, sites_as_bits(sites->items, sites->count));

    for (int site = 0; site < ((const World *)world)->n_sites; site++)
        is_near[site] = near >> site & 1;
}

/* Leaves only the plans that differ from this one by so many quarters. */
static void keep_different(PlanWorld *plans, const Subsets *subsets, const Answer *answer,
                           int quarters)
{
    unsigned own = sites_as_bits(answer->sites, answer->n_sites) & ~subsets->given;
    unsigned near = near_to(&plans->world, own) & ~subsets->given;
    int count = 0;

    for (int i = 0; i < plans->n_plans && own; i++)
        if (4 * subsets->value[plans->plans[i].sites & near] <=
            (4 - quarters) * subsets->value[own])
            plans->plans[count++] = plans->plans[i];
    plans->n_plans = count;
}

void alternatives_match_brute_force(void)
{
    int n_later = 0;

    FOR_SEEDS (1200) {
        PlanWorld *plans = plan_world_random(seed % 32);
        int quarters = 1 + random_below(4);
        TestHost test;

        /* Short turns give annealing a part. */
        plans->world.options.effort.first_turn = seed % 2 ? FIRST_TURN : 16;

        plan_world_name_sites(plans);
        test_host_open(&test);

        Question question = plan_world_question(test.arena, plans);
        Solution solution = question_solve(test.arena, &question, &plans->world.options);

        if (solution.verdict == VERDICT_ANSWERED) {
            Alternatives alternatives =
                alternatives_find(test.arena, &question, &plans->world.options, solution.answers,
                                  (Variety){4, quarters / 4.0, mark_near, &plans->world});
            const Subsets *subsets = weigh_subsets(plans);

            for (int i = 0; i < alternatives.found.count; i++) {
                plan_world_check(plans, &alternatives.found.items[i].answer, true);
                CHECK(i == 0 || alternatives.found.items[i].differs >= quarters / 4.0 - 1e-12);
                keep_different(plans, subsets, &alternatives.found.items[i].answer, quarters);
            }

            const Plan *next = plan_world_best(plans, 0);

            CHECK(alternatives.found.count == 4 || !next ||
                  subsets->value[next->sites & ~subsets->given] == 0);
            n_later += alternatives.found.count - 1;
        }
        CHECK(test_host_close(&test));
    }
    CHECK(n_later > 150);
}
