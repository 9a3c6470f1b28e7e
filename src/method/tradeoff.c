#include "method/tradeoff.h"

#include "improve/greedy.h"

enum {
    TARGETS_PER_STEP = 10, /* at most, for a whole curve to cost less than the steps apart */
    CURVE_WORK = 1 << 26,
};

typedef struct Tradeoff {
    Arena *arena;
    const Question *question;
    const Options *options;
    int n_steps;
    Step *steps;
    Staircase staircase;
} Tradeoff;

static void take_selection(Answer *answer, const Answer *other)
{
    answer->n_sites = other->n_sites;
    answer->sites = other->sites;
    answer->value = other->value;
    answer->covered = other->covered;
}

static void keep_better(const Tradeoff *tradeoff, Step *step, const Solution *solution)
{
    const Question *question = tradeoff->question;

    if (solution->verdict != VERDICT_ANSWERED) {
        if (step->verdict != VERDICT_ANSWERED)
            *step = (Step){.verdict = solution->verdict, .shortfall = solution->shortfall};
        return;
    }

    Answer answer = *solution->answers;

    answer.sites = ints_copy(tradeoff->arena, answer.sites, answer.n_sites);
    if (step->verdict == VERDICT_ANSWERED) {
        if (question_prefers(question, question_reached(question, &step->answer),
                             question_reached(question, &answer)))
            take_selection(&answer, &step->answer);
        if (question_prefers(question, answer.bound, step->answer.bound))
            answer.bound = step->answer.bound;
    }
    *step = (Step){.verdict = VERDICT_ANSWERED, .answer = answer};
}

static Question question_at(Arena *arena, const Tradeoff *tradeoff, int number)
{
    return tradeoff->staircase.question_at(tradeoff->staircase.context, arena, number + 1,
                                           tradeoff->n_steps);
}

static bool solve_step(void *context, int number, const Options *options)
{
    const Tradeoff *tradeoff = context;

    if (tradeoff->steps[number].verdict == VERDICT_ANSWERED &&
        tradeoff->steps[number].answer.status != STATUS_LIMIT_REACHED)
        return false;

    Arena *scratch = arena_open(tradeoff->arena->host);
    Question question = question_at(scratch, tradeoff, number);
    Solution solution = question_solve(scratch, &question, options);
    bool is_open = solution.verdict == VERDICT_ANSWERED
                       ? solution.answers->status == STATUS_LIMIT_REACHED
                       : solution.verdict == VERDICT_NO_FIT_FOUND;

    keep_better(tradeoff, &tradeoff->steps[number], &solution);
    arena_close(scratch);
    return is_open;
}

/* What each site is worth, if the target is in effect a small count; or else 0. */
static Value common_value(const Question *question, int n_steps)
{
    const Instance *instance = question->instance;
    Value value = instance->n_sites > 0 ? instance_value(instance, 0) : 0;
    Value most = LESSER(TARGETS_PER_STEP * LESSER(n_steps, 100), instance->n_sites);

    for (int site = 0; site < instance->n_sites; site++)
        if (instance_value(instance, site) != value || instance->fixed[site])
            return 0;
    return question->has_target && instance->zones.count == 0 && !instance->spacing &&
                   question->target > 0 && question->target <= most * value
               ? value
               : 0;
}

/* One search answers all smaller counts nearly for free, unless it is hard. */
static void try_curve(const Tradeoff *tradeoff, Value value)
{
    Arena *scratch = arena_open(tradeoff->arena->host);
    Instance counted = *tradeoff->question->instance;
    Options options = *tradeoff->options;

    counted.value = NULL;
    options.max_work = LESSER(options.max_work / 4, CURVE_WORK);
    options.is_quiet = true;

    Solution curve = solve_cheapest(scratch, &counted, 1,
                                    (tradeoff->question->target + value - 1) / value, &options);

    for (int i = 0; i < tradeoff->n_steps && curve.verdict == VERDICT_ANSWERED; i++) {
        Answer answer = curve.answers[(question_at(scratch, tradeoff, i).target - 1) / value];

        answer.value *= value;
        keep_better(tradeoff, &tradeoff->steps[i],
                    &(Solution){.verdict = VERDICT_ANSWERED, .answers = &answer});
    }
    arena_close(scratch);
}

static bool are_nested(const Question *question)
{
    const Zones *zones = &question->instance->zones;

    for (int zone = 0; zone < zones->count && !question->has_target; zone++)
        if (zones->range[zone].least > 0)
            return false;
    return true;
}

/* Drops the sites that a harder step's selection does not need at this one. */
static void trim(const Tradeoff *tradeoff, Step *step)
{
    Arena *scratch = arena_open(tradeoff->arena->host);
    Question question = question_at(scratch, tradeoff, (int)(step - tradeoff->steps));
    Job job = job_begin_whole(scratch, question.instance, tradeoff->options);
    Record record = {.goal = {LEAST_WEIGHT, presolve_target(&job.presolved, question.target), 0, 0},
                     .sites = NEW(scratch, int, step->answer.n_sites)};

    for (int i = 0; i < step->answer.n_sites; i++)
        if (!job.presolved.is_fixed[step->answer.sites[i]])
            record.sites[record.count++] = step->answer.sites[i];
    record.value = INFINITE_VALUE; /* until it is counted */
    greedy_trim(job.scaled.problem, &record);

    Answer trimmed = results_counted(&job, &record);

    trimmed.sites = ints_copy(tradeoff->arena, trimmed.sites, trimmed.n_sites);
    take_selection(&step->answer, &trimmed);
    arena_close(scratch);
}

/* Selections pass towards the easier steps, and bounds towards the harder. */
static void pass_along(const Tradeoff *tradeoff)
{
    const Question *question = tradeoff->question;
    int count = tradeoff->n_steps;
    Step *hardest = &tradeoff->steps[question->has_target ? count - 1 : 0];
    ptrdiff_t easier = question->has_target ? -1 : 1;

    for (int i = 1; i < count; i++) {
        Step *step = hardest + i * easier;
        const Step *harder = step - easier;

        if (harder->verdict != VERDICT_ANSWERED)
            continue;
        if (step->verdict != VERDICT_ANSWERED) {
            *step = *harder;
            step->answer.bound = question->has_target ? 0 : (double)INFINITE_VALUE;
        } else if (!question_prefers(question, question_reached(question, &harder->answer),
                                     question_reached(question, &step->answer)))
            continue;
        take_selection(&step->answer, &harder->answer);
        if (question->has_target)
            trim(tradeoff, step);
    }
    for (int i = count - 2; i >= 0; i--) {
        Step *step = hardest + i * easier;
        const Step *easy = step + easier;

        if (step->verdict == VERDICT_ANSWERED &&
            question_prefers(question, step->answer.bound, easy->answer.bound))
            step->answer.bound = easy->answer.bound;
    }
}

Step *tradeoff_steps(Arena *arena, const Question *question, const Options *options,
                     Staircase staircase, const Answer *known)
{
    int n_steps = staircase.n_steps;
    Tradeoff tradeoff = {arena, question, options, n_steps, NEW(arena, Step, n_steps), staircase};

    for (int i = 0; i < n_steps; i++)
        tradeoff.steps[i] = (Step){.verdict = VERDICT_NO_FIT_FOUND};

    Value value = common_value(question, n_steps);

    if (value > 0)
        try_curve(&tradeoff, value);
    if (known)
        tradeoff.steps[n_steps - 1] = (Step){.verdict = VERDICT_ANSWERED, .answer = *known};
    question_share_work(arena->host, options, n_steps - (known != NULL), true, solve_step,
                        &tradeoff);
    if (are_nested(question))
        pass_along(&tradeoff);
    for (int i = 0; i < n_steps; i++) {
        Answer *answer = &tradeoff.steps[i].answer;
        double reached = question_reached(question, answer);

        if (question_prefers(question, reached, answer->bound)) /* by a last digit */
            answer->bound = reached;
        results_grade(answer, reached, options);
    }
    return tradeoff.steps;
}
