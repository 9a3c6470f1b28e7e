/*
 * A planner's question: the keys that minpu_plan and its kin share, and the inputs that they
 * name. Every argument is checked before a row is read, and the inputs are read once.
 */
#ifndef MINPU_STUDY_H
#define MINPU_STUDY_H

#include "method/tradeoff.h"
#include "pg/read/input.h"
#include "pg/study/keys.h"

/* What a function needs of a study, beyond the rest. */
typedef enum Need {
    NEEDS_GOAL = 1, /* even with a proposal */
    NEEDS_MAP = 2,
    NEEDS_TALLY = 4, /* of the proposal */
    NEEDS_PROPOSAL_ALONE = 8,
} Need;

typedef struct Study {
    Call *call;
    const Given *keys;

    Request request;
    Options options;
    Question question;
    double goal; /* the target, or else max_impact */
    Input *input;

} Study;

/* The first checks the keys, and the second reads the rows. */
Study *study_open(FunctionCallInfo fcinfo, int needs);
Study *study_read(Study *study);
/* A key that must be a whole number from 1 to `most`. */
int study_count(const Study *study, Key key, int otherwise, int most);
/* The proposal, counted, with no bound. It need meet no condition. */
Solution study_proposal(const Study *study);
/* Has one answer, or else fails and says why. */
Solution study_solve(Study *study);
Staircase study_staircase(const Study *study, int n_steps);
/* In the user's units, a figure of the kind that a bound is about: an impact, or a value. */
double study_figure(const Study *study, double figure);

#endif
