#include "method/rival.h"

#include "improve/greedy.h"

bool rival_answer(Arena *arena, const Question *question, const Options *options, Answer *answer)
{
    Arena *scratch = arena_open(arena->host);
    Job job = job_begin_whole(scratch, question, options);
    Goal goal = job_goal(&job);
    Scoreboard *board =
        scoreboard_create(scratch, job.scaled.problem, job.scaled.scale, goal, goal.target);

    greedy_start(job.scaled.problem, board);

    bool meets = board->records->value >= 0;

    job.arena = arena;
    if (meets)
        *answer = results_counted(&job, board->records);
    arena_close(scratch);
    return meets && (question->has_target || answer->covered.weight <= question->max_weight);
}
