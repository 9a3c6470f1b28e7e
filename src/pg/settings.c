#include "pg/call.h"

#include <limits.h>

#include "utils/guc.h"

PG_MODULE_MAGIC;

#define DEFAULT_WORK_LIMIT 6e9
#define DEFAULT_MEMORY_LIMIT_KB (1024 * 1024)

double minpu_work_limit = DEFAULT_WORK_LIMIT;
int minpu_memory_limit = DEFAULT_MEMORY_LIMIT_KB;
bool minpu_progress = false;
bool minpu_verbose = false;

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): PostgreSQL's name */
PGDLLEXPORT void _PG_init(void);

void _PG_init(void)
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
{
    DefineCustomRealVariable("minpu.work_limit", "Sets the work that one search may do.",
                             "The default is about ten seconds' worth. A time_limit replaces it.",
                             &minpu_work_limit, DEFAULT_WORK_LIMIT, 0, 1e18, PGC_USERSET, 0, NULL,
                             NULL, NULL);
    DefineCustomIntVariable("minpu.memory_limit", "Sets the memory that one call may use.",
                            "The search narrows to fit; an input that cannot fit is refused.",
                            &minpu_memory_limit, DEFAULT_MEMORY_LIMIT_KB, 64, MAX_KILOBYTES,
                            PGC_USERSET, GUC_UNIT_KB, NULL, NULL, NULL);
    DefineCustomBoolVariable("minpu.progress", "Reports the progress of a call in notices.", NULL,
                             &minpu_progress, false, PGC_USERSET, 0, NULL, NULL, NULL);
    DefineCustomBoolVariable("minpu.verbose", "Another name for minpu.progress.",
                             "Either one turns the notices on.", &minpu_verbose, false, PGC_USERSET,
                             0, NULL, NULL, NULL);
#if PG_VERSION_NUM >= 150000
    MarkGUCPrefixReserved("minpu");
#else
    EmitWarningsOnPlaceholders("minpu");
#endif
}
