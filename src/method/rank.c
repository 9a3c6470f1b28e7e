#include "method/rank.h"

#include "base/attempt.h"
#include "base/sum.h"
#include "bound/levels.h"
#include "model/conflicts.h"

typedef struct Ranker {
    const Question *question;
    const Options *options;
    const Answer *answer;
    Ranking ranking;
    Job job;
    Level *levels;
} Ranker;

static void weigh_sites(Arena *scratch, const Ranker *ranker)
{
    const Instance *instance = ranker->question->instance;
    const Atoms *atoms = &instance->atoms;
    bool *is_chosen = NEW_ZEROED(scratch, bool, instance->n_sites);
    Sum *own = NEW_ZEROED(scratch, Sum, instance->n_sites);
    Sum *added = NEW_ZEROED(scratch, Sum, instance->n_sites);

    for (int i = 0; i < ranker->answer->n_sites; i++)
        is_chosen[ranker->answer->sites[i]] = true;
    for (int atom = 0; atom < atoms->sites.count; atom++) {
        bool is_covered = false;

        FOR_EACH (site, atoms->sites, atom)
            is_covered |= is_chosen[site];
        FOR_EACH (site, atoms->sites, atom) {
            sum_add(&own[site], atoms->weight[atom]);
            sum_add(&added[site], is_covered ? 0 : atoms->weight[atom]);
        }
        host_work(scratch->host, 1 + 8 * (int64_t)list_size(&atoms->sites, atom));
    }
    for (int site = 0; site < instance->n_sites; site++)
        ranker->ranking.of_site[site] =
            (Rank){sum_value(&own[site]), sum_value(&added[site]), NAN, ranker->answer->bound};
}

static Lists list_blockers(Arena *arena, Arena *scratch, const Instance *instance,
                           const Answer *answer)
{
    int n = instance->n_sites;
    ConflictIndex *index = instance->spacing ? conflict_index_create(scratch, instance->spacing,
                                                                     ints_ascending(scratch, n), n)
                                             : NULL;
    ListsBuilder blocked = {0};

    for (int i = 0; i < answer->n_sites; i++) {
        int site = answer->sites[i];

        for (int at = conflict_index_find(index, site) - 1; at >= 0 && index; at--)
            if (!instance->fixed[site] || !instance->fixed[index->found[at]])
                PUSH(scratch, blocked.items, index->found[at]);
        lists_end(scratch, &blocked);
    }

    Lists by_chosen = lists_built(scratch, &blocked);
    Lists blockers = lists_transpose(arena, &by_chosen, n, NULL);

    for (int at = 0; at < lists_total(&blockers); at++)
        blockers.items[at] = answer->sites[blockers.items[at]];
    return blockers;
}

/* A site with value that is neither fixed nor free is in no plan. */
static void rule_out_barred(const Ranker *ranker)
{
    const Question *question = ranker->question;
    const Presolved *presolved = &ranker->job.presolved;

    for (int site = 0, next = 0; site < question->instance->n_sites; site++) {
        if (next < presolved->free.count && presolved->free.items[next] == site)
            next++;
        else if (!presolved->is_fixed[site] && instance_value(question->instance, site) > 0)
            ranker->ranking.of_site[site].bound = NAN;
    }
    for (int i = 0; i < question->refused.count; i++)
        ranker->ranking.of_site[question->refused.items[i]].bound = NAN;
}

/* A selection that has a site pays, above a flow's floor, all that the flow leaves unpaid under it.
 */
static void bound_sites(void *context)
{
    const Ranker *ranker = context;
    const Job *job = &ranker->job;
    Arena *arena = arena_open(job->host);
    Goal goal = job_goal(job);
    PricedFlow priced = results_flow(arena, job, goal, ranker->answer);
    const Problem *problem = priced.flow->problem;

    for (int site = 0; site < problem->n_sites; site++) {
        Rank *rank = &ranker->ranking.of_site[problem->origin[site]];
        double bound = results_bound_above(
            job, &goal, priced.floor + flow_plain_excess(priced.flow, site), priced.prices.goal);
        double alone = results_bound_above(job, &goal, problem->own[site], price_of(0));

        bound = question_prefers(ranker->question, bound, alone) ? alone : bound;
        if (question_prefers(ranker->question, rank->bound, bound))
            rank->bound = bound < 0 ? NAN : bound;
    }
    arena_close(arena);
}

static void prove_levels(void *context)
{
    const Ranker *ranker = context;

    levels_prove(ranker->job.scaled.problem, ranker->levels);
}

static void price_sites(Arena *scratch, Ranker *ranker, int64_t work)
{
    Instance instance = *ranker->question->instance;
    Question plain = {&instance, .required = ranker->question->required,
                      .refused = ranker->question->refused};
    int64_t end = scratch->host->work + work;

    instance.spacing = NULL;
    ranker->job = job_begin_whole(scratch, &plain, ranker->options);

    const Scaled *scaled = &ranker->job.scaled;

    ranker->levels = NEW(scratch, Level, scaled->problem->n_sites);
    levels_estimate(scaled->problem, work / 4, ranker->levels);
    attempt_run(scratch->host, end - scratch->host->work, prove_levels, ranker);
    for (int site = 0; site < scaled->problem->n_sites; site++) {
        ranker->ranking.of_site[scaled->problem->origin[site]].price =
            ldexp(ranker->levels[site].estimate, -scaled->scale.shift) /
            (double)scaled->scale.value_unit;
        ranker->ranking.n_imprecise += !level_is_precise(&ranker->levels[site]);
    }
}

Ranking rank_sites(Arena *arena, const Question *question, const Options *options,
                   const Answer *answer)
{
    Host *host = arena->host;
    Arena *scratch = arena_open(host);
    Ranker ranker = {question, options, answer,
                     .ranking.of_site = NEW(arena, Rank, question->instance->n_sites)};
    int64_t end = host->work + options->max_work;

    weigh_sites(scratch, &ranker);
    ranker.ranking.blockers = list_blockers(arena, scratch, question->instance, answer);
    arena_clear(scratch);
    ranker.job = job_begin_whole(scratch, question, options);
    rule_out_barred(&ranker);
    attempt_run(host, options->max_work / 2, bound_sites, &ranker);
    /* The plan itself has each chosen site, and a bound may pass it by a last digit. */
    for (int i = 0; i < answer->n_sites; i++) {
        Answer with_site = *answer;

        with_site.bound = ranker.ranking.of_site[answer->sites[i]].bound;
        results_grade(&with_site, question, options);
        ranker.ranking.of_site[answer->sites[i]].bound = with_site.bound;
        if (isnan(with_site.bound) ||
            question_prefers(question, answer_reached(question, answer), with_site.bound))
            verifier_demand(host, &(Breaches){.of[REQUIRES_BOUND].count = 1});
    }
    arena_clear(scratch);
    price_sites(scratch, &ranker, GREATER(end - host->work, 0));
    arena_close(scratch);
    return ranker.ranking;
}
