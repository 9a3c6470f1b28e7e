/*
 * What the steps of the driver share: the options, the instance without its fixed sites, and the
 * work that is left. Every step that may be long runs through it, so that all together keep to the
 * one limit.
 */
#ifndef MINPU_JOB_H
#define MINPU_JOB_H

#include "method/method.h"
#include "model/presolve.h"

typedef struct Options {
    const Method *method;
    double epsilon;
    int64_t max_work;
    Effort effort;
    double good_enough; /* a weight at which the search for the least may stop */
    /* For progress messages: what a value counts, if anything, and the user's value of a unit. */
    const char *noun;
    double value_unit;
    bool is_quiet;
} Options;

typedef struct Job {
    Arena *arena;
    Host *host;
    const Question *question;
    const Options *options;
    int64_t work_left;
    Presolved presolved;
    Scaled scaled;
    Scoreboard *board;
} Job;

Job job_begin(Arena *arena, const Question *question, const Options *options);
/* The same, with a problem that can hold every selection. */
Job job_begin_whole(Arena *arena, const Question *question, const Options *options);

/* Runs a step within the limits; false if it met one. */
bool job_run(Job *job, void (*step)(void *), void *context);
/* How far a sum may pass max_weight: 0.1 + 0.2 fits 0.3, as does whatever rounds to it. */
double job_allowance(const Job *job);
/* The weight that the free sites may add within max_weight, without that allowance. */
double job_room(const Job *job);
/* The question's goal for the scaled problem. */
Goal job_goal(const Job *job);
/* Opens a board for the scaled problem, that reports its progress. */
Scoreboard *job_board(const Job *job, Arena *arena, Goal goal, WholeValue first);

#endif
