#include "method/areas.h"

#include "base/sort.h"
#include "base/turns.h"
#include "improve/mend.h"

enum {
    ANY_AREA = -1,
};

static bool are_linked(const Areas *areas, int one, int other)
{
    const Box *a = &areas->box[one];
    const Box *b = &areas->box[other];
    double x = GREATER(GREATER(a->min_x - b->max_x, b->min_x - a->max_x), 0);
    double y = GREATER(GREATER(a->min_y - b->max_y, b->min_y - a->max_y), 0);

    /* Seen from above, the far side of the globe lies under the near one. */
    return x * x + y * y <= areas->link * areas->link &&
           areas->instance->centre[one].z * areas->instance->centre[other].z >= 0;
}

static const BoxIndex *index_plan(Arena *arena, const Areas *areas)
{
    Box *around = NEW(arena, Box, areas->plan->n_sites);

    for (int i = 0; i < areas->plan->n_sites; i++)
        around[i] = box_grown(areas->box[areas->plan->sites[i]], areas->link);
    return box_index_create(arena, around, areas->plan->n_sites);
}

/* Numbers the areas in the order of their first sites, and returns how many there are. */
static int flood(Arena *scratch, Areas *areas)
{
    const Answer *plan = areas->plan;
    int *pending = NEW(scratch, int, plan->n_sites);
    IntVector near = {0};
    int count = 0;

    for (int first = 0; first < plan->n_sites; first++) {
        if (areas->area_of[first] >= 0)
            continue;
        areas->area_of[pending[0] = first] = count;
        for (int n_pending = 1; n_pending > 0 && areas->box;) {
            int site = plan->sites[pending[--n_pending]];

            box_index_find_meeting(areas->index, &areas->box[site], scratch, &near);
            for (const int *at = near.items; at < near.items + near.count; at++)
                if (areas->area_of[*at] < 0 && are_linked(areas, site, plan->sites[*at]))
                    areas->area_of[pending[n_pending++] = *at] = count;
        }
        count++;
    }
    return count;
}

Areas areas_find(Arena *arena, const Instance *instance, const Answer *plan, const Box *box,
                 double link)
{
    Areas areas = {.box = box,
                   .link = link,
                   .plan = plan,
                   .instance = instance,
                   .area_of = ints_filled(arena, -1, plan->n_sites)};

    if (plan->n_sites == 0)
        return areas;
    if (box)
        areas.index = index_plan(arena, &areas);

    Arena *scratch = arena_open(arena->host);
    int count = flood(scratch, &areas);
    Keyed *largest_first = NEW(scratch, Keyed, count);
    int *renumbered = NEW(scratch, int, count);

    for (int area = 0; area < count; area++)
        largest_first[area] = (Keyed){INFINITE_VALUE, area};
    for (int i = 0; i < plan->n_sites; i++)
        largest_first[areas.area_of[i]].key -= (uint64_t)instance_value(instance, plan->sites[i]);
    sort_keyed(arena->host, largest_first, count);
    RESERVE(arena, areas.list, count);
    for (int area = 0; area < count; area++) {
        renumbered[largest_first[area].item] = area;
        PUSH(arena, areas.list, (Area){.box = box_empty(), .reached = NAN});
    }
    for (int i = 0; i < plan->n_sites; i++) {
        Area *area = &areas.list.items[areas.area_of[i] = renumbered[areas.area_of[i]]];

        PUSH(arena, area->sites, plan->sites[i]);
        area->value += instance_value(instance, plan->sites[i]);
        if (box)
            box_extend(&area->box, &box[plan->sites[i]]);
        host_work(arena->host, 10);
    }
    arena_close(scratch);
    return areas;
}

/* Whether the site would belong to the area, or with ANY_AREA to some. */
static bool would_join(Arena *scratch, const Areas *areas, int number, int site, IntVector *near)
{
    box_index_find_meeting(areas->index, &areas->box[site], scratch, near);
    for (const int *at = near->items; at < near->items + near->count; at++)
        if ((number == ANY_AREA || areas->area_of[*at] == number) &&
            are_linked(areas, site, areas->plan->sites[*at]))
            return true;
    return false;
}

IntVector areas_outsiders(Arena *arena, const Areas *areas, const Answer *other)
{
    IntVector outsiders = {0};
    IntVector near = {0};
    bool *is_planned = NEW_ZEROED(arena, bool, areas->instance->n_sites);

    for (int i = 0; i < areas->plan->n_sites; i++)
        is_planned[areas->plan->sites[i]] = true;
    for (const int *site = other->sites; site < other->sites + other->n_sites; site++)
        if (!is_planned[*site] &&
            !(areas->index && would_join(arena, areas, ANY_AREA, *site, &near)))
            PUSH(arena, outsiders, *site);
    arena_free(arena, is_planned);
    arena_free(arena, near.items);
    return outsiders;
}

/* The sites that a plan without this area refuses, with those that the question does. */
static IntVector list_refused(Arena *arena, const Areas *areas, const Question *question,
                              int number)
{
    Arena *scratch = arena_open(arena->host);
    const Area *area = &areas->list.items[number];
    int n_sites = question->instance->n_sites;
    const bool *is_given = question_given(scratch, question);
    bool *is_out = NEW_ZEROED(scratch, bool, n_sites);
    Box around = box_grown(area->box, areas->link);
    IntVector refused = {0};
    IntVector near = {0};

    for (int i = 0; i < question->refused.count; i++)
        is_out[question->refused.items[i]] = true;
    for (int i = 0; i < area->sites.count; i++)
        is_out[area->sites.items[i]] = true;
    for (int site = 0; site < n_sites; site++)
        if (!is_given[site] &&
            (is_out[site] || (areas->box && boxes_meet(&around, &areas->box[site]) &&
                              would_join(scratch, areas, number, site, &near))))
            PUSH(arena, refused, site);
    host_work(arena->host, n_sites);
    arena_close(scratch);
    return refused;
}

typedef struct Weigher {
    Host *host;
    Areas *areas;
    const Question *question;
    Options options;
    const IntVector *refusals; /* for each area */
} Weigher;

static void mend_each(const Weigher *weigher, int count)
{
    Arena *scratch = arena_open(weigher->host);
    const Answer *plan = weigher->areas->plan;
    Job job = job_begin_whole(scratch, weigher->question, &weigher->options);
    const Problem *problem = job.scaled.problem;
    Selection *selection = selection_create(scratch, problem);
    IntVector chosen = problem_sites_from(scratch, problem, plan->sites, plan->n_sites);
    Goal goal = job_goal(&job);

    goal.max_weight -= job.scaled.n_rounded;
    selection_adopt(selection, chosen.items, chosen.count, INFINITE_VALUE);
    for (int number = 0; number < count; number++) {
        Arena *arena = arena_open(weigher->host);
        const IntVector *refused = &weigher->refusals[number];
        IntVector sites = problem_sites_from(arena, problem, refused->items, refused->count);
        bool is_needed = false; /* by a zone's minimum */

        for (int i = 0; i < refused->count; i++)
            is_needed |= job.presolved.is_fixed[refused->items[i]];

        Mended mended = mend_without(arena, selection, sites.items, sites.count, &goal);
        Area *area = &weigher->areas->list.items[number];

        area->is_proven = is_needed;
        if (mended.value >= 0 && !is_needed)
            area->reached = weigher->question->has_target
                                ? scale_weight(&job.scaled.scale, mended.weight)
                                : (double)scale_value(&job.scaled.scale, mended.value);
        arena_close(arena);
    }
    arena_close(scratch);
}

static Claim solve_without(void *context, int number, int64_t work)
{
    Weigher *weigher = context;
    Area *area = &weigher->areas->list.items[number];
    const Answer *plan = weigher->areas->plan;

    if (area->is_given || area->is_proven)
        return NO_CLAIM;

    Arena *scratch = arena_open(weigher->host);
    Question question = *weigher->question;

    question.refused = weigher->refusals[number];
    question.start = (IntVector){plan->sites, plan->n_sites, 0};
    weigher->options.max_work = work;

    Solution solution = question_solve(scratch, &question, &weigher->options);
    bool is_over = solution.verdict == VERDICT_CANNOT_FIT;

    area->is_proven = is_over && isnan(area->reached);
    if (solution.verdict == VERDICT_ANSWERED) {
        double reached = answer_reached(&question, solution.answers);

        is_over = solution.answers->status != STATUS_LIMIT_REACHED;
        area->is_proven = solution.answers->status == STATUS_OPTIMAL;
        if (area->is_proven || !question_prefers(&question, area->reached, reached))
            area->reached = reached;
    }
    arena_close(scratch);
    return is_over ? NO_CLAIM : claim_again(1, work);
}

void areas_weigh(Host *host, Areas *areas, int count, const Question *question,
                 const Options *options)
{
    ASSERT(count <= areas->list.count);
    if (count == 0)
        return;

    Arena *scratch = arena_open(host);
    int64_t end = host->work + options->max_work;
    const bool *is_given = question_given(scratch, question);
    IntVector *refusals = NEW(scratch, IntVector, count);
    Weigher weigher = {host, areas, question, *options, refusals};

    weigher.options.is_quiet = true;
    for (int number = 0; number < count; number++) {
        Area *area = &areas->list.items[number];

        refusals[number] = list_refused(scratch, areas, question, number);
        area->is_given = true;
        for (int i = 0; i < area->sites.count; i++)
            area->is_given &= is_given[area->sites.items[i]];
    }
    mend_each(&weigher, count);

    int64_t left = GREATER(end - host->work, 0);

    turns_take(host, (Tasks){count, {1, 0}, solve_without, &weigher},
               GREATER(left / count, FIRST_QUESTION_TURN), left);
    arena_close(scratch);
}
