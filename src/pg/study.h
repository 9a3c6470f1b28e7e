/*
 * A planner's question: the arguments that minpu_plan and its kin share, and the inputs that they
 * name. Every argument is checked before a row is read, and the inputs are read once.
 */
#ifndef MINPU_STUDY_H
#define MINPU_STUDY_H

#include "method/tradeoff.h"
#include "pg/read/input.h"

/* The arguments, in the order of the extension script. */
typedef enum StudyArgument {
    STUDY_PEOPLE,
    STUDY_SITES,
    STUDY_TARGET,
    STUDY_MAX_IMPACT,
    STUDY_RADIUS,
    STUDY_FADE,
    STUDY_COMBINE,
    STUDY_MIN_DISTANCE,
    STUDY_WEIGHT,
    STUDY_VALUE,
    STUDY_COST,
    STUDY_ZONE,
    STUDY_FIXED,
    STUDY_ID,
    STUDY_ZONE_MIN,
    STUDY_ZONE_MAX,
    STUDY_EPSILON,
    STUDY_TIME_LIMIT,
    STUDY_EXTRA, /* a function's own */
} StudyArgument;

typedef struct Study {
    Call *call;
    Request request;
    Options options;
    Question question;
    double goal; /* the target, or else max_impact */
    Input *input;

} Study;

Study *study_read(FunctionCallInfo fcinfo, bool wants_map);
/* Has one answer, or else fails and says why. */
Solution study_solve(Study *study);
Staircase study_staircase(const Study *study, int n_steps);
/* In the user's units, a figure of the kind that a bound is about: an impact, or a value. */
double study_figure(const Study *study, double figure);

#endif
