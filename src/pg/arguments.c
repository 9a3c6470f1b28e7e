#include "pg/arguments.h"

#include <math.h>

#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"
#include "utils/timestamp.h"

#include "method/paper/paper.h"

Oid argument_type(FunctionCallInfo fcinfo, int position)
{
    Oid *types = NULL;
    int count = 0;

    get_func_signature(fcinfo->flinfo->fn_oid, &types, &count);
    return types[position];
}

Datum argument_required(FunctionCallInfo fcinfo, int position, const char *name)
{
    if (PG_ARGISNULL(position))
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("%s is NULL", name),
                errhint("Give it a value: only an option may be NULL, which means its default."));
    return PG_GETARG_DATUM(position);
}

void argument_check(bool valid, const char *name, double value, const char *rule)
{
    if (!valid)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is out of range: %s", name, float8out_internal(value)),
                errhint("%s must be %s.", name, rule));
}

const Method *arguments_method(FunctionCallInfo fcinfo, int position)
{
    static const Method *const METHODS[] = {&METHOD_AUTO, &METHOD_SHIFTED, &METHOD_PAPER};

    if (PG_ARGISNULL(position))
        return &METHOD_AUTO;

    const char *name = text_to_cstring(PG_GETARG_TEXT_PP(position));

    for (size_t i = 0; i < lengthof(METHODS); i++)
        if (pg_strcasecmp(name, METHODS[i]->name) == 0)
            return METHODS[i];
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("unknown method \"%s\"", name),
            errhint("The methods are 'auto', 'shifted' and 'paper'."));
}

double interval_seconds(Datum value)
{
    const Interval *interval = DatumGetIntervalP(value);
    double days = interval->day + (double)interval->month * DAYS_PER_MONTH;

    return days * SECS_PER_DAY + (double)interval->time / USECS_PER_SEC;
}

double arguments_distance(double distance, const char *name)
{
    argument_check(isfinite(distance) && distance >= 0, name, distance, "finite and not negative");
    return distance;
}

Options arguments_options(Call *call, const Method *method, const double *epsilon,
                          const double *seconds)
{
    Options options = {.method = method,
                       .epsilon = method->is_scheme ? 1 : 0,
                       .max_work = (int64_t)minpu_work_limit,
                       .effort = DEFAULT_EFFORT,
                       .noun = "squares"};

    call->method_name = method->name;
    if (epsilon)
        options.epsilon = *epsilon;
    argument_check(isfinite(options.epsilon) && options.epsilon >= 0, "epsilon", options.epsilon,
                   "finite and not negative");
    argument_check(!method->is_scheme || options.epsilon > 0, "epsilon", options.epsilon,
                   "above 0 for this method; use method => 'auto' for an exact answer");

    if (seconds) {
        call->time_limit = *seconds;
        argument_check(call->time_limit > 0, "time_limit", call->time_limit,
                       "longer than 0 seconds, or NULL to count work instead");
        options.max_work = UNLIMITED_WORK;
    }
    return options;
}
