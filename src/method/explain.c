#include "method/explain.h"

#include "base/attempt.h"
#include "base/sort.h"
#include "bound/fixing.h"
#include "base/turns.h"

#include "cover/atoms.h"

#include "improve/mend.h"
#include "rounds/absences.h"
#include "bound/cuts.h"

typedef struct Explainer {
    Arena *arena, *scratch;
    const Question *question;
    const Answer *answer;
    Job job;
    Goal goal;
    Regrets regrets;
    /* For each regret: its site in the problem, or -1 if a minimum needs it; and the scaled
     * figures.
     */
    int *own_number;
    Record *records;
    Threshold own, worst; /* of the answer, and of the mended selections */
    Prices prices;
    Wide floor;
    bool *is_likely; /* each of the instance's sites, to be in one that is no worse; or NULL */
    Instance likely;
    Record **record_of; /* each of the instance's sites */
    Recounter recounter;
    int *order;
    int64_t last_work;

} Explainer;

static void mend_each(Explainer *explainer)
{
    const Scaled *scaled = &explainer->job.scaled;
    Arena *scratch = arena_open(explainer->arena->host);
    Selection *selection = selection_create(scratch, scaled->problem);

    WholeValue most = problem_sum(scaled->problem, NULL, scaled->problem->n_sites);
    Goal surely_met = explainer->goal;

    surely_met.max_weight -= scaled->n_rounded;
    for (int i = 0; i < explainer->regrets.count; i++)
        if (explainer->own_number[i] >= 0)
            selection_add(selection, explainer->own_number[i]);
    explainer->own = explainer->worst = (Threshold){selection->value, (Weight)selection->weight};
    for (int i = 0; i < explainer->regrets.count; i++) {
        if (explainer->own_number[i] < 0)
            continue;

        Regret *regret = &explainer->regrets.items[i];
        Mended mended =
            mend_without(explainer->arena, selection, &explainer->own_number[i], 1, &surely_met);

        if (mended.value < 0)
            continue;
        explainer->records[i] = (Record){
            .goal = explainer->goal, .value = mended.value, .upper = mended.weight, .most = most};
        explainer->worst = (Threshold){LESSER(explainer->worst.least_value, mended.value),
                                       GREATER(explainer->worst.most_weight, mended.weight)};
        regret->reached = (double)scale_value(&scaled->scale, mended.value);
        regret->added = mended.added;
        PUSH(explainer->arena, regret->dropped, regret->site);
    }
    arena_close(scratch);
}

/* One that has the answer in hand, and knows the sites that any regret adds. */
static Verifier *open_verifier(Arena *arena, const Explainer *explainer)
{
    int count = explainer->regrets.count;
    Answer *known = NEW(arena, Answer, count + 1);

    for (int i = 0; i < count; i++)
        known[i] = (Answer){.n_sites = explainer->regrets.items[i].added.count,
                            .sites = explainer->regrets.items[i].added.items};
    known[count] = *explainer->answer;

    Verifier *verifier = verifier_create(arena, explainer->question->instance, known, count + 1);
    Breaches breaches = verifier_check(verifier, explainer->question, explainer->answer, STRICT);

    verifier_demand(arena->host, &breaches);
    return verifier;
}

static void weigh_mended(Explainer *explainer)
{
    Arena *scratch = arena_open(explainer->arena->host);
    Verifier *verifier = open_verifier(scratch, explainer);

    for (Regret *regret = explainer->regrets.items;
         regret < explainer->regrets.items + explainer->regrets.count; regret++)
        if (!isnan(regret->reached))
            regret->reached = verifier_weigh_change(verifier, &regret->added, &regret->dropped);
    arena_close(scratch);
}

static Answer figures_of(const Regret *regret)
{
    return (Answer){.value = (WholeValue)fmin(regret->reached, (double)INFINITE_VALUE),
                    .covered.weight = regret->reached,
                    .bound = regret->bound,
                    .status = regret->status};
}

static void verify_each(const Explainer *explainer)
{
    Arena *scratch = arena_open(explainer->arena->host);
    Verifier *verifier = open_verifier(scratch, explainer);
    Question without = question_refusing(scratch, explainer->question, -1);

    for (Regret *regret = explainer->regrets.items;
         regret < explainer->regrets.items + explainer->regrets.count; regret++) {
        if (isnan(regret->reached))
            continue;
        without.refused.items[without.refused.count - 1] = regret->site;

        Answer figures = figures_of(regret);
        Breaches breaches =
            verifier_check_change(verifier, &without, &regret->added, &regret->dropped, &figures);

        verifier_demand(scratch->host, &breaches);
    }
    arena_close(scratch);
}

static void tighten(const Explainer *explainer, Regret *regret, double bound)
{
    if (question_prefers(explainer->question, regret->bound, bound))
        regret->bound = bound;
}

/* The budget of excess that holds every selection that is no worse than one of these figures. */
static Weight budget_for(const Explainer *explainer, Threshold figures)
{
    const Goal *goal = &explainer->goal;

    if (goal->objective == LEAST_WEIGHT)
        figures = (Threshold){goal->target, figures.most_weight + explainer->job.scaled.n_rounded};
    else
        figures.most_weight = goal->max_weight;
    return saturated(figures.most_weight - explainer->floor -
                     credit(explainer->prices.goal, figures.least_value));
}

static void bound_each(void *context)
{
    Explainer *explainer = context;
    const Goal *goal = &explainer->goal;
    Arena *arena = arena_open(explainer->arena->host);
    PricedFlow priced = results_flow(arena, &explainer->job, *goal, explainer->answer);
    Problem problem = *priced.flow->problem;

    explainer->prices.goal = priced.prices.goal;
    explainer->floor = priced.floor;

    Weight budget = budget_for(explainer, explainer->worst);
    Weight *excess = NEW(arena, Weight, explainer->regrets.count);
    int *sites = NEW(arena, int, explainer->regrets.count);
    int count = 0;

    for (int i = 0; i < explainer->regrets.count; i++)
        if (explainer->own_number[i] >= 0)
            sites[count++] = explainer->own_number[i];
    fix_measure_absence(priced.flow, sites, count, excess);
    for (int i = 0, at = 0; i < explainer->regrets.count; i++)
        if (explainer->own_number[i] >= 0)
            tighten(explainer, &explainer->regrets.items[i],
                    fmax(results_bound_above(&explainer->job, goal, explainer->floor + excess[at++],
                                             priced.prices.goal),
                         0));
    if (budget >= 0 && budget <= MAX_PRICE) {
        /* The measuring has spent the first. */
        Flow *flow = flow_maximum(arena, &problem, priced.prices);

        flow->last_work = arena->host->work + (explainer->last_work - arena->host->work) / 8;

        const Fate *fate = fix_out(arena, flow, budget);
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
    WholeValue *value = NEW(explainer->scratch, WholeValue, instance->n_sites);

    for (int atom = 0; atom < atoms->sites.count; atom++) {
        int count = 0;

        FOR_EACH (site, atoms->sites, atom)
            if (explainer->is_likely[site])
                sites[count++] = site;
        atom_table_add(table, sites, count, (Contribution){.weight = atoms->weight[atom]});
    }
    for (int site = 0; site < instance->n_sites; site++)
        value[site] = explainer->is_likely[site] ? instance_value(instance, site) : 0;
    explainer->likely.atoms = atom_table_finish(explainer->scratch, table);
    explainer->likely.value = value;
}

/* The regret changes only at the end, as a limit may come at any allocation. */
static void adopt(const Explainer *explainer, Regret *regret, const Answer *other)
{
    const Answer *answer = explainer->answer;
    const int *rank = explainer->question->instance->rank;
    IntVector added = {0};
    IntVector dropped = {0};

    for (int i = 0, j = 0; i < answer->n_sites || j < other->n_sites;) {
        int old_rank = i < answer->n_sites ? rank[answer->sites[i]] : INT32_MAX;
        int new_rank = j < other->n_sites ? rank[other->sites[j]] : INT32_MAX;

        if (old_rank < new_rank)
            PUSH(explainer->arena, dropped, answer->sites[i]);
        if (new_rank < old_rank)
            PUSH(explainer->arena, added, other->sites[j]);
        i += old_rank <= new_rank;
        j += new_rank <= old_rank;
    }
    arena_free(explainer->arena, regret->added.items);
    arena_free(explainer->arena, regret->dropped.items);
    regret->added = added;
    regret->dropped = dropped;
    regret->reached = answer_reached(explainer->question, other);
}

/* `rounding` is that of the bound, as in an answer. */
static void grade(const Explainer *explainer, Regret *regret, double rounding)
{
    regret->status = regret->is_impossible ? STATUS_OPTIMAL : STATUS_LIMIT_REACHED;
    if (isnan(regret->reached))
        return;

    Answer graded = figures_of(regret);

    graded.rounding = rounding;
    results_grade(&graded, explainer->question, explainer->job.options);
    regret->bound = graded.bound;
    regret->status = graded.status;
}

static void take_selection(Explainer *explainer, Regret *regret, Record *record)
{
    const Question *question = explainer->question;
    Job job = explainer->job;

    job.arena = arena_open(job.host);

    Answer other = results_bounded(&job, record);

    other.covered = recount_answer(&explainer->recounter, &other, NULL, NULL);
    if (question->has_target ||
        (other.covered.weight <= question->max_weight && (double)other.value > regret->reached))
        adopt(explainer, regret, &other);
    arena_close(job.arena);
}

static bool learn(void *context, int site, bool is_new)
{
    Explainer *explainer = context;
    Record *record = explainer->record_of[site];
    Regret *regret = &explainer->regrets.items[record - explainer->records];

    if (is_new)
        take_selection(explainer, regret, record);

    Answer proof;

    results_bound(&explainer->job, record, &proof);
    tighten(explainer, regret, proof.bound);
    grade(explainer, regret, proof.rounding);
    return regret->status == STATUS_LIMIT_REACHED;
}

static void solve_together(void *context)
{
    Explainer *explainer = context;
    const Scaled *scaled = &explainer->job.scaled;
    const Instance *instance = explainer->question->instance;
    Arena *arena = arena_open(explainer->arena->host);
    IntVector likely = {0};

    RESERVE(arena, likely, 1);
    for (int site = 0; site < scaled->problem->n_sites; site++)
        if (explainer->is_likely[scaled->problem->origin[site]])
            PUSH(arena, likely, site);

    const Problem *problem =
        problem_restrict(arena, scaled->problem, likely.items, likely.count, NULL);
    Absences absences = {.problem = problem,
                         .board = scoreboard_create(arena, problem, scaled->scale, explainer->goal,
                                                    explainer->goal.target),
                         .prices = explainer->prices,
                         .floor = explainer->floor,
                         .is_open = NEW_ZEROED(arena, bool, instance->n_sites),
                         .records = explainer->record_of = NEW(arena, Record *, instance->n_sites),
                         .learn = learn,
                         .context = explainer};

    explainer->recounter = recounter_create(
        arena, instance,
        &(Answer){.n_sites = instance->n_sites, .sites = ints_ascending(arena, instance->n_sites)},
        1);
    for (int i = 0; i < explainer->regrets.count; i++) {
        const Regret *regret = &explainer->regrets.items[i];

        absences.is_open[regret->site] =
            regret->status == STATUS_LIMIT_REACHED && !isnan(regret->reached);
        absences.records[regret->site] = &explainer->records[i];
        explainer->records[i].sites = absences.board->records->sites;
    }
    absences_settle(&absences, budget_for(explainer, explainer->own));
    arena_close(arena);
}

/* Only a site that has a mended selection can be solved among the likely ones. */
static Claim solve_without(void *context, int number, int64_t work)
{
    const Explainer *explainer = context;
    const Answer *answer = explainer->answer;
    Regret *regret = &explainer->regrets.items[explainer->order[number]];

    if (regret->status != STATUS_LIMIT_REACHED)
        return NO_CLAIM;

    Arena *scratch = arena_open(explainer->arena->host);
    Question question = question_refusing(scratch, explainer->question, regret->site);
    Options options = *explainer->job.options;

    question.instance = isnan(regret->reached) ? question.instance : &explainer->likely;
    question.start = (IntVector){answer->sites, answer->n_sites, 0};
    options.max_work = work;
    options.is_quiet = true;

    Solution solution = question_solve(scratch, &question, &options);

    regret->is_impossible = solution.verdict == VERDICT_CANNOT_FIT && isnan(regret->reached);
    if (solution.verdict == VERDICT_ANSWERED) {
        if (solution.answers->status == STATUS_OPTIMAL ||
            !question_prefers(&question, regret->reached,
                              answer_reached(&question, solution.answers)))
            adopt(explainer, regret, solution.answers);
        tighten(explainer, regret, solution.answers->bound);
    }
    grade(explainer, regret, 0);
    arena_close(scratch);
    return regret->status == STATUS_LIMIT_REACHED ? claim_again(1, work) : NO_CLAIM;
}

static void begin(Explainer *explainer, const Options *options)
{
    const Question *question = explainer->question;
    const Answer *answer = explainer->answer;
    Job *job = &explainer->job;
    int *number = ints_filled(explainer->scratch, -1, question->instance->n_sites);
    const bool *is_given = question_given(explainer->scratch, question);

    *job = job_begin_whole(explainer->scratch, question, options);
    explainer->goal = job_goal(job);
    explainer->goal.epsilon = 0;

    explainer->own_number = NEW(explainer->scratch, int, answer->n_sites);
    explainer->records = NEW_ZEROED(explainer->scratch, Record, answer->n_sites);
    for (int site = 0; site < job->scaled.problem->n_sites; site++)
        number[job->scaled.problem->origin[site]] = site;
    for (int i = 0; i < answer->n_sites; i++) {
        int site = answer->sites[i];

        if (is_given[site])
            continue;
        explainer->own_number[explainer->regrets.count] = number[site];
        PUSH(explainer->arena, explainer->regrets,
             (Regret){.site = site,
                      .place = i,
                      .reached = NAN,
                      .bound = answer->bound,
                      .is_impossible = job->presolved.is_fixed[site]});
    }
}

/* The hardest to replace come first. */
static void solve_each(void *context)
{
    Explainer *explainer = context;

    Host *host = explainer->arena->host;
    int count = explainer->regrets.count;
    Keyed *worst_first = NEW(explainer->scratch, Keyed, count);
    bool is_any_open = false;

    for (int i = 0; i < count; i++) {
        double reached = explainer->regrets.items[i].reached;

        is_any_open |= explainer->regrets.items[i].status == STATUS_LIMIT_REACHED;
        worst_first[i] = (Keyed){
            isnan(reached) ? 0
                           : key_of_double(explainer->question->has_target ? -reached : reached),
            i};
    }
    if (explainer->is_likely && is_any_open)
        keep_likely(explainer);
    explainer->order = NEW(explainer->scratch, int, count);
    sort_into(host, worst_first, count, explainer->order);
    turns_take(host, (Tasks){count, {1, 0}, solve_without, explainer}, FIRST_QUESTION_TURN,
               explainer->last_work - host->work);
}

Regrets explain_answer(Arena *arena, const Question *question, const Options *options,
                       const Answer *answer)
{
    Host *host = arena->host;
    Explainer explainer = {.arena = arena,
                           .scratch = arena_open(host),
                           .question = question,
                           .answer = answer,
                           .likely = *question->instance,
                           .last_work = host->work + options->max_work};

    begin(&explainer, options);
    mend_each(&explainer);
    if (question->has_target)
        weigh_mended(&explainer);
    attempt_run(host, options->max_work, bound_each, &explainer);
    for (int i = 0; i < explainer.regrets.count; i++)
        grade(&explainer, &explainer.regrets.items[i], 0);

    const Problem *problem = explainer.job.scaled.problem;

    if (explainer.is_likely && cuts_can_price(problem) && answer->status != STATUS_LIMIT_REACHED)
        attempt_run(host, (explainer.last_work - host->work) / 8 * 7, solve_together, &explainer);
    attempt_fits(host, solve_each, &explainer);
    arena_close(explainer.scratch);
    verify_each(&explainer);
    return explainer.regrets;
}
