/* A selection in the user's terms, counted afresh from the instance. */
#ifndef MINPU_ANSWER_H
#define MINPU_ANSWER_H

#include "solver/instance.h"

typedef enum Status {
    STATUS_OPTIMAL,
    STATUS_WITHIN_EPSILON,
    STATUS_LIMIT_REACHED,
    STATUS_BICRITERIA,
} Status;

typedef struct Cover {
    int64_t points;
    double weight;
} Cover;

typedef struct Answer {
    int p; /* as asked */
    int n_squares;
    int *squares; /* with the fixed sites, in id order */
    Cover covered;
    double bound, gap;
    Status status;
} Answer;

/* Counts what selections cover. */
typedef struct Census {
    Host *host;
    const Instance *instance;
    Lists atoms_of; /* only for the squares of the answers that it was made for */
    int *last_seen; /* the recount that last met each atom */
    int n_recounts;
} Census;

Census census_create(Arena *arena, const Instance *instance, const Answer *answers, int count);

/* What the answer covers. `own` and `added`, if given, receive each square's part. */
Cover census_recount(Census *census, const Answer *answer, Cover *own, Cover *added);

#endif
