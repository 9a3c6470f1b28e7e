#include "pg/call.h"

#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

#include "executor/spi.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "pg/postgis.h"

enum {
    POLL_INTERVAL = 1 << 16, /* a fraction of a millisecond */
    HEARTBEAT_SECONDS = 2,
    HUGE_PAGE = 2 << 20,
};

static double seconds_elapsed(const Call *call)
{
    instr_time now;

    INSTR_TIME_SET_CURRENT(now);
    INSTR_TIME_SUBTRACT(now, call->started);
    return INSTR_TIME_GET_DOUBLE(now);
}

/* Large arrays are read at random, and so gain much from fewer page faults and TLB misses. */
static void prefer_huge_pages(char *block, size_t size)
{
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_PAGE) {
        size_t into_page = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);

        (void)madvise(block - into_page, size + into_page, MADV_HUGEPAGE);
    }
#else
    (void)block;
    (void)size;
#endif
}

static void *reallocate(Host *host, void *block, size_t size)
{
    block =
        block ? repalloc_huge(block, size) : MemoryContextAllocHuge(((Call *)host)->context, size);
    prefer_huge_pages(block, size);
    return block;
}

static void report(Host *host, const char *message)
{
    Call *call = (Call *)host;

    call->last_notice = seconds_elapsed(call);
    ereport(NOTICE, errmsg("minpu %.3f s: %s", call->last_notice, message), errhidecontext(true));
}

static bool poll_backend(Host *host)
{
    Call *call = (Call *)host;

    CHECK_FOR_INTERRUPTS();
    if (!host->report && isinf(call->time_limit))
        return false;

    double elapsed = seconds_elapsed(call);

    call->longest_deafness = fmax(call->longest_deafness, elapsed - call->last_checkpoint);
    call->last_checkpoint = elapsed;
    if (elapsed > call->last_notice + HEARTBEAT_SECONDS)
        host_report(host, "working, with %zu MB in use", host->memory_used >> 20);
    return elapsed >= call->time_limit;
}

static void fail(Host *host, Failure failure, const char *message)
{
    const char *method = ((Call *)host)->method_name;

    if (failure == FAILURE_MEMORY)
        ereport(
            ERROR, errcode(ERRCODE_CONFIGURATION_LIMIT_EXCEEDED),
            errmsg("the input does not fit in minpu.memory_limit"), errdetail("%s", message),
            errhint("Raise minpu.memory_limit; or use fewer candidates, footprints that overlap "
                    "less, or a shorter curve."));
    if (failure == FAILURE_INTERNAL)
        ereport(ERROR, errcode(ERRCODE_INTERNAL_ERROR),
                errmsg("minpu's own check refused its answer"), errdetail("%s", message),
                errhint("This is a bug in minpu. Please report it, with the call and its data."));
    if (failure == FAILURE_TOO_LARGE)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED), errmsg("the input is too large"),
                errdetail("%s", message),
                errhint("Use fewer candidates, or footprints that overlap less."));
    if (failure == FAILURE_BEYOND_METHOD)
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("method \"%s\" cannot take this input", method), errdetail("%s", message),
                errhint("Use method => 'auto'."));
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("method \"%s\" cannot finish within its limits", method),
            errdetail("%s", message),
            errhint("Use method => 'auto', which answers at any limit, or a larger epsilon."));
}

static void prepare_result(Call *call, FunctionCallInfo fcinfo)
{
    ReturnSetInfo *result = (ReturnSetInfo *)fcinfo->resultinfo;

    if (!result || !IsA(result, ReturnSetInfo) || !(result->allowedModes & SFRM_Materialize))
        ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
                errmsg("set-valued function called in context that cannot accept a set"));
    MemoryContextSwitchTo(result->econtext->ecxt_per_query_memory);
    if (get_call_result_type(fcinfo, NULL, &call->row_type) != TYPEFUNC_COMPOSITE)
        elog(ERROR, "return type must be a row type");
    call->rows =
        tuplestore_begin_heap(result->allowedModes & SFRM_Materialize_Random, false, work_mem);
    result->returnMode = SFRM_Materialize;
    result->setResult = call->rows;
    result->setDesc = call->row_type;
}

Call *call_begin(FunctionCallInfo fcinfo)
{
    MemoryContext context =
        AllocSetContextCreate(CurrentMemoryContext, "minpu call", ALLOCSET_DEFAULT_SIZES);
    Call *call = MemoryContextAlloc(context, sizeof(Call));

    check_stack_depth();
    *call = (Call){.host = {.reallocate = reallocate,
                            .release = pfree,
                            .poll = poll_backend,
                            .report = minpu_progress || minpu_verbose ? report : NULL,
                            .fail = fail,
                            .memory_limit = (size_t)minpu_memory_limit * 1024,
                            .poll_interval = POLL_INTERVAL},
                   .caller_context = CurrentMemoryContext,
                   .context = context,
                   .time_limit = INFINITY};
    INSTR_TIME_SET_CURRENT(call->started);
    call->row_context = AllocSetContextCreate(context, "minpu row", ALLOCSET_DEFAULT_SIZES);
    prepare_result(call, fcinfo);
    SPI_connect();
    MemoryContextSwitchTo(context);
    call->arena = arena_open(&call->host);
    call->postgis = postgis_locate();
    return call;
}

const char *call_remark(Call *call, const char *message)
{
    message = MemoryContextStrdup(call->context, message);
    PUSH(call->arena, call->remarks, message);
    return message;
}

Datum call_end(Call *call)
{
    host_report(
        &call->host,
        "done, after %.3g steps, with a peak of %zu kB, and at most %.0f ms between checkpoints",
        (double)call->host.work, call->host.memory_peak / 1024, 1000 * call->longest_deafness);
    SPI_finish();
    MemoryContextSwitchTo(call->caller_context);
    MemoryContextDelete(call->context);
    return (Datum)0;
}
