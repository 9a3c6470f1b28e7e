#include "method/explain.h"

#include "base/attempt.h"
#include "base/sort.h"
#include "bound/fixing.h"
#include "bound/pricing.h"
#include "cover/atoms.h"
#include "improve/greedy.h"
#include "improve/selection.h"

typedef struct Explainer {
    Arena *arena, *scratch;
    const Question *question;
    const Answer *answer;
    Job job;
    Goal goal;
    Regrets regrets;
    int *own_number; /* of each regret's site in the problem; -1 if a floor needs it */
    Wanted worst;    /* of the mended selections */
    bool *is_likely; /* each of the instance's sites, to be in one that is no worse; NULL if all are
                      */
    Instance likely;
    int *order;
} Explainer;

/* Adds the cheapest sites while the goal needs or allows them. Returns whether it is met. */
static bool mend(const Explainer *explainer, Selection *selection, int zone, IntVector *added)
{
    const Goal *goal = &explainer->goal;
    Weight room = goal->max_weight - explainer->job.scaled.n_rounded;

    for (;;) {
        bool is_needed = selection->n_short > 0 || selection->value < goal->target;
        int site = selection_cheapest(selection, selection->n_short > 0 ? zone : NO_ZONE);

        if (site < 0 || (goal->objective == LEAST_WEIGHT
                             ? !is_needed
                             : selection->weight + selection->marginal[site] > room))
            return !is_needed;
        selection_add(selection, site);
        PUSH(explainer->arena, *added, site);
    }
}

static void replace_each(Explainer *explainer)
{
    const Problem *problem = explainer->job.scaled.problem;
    const Scale *scale = &explainer->job.scaled.scale;
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);

    for (int i = 0; i < explainer->regrets.count; i++)
        if (explainer->own_number[i] >= 0)
            selection_add(selection, explainer->own_number[i]);

    Wide before = selection->weight;

    explainer->worst = (Wanted){selection->value, (Weight)before};
    for (int i = 0; i < explainer->regrets.count; i++) {
        Regret *regret = &explainer->regrets.items[i];
        int site = explainer->own_number[i];

        if (site < 0)
            continue;
        selection_drop(selection, site);
        selection_hold(selection, site, 1);

        bool is_met = mend(explainer, selection, problem_zone(problem, site), &regret->added);

        if (is_met) {
            regret->reached = explainer->question->has_target
                                  ? explainer->answer->covered.weight +
                                        ldexp((double)(selection->weight - before), -scale->shift)
                                  : (double)scale_value(scale, selection->value);
            explainer->worst =
                (Wanted){LESSER(explainer->worst.least_value, selection->value),
                         GREATER(explainer->worst.most_weight, (Weight)selection->weight)};
            PUSH(explainer->arena, regret->dropped, regret->site);
        }
        for (int at = 0; at < regret->added.count; at++) {
            selection_drop(selection, regret->added.items[at]);
            regret->added.items[at] = problem->origin[regret->added.items[at]];
        }
        regret->added.count = is_met ? regret->added.count : 0;
        selection_hold(selection, site, -1);
        selection_add(selection, site);
    }
    arena_close(scratch);
}

static void tighten(const Explainer *explainer, Regret *regret, double bound)
{
    if (question_prefers(explainer->question, regret->bound, bound))
        regret->bound = bound;
}

static void bound_by_floor(const Explainer *explainer, Regret *regret, Wide floor, Price price)
{
    const Scaled *scaled = &explainer->job.scaled;
    const Goal *goal = &explainer->goal;
    Weight unit = scaled->scale.unit;
    Weight least =
        (GREATER(saturated(floor + credit(price, goal->target)), 0) + unit - 1) / unit * unit;

    if (goal->objective == LEAST_WEIGHT)
        tighten(explainer, regret,
                scale_weight(&scaled->scale, least) *
                    (explainer->job.presolved.has_fractions || scaled->n_rounded > 0 ? 1 - 0x1p-48
                                                                                     : 1));
    else if (price_affords(price, goal->max_weight - floor) <
             problem_sum(scaled->problem, NULL, scaled->problem->n_sites))
        tighten(explainer, regret,
                (double)scale_value(&scaled->scale,
                                    GREATER(price_affords(price, goal->max_weight - floor), 0)));
}

/* The prices ignore spacing, which only weakens what they prove. */
static void bound_each(void *context)
{
    Explainer *explainer = context;
    const Goal *goal = &explainer->goal;
    Arena *arena = arena_open(explainer->arena->host);
    Problem problem = *explainer->job.scaled.problem;
    Value priced_from = 0;

    problem.spacing = NULL;

    Scoreboard *board =
        scoreboard_create(arena, &problem, explainer->job.scaled.scale, *goal, goal->target);

    greedy_start(&problem, board);

    Prices prices = pricing_by_cuts(arena, &problem, board, board->records, &priced_from);
    Flow *flow = flow_maximum(arena, &problem, prices);
    Wide floor = flow->floor + prices_premium(&prices, &problem.worth->zones);
    Wanted worst =
        goal->objective == LEAST_WEIGHT
            ? (Wanted){goal->target, explainer->worst.most_weight + explainer->job.scaled.n_rounded}
            : (Wanted){explainer->worst.least_value, goal->max_weight};
    Weight budget = saturated(worst.most_weight - floor - credit(prices.goal, worst.least_value));
    Weight *excess = NEW(arena, Weight, explainer->regrets.count);
    int *sites = NEW(arena, int, explainer->regrets.count);
    int count = 0;

    for (int i = 0; i < explainer->regrets.count; i++)
        if (explainer->own_number[i] >= 0)
            sites[count++] = explainer->own_number[i];
    fix_measure_absence(flow, sites, count, excess);
    for (int i = 0, at = 0; i < explainer->regrets.count; i++)
        if (explainer->own_number[i] >= 0)
            bound_by_floor(explainer, &explainer->regrets.items[i], floor + excess[at++],
                           prices.goal);
    if (budget >= 0 && budget <= MAX_PRICE) {
        const Fate *fate = fix_out(arena, flow_maximum(arena, &problem, prices), budget);
        bool *is_likely = NEW(explainer->scratch, bool, problem.instance->n_sites);

        memcpy(is_likely, explainer->job.presolved.is_fixed, problem.instance->n_sites);
        for (int site = 0; site < problem.n_sites; site++)
            is_likely[problem.origin[site]] = fate[site] == FATE_OPEN;
        explainer->is_likely = is_likely;
    }
    arena_close(arena);
}

/* The instance with only the likely sites over its atoms. */
static void keep_likely(Explainer *explainer)
{
    const Instance *instance = explainer->question->instance;
    const Atoms *atoms = &instance->atoms;
    AtomTable *table = atom_table_create(explainer->arena->host, false, false);
    int *sites = NEW(explainer->scratch, int, instance->n_sites);
    Value *value = NEW(explainer->scratch, Value, instance->n_sites);

    for (int atom = 0; atom < atoms->sites.count; atom++) {
        int count = 0;

        FOR_EACH (site, atoms->sites, atom)
            if (explainer->is_likely[site])
                sites[count++] = site;
        atom_table_add(table, sites, count, (Share){.weight = atoms->weight[atom]});
    }
    for (int site = 0; site < instance->n_sites; site++)
        value[site] = explainer->is_likely[site] ? instance_value(instance, site) : 0;
    explainer->likely.atoms = atom_table_finish(explainer->scratch, table);
    explainer->likely.value = value;
}

static void note_difference(const Explainer *explainer, Regret *regret, const Answer *other)
{
    const Answer *answer = explainer->answer;
    const int *rank = explainer->question->instance->rank;

    regret->added.count = regret->dropped.count = 0;
    for (int i = 0, j = 0; i < answer->n_sites || j < other->n_sites;) {
        int old_rank = i < answer->n_sites ? rank[answer->sites[i]] : INT32_MAX;
        int new_rank = j < other->n_sites ? rank[other->sites[j]] : INT32_MAX;

        if (old_rank < new_rank)
            PUSH(explainer->arena, regret->dropped, answer->sites[i]);
        if (new_rank < old_rank)
            PUSH(explainer->arena, regret->added, other->sites[j]);
        i += old_rank <= new_rank;
        j += new_rank <= old_rank;
    }
}

static void grade(const Explainer *explainer, Regret *regret)
{
    Answer graded = {.bound = regret->bound,
                     .status = regret->is_impossible ? STATUS_OPTIMAL : STATUS_LIMIT_REACHED};

    if (!isnan(regret->reached)) {
        if (question_prefers(explainer->question, regret->reached,
                             graded.bound)) /* by a last digit */
            graded.bound = regret->bound = regret->reached;
        results_grade(&graded, regret->reached, explainer->job.options);
    }
    regret->status = graded.status;
}

/* A site without value is never chosen. Only one that has a mended selection can be solved among
 * the likely. */
static bool solve_without(void *context, int number, const Options *options)
{
    const Explainer *explainer = context;
    Regret *regret = &explainer->regrets.items[explainer->order[number]];
    Question question = *explainer->question;

    if (regret->status != STATUS_LIMIT_REACHED)
        return false;

    Arena *scratch = arena_open(explainer->arena->host);
    Instance instance = isnan(regret->reached) ? *question.instance : explainer->likely;
    Value *value = NEW(scratch, Value, instance.n_sites);

    for (int site = 0; site < instance.n_sites; site++)
        value[site] = site == regret->site ? 0 : instance_value(&instance, site);
    instance.value = value;
    question.instance = &instance;

    Solution solution = question_solve(scratch, &question, options);

    regret->is_impossible = solution.verdict == VERDICT_CANNOT_FIT && isnan(regret->reached);
    if (solution.verdict == VERDICT_ANSWERED) {
        double reached = question_reached(&question, solution.answers);

        if (solution.answers->status == STATUS_OPTIMAL ||
            !question_prefers(&question, regret->reached, reached)) {
            regret->reached = reached;
            note_difference(explainer, regret, solution.answers);
        }
        tighten(explainer, regret, solution.answers->bound);
    }
    grade(explainer, regret);
    arena_close(scratch);
    return regret->status == STATUS_LIMIT_REACHED;
}

static void begin(Explainer *explainer, const Options *options)
{
    const Question *question = explainer->question;
    const Answer *answer = explainer->answer;
    Job *job = &explainer->job;
    int *number = ints_filled(explainer->scratch, -1, question->instance->n_sites);

    *job = job_begin(explainer->scratch, question->instance, options);
    job->scaled = presolve_scale(explainer->scratch, &job->presolved, job->presolved.total);

    double room =
        fmin(question->max_weight * (1 + 0x1p-50) - job->presolved.base, 2 * job->presolved.total);

    explainer->goal =
        question->has_target
            ? (Goal){LEAST_WEIGHT, presolve_target(&job->presolved, question->target), 0, 0}
            : (Goal){MOST_VALUE, 0, (Weight)ldexp(fmax(room, 0), job->scaled.scale.shift), 0};
    explainer->own_number = NEW(explainer->scratch, int, answer->n_sites);
    for (int site = 0; site < job->scaled.problem->n_sites; site++)
        number[job->scaled.problem->origin[site]] = site;
    for (int i = 0; i < answer->n_sites; i++) {
        int site = answer->sites[i];

        if (question->instance->fixed[site])
            continue;
        explainer->own_number[explainer->regrets.count] = number[site];
        PUSH(explainer->arena, explainer->regrets,
             (Regret){.site = site,
                      .reached = NAN,
                      .bound = answer->bound,
                      .is_impossible = job->presolved.is_fixed[site]});
    }
}

Regrets explain_answer(Arena *arena, const Question *question, const Options *options,
                       const Answer *answer)
{
    Host *host = arena->host;
    Explainer explainer = {.arena = arena,
                           .scratch = arena_open(host),
                           .question = question,
                           .answer = answer,
                           .likely = *question->instance};
    Options rest = *options;
    int64_t before = host->work;

    begin(&explainer, options);
    replace_each(&explainer);
    attempt_run(host, options->max_work, bound_each, &explainer);
    if (explainer.is_likely)
        keep_likely(&explainer);

    int count = explainer.regrets.count;
    Keyed *worst_first = NEW(explainer.scratch, Keyed, count);

    for (int i = 0; i < count; i++) {
        double reached = explainer.regrets.items[i].reached;

        grade(&explainer, &explainer.regrets.items[i]);
        worst_first[i] = (Keyed){
            isnan(reached) ? 0 : key_of_double(question->has_target ? -reached : reached), i};
    }
    explainer.order = NEW(explainer.scratch, int, count);
    sort_into(host, worst_first, count, explainer.order);
    rest.max_work -= host->work - before;
    question_share_work(host, &rest, count, false, solve_without, &explainer);
    arena_close(explainer.scratch);
    return explainer.regrets;
}
