/* What a report searches for: its rival, and plans without an area. */
#include "check.h"
#include "method/areas.h"
#include "method/rival.h"
#include "plan_world.h"

/* A true plan or none; and for a plain count, each site is the cheapest after those before it. */
void rival_is_greedy(void)
{
    int n_plain = 0;

    FOR_SEEDS (1500) {
        PlanWorld *plans = plan_world_random(seed % 32 & ~FRACTIONAL);
        const World *world = &plans->world;
        Answer answer = {0};
        TestHost test;

        test_host_open(&test);

        Question question = plan_world_question(test.arena, plans);
        bool meets = plan_world_best(plans, 0) &&
                     rival_answer(test.arena, &question, &world->options, &answer);
        const Plan *plan = plan_world_find(plans, sites_as_bits(answer.sites, answer.n_sites));

        CHECK(!meets || (plan && plan_world_meets_goal(plans, plan) &&
                         plan->weight == answer.covered.weight));
        if (meets && plans->has_target && plans->n_zones == 0 && world->min_distance == 0 &&
            world->n_fixed == 0) {
            Instance counted = *question.instance;
            int taken[MAX_PLAN_SITES];

            counted.value = NULL;
            question.instance = &counted;
            for (int count = 0; count < world->n_sites; count++) {
                double least = INFINITY;

                for (int site = 0; site < world->n_sites; site++) {
                    taken[count] = site;
                    if (!(sites_as_bits(taken, count) >> site & 1))
                        least = fmin(least, world_cover(world, taken, count + 1).weight);
                }
                question.target = count + 1;
                CHECK(rival_answer(test.arena, &question, &world->options, &answer));
                CHECK(answer.n_sites == count + 1 && answer.covered.weight == least);
                memcpy(taken, answer.sites, sizeof(int) * (size_t)answer.n_sites);
            }
            n_plain++;
        }
        CHECK(test_host_close(&test));
    }
    CHECK(n_plain > 10);
}

static unsigned linked_to(const World *world, unsigned sites, double link)
{
    unsigned linked = 0;

    for (int a = 0; a < world->n_sites; a++)
        for (int b = 0; b < world->n_sites; b++)
            linked |= (unsigned)(sites >> b & 1 &&
                                 hypot(world->centres[a].x - world->centres[b].x,
                                       world->centres[a].y - world->centres[b].y) <= link)
                      << a;
    return linked;
}

/* Returns the area's sites. */
static unsigned check_area(const PlanWorld *plans, const Areas *areas, const Area *area,
                           bool had_work)
{
    const World *world = &plans->world;
    unsigned chosen = sites_as_bits(areas->plan->sites, areas->plan->n_sites);
    unsigned own = sites_as_bits(area->sites.items, area->sites.count);
    unsigned grown = 1U << area->sites.items[0];
    unsigned given = plans->required;

    for (int site = 0; site < world->n_sites; site++) {
        grown = linked_to(world, grown, areas->link) & chosen;
        given |= (unsigned)world->fixed[site] << site;
    }
    CHECK(grown == own);
    CHECK(area->is_given == !(own & ~given));
    CHECK(area == areas->list.items || area[-1].value >= area->value);
    if (area->is_given)
        return own;

    const Plan *best = plan_world_best(plans, linked_to(world, own, areas->link) & ~given);
    double optimum = !best ? NAN : plans->has_target ? best->weight : (double)best->value;

    CHECK(area->is_proven || !had_work);
    CHECK(best || isnan(area->reached));
    CHECK(!best || !area->is_proven || nearly(area->reached, optimum));
    CHECK(!(plans->has_target ? area->reached < optimum - 1e-9 : area->reached > optimum));
    return own;
}

void areas_match_brute_force(void)
{
    int n_areas = 0;

    FOR_SEEDS (1200) {
        PlanWorld *plans = plan_world_random(seed % 32);
        Options options = plans->world.options;
        bool has_work = seed % 3 > 0;
        Box boxes[MAX_PLAN_SITES];
        TestHost test;

        plan_world_name_sites(plans);
        test_host_open(&test);
        for (int site = 0; site < plans->world.n_sites; site++) {
            Position at = plans->world.centres[site];

            boxes[site] = (Box){at.x, at.y, at.x, at.y};
        }

        Question question = plan_world_question(test.arena, plans);
        Solution solution = question_solve(test.arena, &question, &options);

        if (solution.verdict == VERDICT_ANSWERED) {
            Areas areas =
                areas_find(test.arena, question.instance, solution.answers, boxes, random_below(4));
            unsigned left = sites_as_bits(solution.answers->sites, solution.answers->n_sites);

            options.max_work *= has_work;
            areas_weigh(&test.host, &areas, areas.list.count, &question, &options);
            for (int i = 0; i < areas.list.count; i++)
                left ^= check_area(plans, &areas, &areas.list.items[i], has_work);
            CHECK(left == 0);
            n_areas += areas.list.count;
        }
        CHECK(test_host_close(&test));
    }
    CHECK(n_areas > 1000);
}
