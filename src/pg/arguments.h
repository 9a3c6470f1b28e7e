/*
 * Reads and checks the scalar arguments. A value that gets past here is in range, so nothing below
 * checks it again.
 */
#ifndef MINPU_ARGUMENTS_H
#define MINPU_ARGUMENTS_H

#include "pg/call.h"
#include "method/solve.h"

/* As the function declares it. */
Oid argument_type(FunctionCallInfo fcinfo, int position);
Datum argument_required(FunctionCallInfo fcinfo, int position, const char *name);

/* Fails unless `valid`. The rule completes "<name> must be". */
void argument_check(bool valid, const char *name, double value, const char *rule);

double interval_seconds(Datum value);

const Method *arguments_method(FunctionCallInfo fcinfo, int position);
double arguments_distance(double distance, const char *name);
/* NULL stands for the default. */
Options arguments_options(Call *call, const Method *method, const double *epsilon,
                          const double *seconds);

#endif
