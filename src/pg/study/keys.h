/*
 * The one table of a study's keys. A call gives them as named arguments or as one jsonb object, and
 * both fill the same struct, with values of the right type. What they mean is checked elsewhere.
 */
#ifndef MINPU_KEYS_H
#define MINPU_KEYS_H

#include "pg/call.h"
#include "utils/jsonb.h"

/* The first are the named arguments, in the order of the extension script. */
typedef enum Key {
    KEY_PEOPLE,
    KEY_SITES,
    KEY_TARGET,
    KEY_MAX_IMPACT,
    KEY_RADIUS,
    KEY_FADE,
    KEY_COMBINE,
    KEY_MIN_DISTANCE,
    KEY_WEIGHT,
    KEY_VALUE,
    KEY_COST,
    KEY_ZONE,
    KEY_FIXED,
    KEY_ID,
    KEY_ZONE_MIN,
    KEY_ZONE_MAX,
    KEY_EPSILON,
    KEY_TIME_LIMIT,
    KEY_STEPS, /* the next argument is this or the title, by its type */
    KEY_TITLE,
    KEY_REQUIRE,
    KEY_REFUSE,
    KEY_PROPOSAL,
    KEY_GROUPS,
    KEY_ALTERNATIVES,
    KEY_DIFFER,
    KEY_LABEL,
    KEY_UNIT,
    KEY_OUTLINES,
    N_KEYS
} Key;

/* One of the fields holds it, by the key's type. */
typedef struct Given {
    bool is_given;
    double number;
    const char *text;
    Oid table; /* an input that was given as a regclass; its name is the text */
    /* An array's elements: numbers, or else texts. */
    bool is_array;
    int count;
    const double *numbers;
    const char **texts;
    Jsonb *json;
} Given;

const char *key_name(Key key);
/* Returns N_KEYS of them. */
const Given *keys_read(Call *call, FunctionCallInfo fcinfo);
const char *given_as_json(const Given *given);

static inline double given_number(const Given *given, double otherwise)
{
    return given->is_given && !given->text ? given->number : otherwise;
}

#endif
