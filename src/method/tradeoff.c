#include "method/tradeoff.h"

#include "base/attempt.h"
#include "base/turns.h"
#include "blocks/nests.h"

enum {
    TARGETS_PER_STEP = 10, /* at most, for a whole curve to cost less than the steps apart */
};

typedef struct Tradeoff {
    Arena *arena;
    const Question *question;
    Options options;
    Staircase staircase;
    Step *steps;
    const Answer *known; /* for the last step */
} Tradeoff;

static Question question_at(Arena *arena, const Tradeoff *tradeoff, int number)
{
    return tradeoff->staircase.question_at(tradeoff->staircase.context, arena, number + 1,
                                           tradeoff->staircase.n_steps);
}

/* The steps from the hardest, whose selection may serve all, to the easiest. */
static int by_hardness(const Tradeoff *tradeoff, int place)
{
    return tradeoff->question->has_target ? tradeoff->staircase.n_steps - 1 - place : place;
}

static bool is_open(const Step *step)
{
    return step->verdict == VERDICT_ANSWERED ? step->answer.status == STATUS_LIMIT_REACHED
                                             : step->verdict == VERDICT_NO_FIT_FOUND;
}

static bool beats(const Question *question, const Answer *answer, const Step *step)
{
    return step->verdict != VERDICT_ANSWERED ||
           question_prefers(question, answer_reached(question, answer),
                            answer_reached(question, &step->answer));
}

static void keep_better(const Tradeoff *tradeoff, Step *step, Answer answer)
{
    const Question *question = tradeoff->question;
    Answer kept = answer;

    if (beats(question, &answer, step))
        kept.sites = ints_copy(tradeoff->arena, answer.sites, answer.n_sites);
    else
        kept = step->answer;
    kept.bound = step->verdict == VERDICT_ANSWERED &&
                         question_prefers(question, answer.bound, step->answer.bound)
                     ? step->answer.bound
                     : answer.bound;
    results_grade(&kept, question, &tradeoff->options);
    *step = (Step){.verdict = VERDICT_ANSWERED, .answer = kept};
}

/* It starts from the next harder step's selection if that is better than its own. */
static void solve_step(const Tradeoff *tradeoff, int place, int64_t work)
{
    Arena *scratch = arena_open(tradeoff->arena->host);
    Step *step = &tradeoff->steps[by_hardness(tradeoff, place)];
    const Step *harder = &tradeoff->steps[by_hardness(tradeoff, GREATER(place - 1, 0))];
    const Step *start =
        harder->verdict == VERDICT_ANSWERED && beats(tradeoff->question, &harder->answer, step)
            ? harder
            : step;
    Question question = question_at(scratch, tradeoff, by_hardness(tradeoff, place));
    Options options = tradeoff->options;

    if (start->verdict == VERDICT_ANSWERED)
        question.start = (IntVector){start->answer.sites, start->answer.n_sites, 0};
    options.max_work = work;

    Solution solution = question_solve(scratch, &question, &options);

    if (solution.verdict == VERDICT_ANSWERED)
        keep_better(tradeoff, step, *solution.answers);
    else if (step->verdict != VERDICT_ANSWERED)
        *step = (Step){.verdict = solution.verdict, .shortfall = solution.shortfall};
    arena_close(scratch);
}

static bool needs_search(const Tradeoff *tradeoff, int place)
{
    int number = by_hardness(tradeoff, place);

    return is_open(&tradeoff->steps[number]) &&
           !(tradeoff->known && number == tradeoff->staircase.n_steps - 1);
}

static Claim take_turn(void *context, int place, int64_t work)
{
    if (needs_search(context, place))
        solve_step(context, place, work);
    return needs_search(context, place) ? claim_again(1, work) : NO_CLAIM;
}

/* Each is solved once whatever the limit, and then those still open take turns. */
static void solve_steps(Tradeoff *tradeoff, int64_t end)
{
    Host *host = tradeoff->arena->host;
    int count = tradeoff->staircase.n_steps;
    int64_t most = 8 * (int64_t)FIRST_QUESTION_TURN;
    int64_t first = LESSER((end - host->work) / count, most);

    for (int place = 0; place < count; place++)
        if (needs_search(tradeoff, place))
            solve_step(tradeoff, place,
                       LESSER(GREATER(end - host->work, 0) / (count - place), most));
    turns_take(host, (Tasks){count, claim_again(1, first), take_turn, tradeoff},
               FIRST_QUESTION_TURN, end - host->work);
}

/* What each site is worth, if the target is in effect a small count; or else 0. */
static WholeValue common_value(const Question *question, int n_steps)
{
    const Instance *instance = question->instance;
    WholeValue value = instance->n_sites > 0 ? instance_value(instance, 0) : 0;
    WholeValue most = LESSER(TARGETS_PER_STEP * LESSER(n_steps, 100),
                             instance->n_sites - question->refused.count);

    for (int site = 0; site < instance->n_sites; site++)
        if (instance_value(instance, site) != value || instance->fixed[site])
            return 0;
    return question->has_target && !instance->spacing && question->required.count == 0 &&
                   question->target > 0 && question->target <= most * value
               ? value
               : 0;
}

/* One search answers all smaller counts nearly for free, unless it is hard. */
static void read_curve(const Tradeoff *tradeoff, WholeValue value, int64_t work)
{
    Arena *scratch = arena_open(tradeoff->arena->host);
    Instance counted = *tradeoff->question->instance;
    Question all = *tradeoff->question;
    Options options = tradeoff->options;

    counted.value = NULL;
    all.instance = &counted;
    all.target = (all.target + value - 1) / value;
    all.n_smaller = (int)all.target - 1;
    options.max_work = work;

    Solution curve = question_solve(scratch, &all, &options);

    for (int i = 0; i < tradeoff->staircase.n_steps && curve.verdict == VERDICT_ANSWERED; i++) {
        WholeValue target = question_at(scratch, tradeoff, i).target;
        Answer answer = curve.answers[(target - 1) / value];

        answer.value *= value;
        answer.p = target;
        keep_better(tradeoff, &tradeoff->steps[i], answer);
    }
    arena_close(scratch);
}

static void read_step(const Tradeoff *tradeoff, Job job, const Curve *curve, Weight reach,
                      int number)
{
    Question question = question_at(job.arena, tradeoff, number);

    job.question = &question;

    Goal goal = job_goal(&job);
    int at = question.has_target ? curve_reaching(curve, goal.target)
                                 : curve_within(curve, goal.max_weight);
    IntVector sites = {0};

    if (at == NO_POINT || (!question.has_target &&
                           (goal.max_weight > reach || job.presolved.base > question.max_weight)))
        return;
    curve_sites(job.arena, curve, at, &sites);

    const CurvePoint *point = &curve->points[at];
    Record record = {goal,         sites.count,           sites.items,
                     point->value, (Weight)point->weight, (Weight)point->weight,
                     point->value};
    Answer answer = results_bounded(&job, &record);

    results_finish(&job, &(Solution){.n_answers = 1, .answers = &answer}, &STRICT);
    keep_better(tradeoff, &tradeoff->steps[number], answer);
}

/* Where one DAG holds the whole frontier, every step is read off it. */
static void read_frontier(void *context)
{
    const Tradeoff *tradeoff = context;
    Arena *scratch = arena_open(tradeoff->arena->host);
    Job job = job_begin_whole(scratch, tradeoff->question, &tradeoff->options);
    Weight reach = MAX_PRICE;
    const Curve *curve = nests_frontier(scratch, job.scaled.problem, FRONTIER_WIDTH, &reach);

    job.arena = arena_open(scratch->host);
    for (int number = 0; number < tradeoff->staircase.n_steps && presolve_is_open(&job.presolved);
         number++) {
        arena_clear(job.arena);
        read_step(tradeoff, job, curve, reach, number);
    }
    arena_close(job.arena);
    arena_close(scratch);
}

/* Without a target, rising minimums make a later step harder as well as easier. */
static bool are_nested(const Question *question)
{
    for (int zone = 0; zone < question->zones.count && !question->has_target; zone++)
        if (question->zones.range[zone].minimum > 0)
            return false;
    return true;
}

/* Selections pass towards the easier steps, and bounds towards the harder. */
static void pass_along(const Tradeoff *tradeoff)
{
    int count = tradeoff->staircase.n_steps;

    for (int place = 1; place < count; place++) {
        const Step *harder = &tradeoff->steps[by_hardness(tradeoff, place - 1)];

        if (harder->verdict == VERDICT_ANSWERED &&
            beats(tradeoff->question, &harder->answer,
                  &tradeoff->steps[by_hardness(tradeoff, place)]))
            solve_step(tradeoff, place, 0);
    }
    for (int place = count - 2; place >= 0; place--) {
        Step *step = &tradeoff->steps[by_hardness(tradeoff, place)];
        const Step *easier = &tradeoff->steps[by_hardness(tradeoff, place + 1)];

        if (step->verdict == VERDICT_ANSWERED && easier->verdict == VERDICT_ANSWERED &&
            question_prefers(tradeoff->question, step->answer.bound, easier->answer.bound)) {
            step->answer.bound = easier->answer.bound;
            results_grade(&step->answer, tradeoff->question, &tradeoff->options);
        }
    }
}

static void verify_steps(const Tradeoff *tradeoff)
{
    Arena *scratch = arena_open(tradeoff->arena->host);
    int count = tradeoff->staircase.n_steps;
    Answer *answers = NEW(scratch, Answer, count);

    for (int i = 0; i < count; i++)
        answers[i] = tradeoff->steps[i].answer;

    Verifier *verifier = verifier_create(scratch, tradeoff->question->instance, answers, count);

    for (int i = 0; i < count; i++) {
        if (tradeoff->steps[i].verdict != VERDICT_ANSWERED)
            continue;

        Question question = question_at(scratch, tradeoff, i);
        Breaches breaches = verifier_check(verifier, &question, &answers[i], STRICT);

        verifier_demand(scratch->host, &breaches);
    }
    arena_close(scratch);
}

Step *tradeoff_steps(Arena *arena, const Question *question, const Options *options,
                     Staircase staircase, const Answer *known)
{
    int count = staircase.n_steps;
    Tradeoff tradeoff = {arena, question, *options, staircase, NEW(arena, Step, count), known};

    tradeoff.options.is_quiet = true;
    for (int i = 0; i < count; i++)
        tradeoff.steps[i] = (Step){.verdict = VERDICT_NO_FIT_FOUND};
    /* A plan that had all the time would leave none. */
    if (!known && options->max_work < UNLIMITED_WORK) {
        solve_step(&tradeoff, by_hardness(&tradeoff, count - 1), options->max_work);
        tradeoff.known = &tradeoff.steps[count - 1].answer;
    } else if (known) {
        keep_better(&tradeoff, &tradeoff.steps[count - 1], *known);
    }

    int64_t end = arena->host->work + options->max_work;
    int64_t shared = LESSER(options->max_work / 4,
                            GREATER((int64_t)count * SHARED_STEP_WORK, FIRST_QUESTION_TURN));
    WholeValue value = common_value(question, count);

    if (question->zones.count == 0 && value > 0)
        read_curve(&tradeoff, value, shared);
    else if (question->zones.count == 0 && !question->instance->spacing &&
             question->instance->n_sites <= (int64_t)TARGETS_PER_STEP * count)
        attempt_run(arena->host, shared, read_frontier, &tradeoff);
    solve_steps(&tradeoff, end);
    if (are_nested(question))
        pass_along(&tradeoff);
    verify_steps(&tradeoff);
    return tradeoff.steps;
}
