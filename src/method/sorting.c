#include "method/sorting.h"

#include "base/sort.h"
#include "improve/selection.h"

bool sorting_answer(Arena *arena, const Question *question, const Options *options, Answer *answer)
{
    Arena *scratch = arena_open(arena->host);
    Job job = {.arena = arena,
               .host = arena->host,
               .options = options,
               .presolved = presolve(scratch, question, false)};

    job.scaled = presolve_scale(scratch, &job.presolved, job.presolved.total);

    const Problem *problem = job.scaled.problem;
    Selection *selection = selection_create(scratch, problem);
    Keyed *order = NEW(scratch, Keyed, problem->n_sites);
    WholeValue target =
        question->has_target ? presolve_target(&job.presolved, question->target) : INFINITE_VALUE;

    for (int site = 0; site < problem->n_sites; site++)
        order[site] = (Keyed){(uint64_t)problem_rank(problem, site), site};
    sort_keyed(arena->host, order, problem->n_sites);
    for (int i = 0; i < problem->n_sites; i++)
        order[i].key = key_of_double((double)problem->own[order[i].item] /
                                     (double)problem_value(problem, order[i].item));
    sort_keyed(arena->host, order, problem->n_sites);
    for (int i = 0; i < problem->n_sites && selection->value < target; i++) {
        int site = order[i].item;

        if (!question->has_target &&
            scale_weight(&job.scaled.scale, (Weight)selection->weight + selection->marginal[site]) >
                question->max_weight)
            break;
        selection_adopt(selection, &site, 1, INFINITE_VALUE);
    }

    bool meets = selection->n_short == 0 && (!question->has_target || selection->value >= target);

    for (int i = 0; i < selection->count; i++)
        selection->sites[i] = problem->origin[selection->sites[i]];
    *answer =
        results_counted(&job, &(Record){.count = selection->count, .sites = selection->sites});
    arena_close(scratch);
    return meets;
}
