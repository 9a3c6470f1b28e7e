/*
 * One call of an SQL function: its memory, its limits, and the backend as the solver's host. All
 * that a call allocates is in one context, so an error or a cancel frees it at once.
 */
#ifndef MINPU_CALL_H
#define MINPU_CALL_H

#include "postgres.h"

#include "fmgr.h"
#include "portability/instr_time.h"
#include "utils/tuplestore.h"

#include "base/arena.h"

/* All other symbols are hidden. Before PostgreSQL 16 the usual macro does not export. */
#define SQL_FUNCTION(name)                                                                         \
    extern PGDLLEXPORT Datum name(PG_FUNCTION_ARGS);                                               \
    PG_FUNCTION_INFO_V1(name)

typedef struct Call {
    Host host; /* first, so that a Host is its Call */
    Arena *arena;
    MemoryContext caller_context;
    MemoryContext context;     /* holds all of the call, so an error or a cancel frees all */
    MemoryContext row_context; /* reset after each row read or written */
    instr_time started;
    double time_limit;                                     /* seconds; infinite without one */
    double last_notice, last_checkpoint, longest_deafness; /* between two of those */
    const char *method_name;
    struct Postgis *postgis;
    VECTOR(const struct Crs *) systems; /* that were looked up */
    VECTOR(const char *) remarks;       /* the warnings and notices about its input */
    Tuplestorestate *rows;
    TupleDesc row_type;
} Call;

/* The settings. */
extern double minpu_work_limit;
extern int minpu_memory_limit;
extern bool minpu_progress, minpu_verbose;

/* Sets the function up to return a set of rows, connects to SPI, and switches to the call's
 * context. */
Call *call_begin(FunctionCallInfo fcinfo);

/* Keeps a copy of the message, and returns it. */
const char *call_remark(Call *call, const char *message);

/* As ereport, but the message is kept for a report, whether or not the client listens. */
#define REMARK(call, level, message, ...)                                                          \
    do {                                                                                           \
        const char *message_ = call_remark(call, message);                                         \
        ereport(level, errmsg("%s", message_), __VA_ARGS__);                                       \
    } while (0)

Datum call_end(Call *call);

#endif
