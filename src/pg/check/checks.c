#include "pg/check/checks.h"

#include "pg/check/edge.h"
#include "pg/check/figures.h"
#include "pg/check/ground.h"
#include "pg/check/overlap.h"
#include "pg/check/rows.h"
#include "pg/check/units.h"
#include "pg/check/zones.h"

/* What must hold for a check to run. */
enum {
    ON_INPUT = 1,
    ON_ANSWER = 2,
    OF_PLAN = 4,
    OF_SQUARES = 8,
    OF_RASTER = 16,
    WITH_TARGET = 32,
    WITH_REACH = 64, /* some site reaches someone */
};

static const struct {
    void (*run)(const Subject *subject);
    int needs;
} CHECKS[] = {
    {check_skipped_rows, ON_INPUT},
    {check_unused_weight, ON_INPUT},
    {check_unused_terms, ON_INPUT | OF_PLAN},
    {check_unused_raster, ON_INPUT | OF_PLAN},
    {check_unused_bands, ON_INPUT | OF_RASTER},
    {check_overview, ON_INPUT | OF_RASTER},
    {check_repeated_rows, ON_INPUT},
    {check_coarse_grid, ON_INPUT},
    {check_flat_units, ON_INPUT | OF_SQUARES},
    {check_plan_units, ON_INPUT | OF_PLAN},
    {check_kilometres, ON_INPUT | OF_PLAN},
    {check_zone_prefix, ON_INPUT},
    {check_origin, ON_INPUT},
    {check_thousands, ON_INPUT},
    {check_no_data_marks, ON_INPUT},
    {check_crowding, ON_INPUT | OF_PLAN},
    {check_total_row, ON_INPUT},
    {check_blank_zone, ON_INPUT | OF_PLAN},
    {check_zone_spellings, ON_INPUT | OF_PLAN},
    {check_outsiders, ON_ANSWER | WITH_REACH},
    {check_edge_of_data, ON_ANSWER | WITH_REACH},
    {check_ties, ON_ANSWER | WITH_REACH | WITH_TARGET},
    {check_shared_ground, ON_ANSWER},
    {check_scattered_parts, ON_ANSWER},
};

static void run_checks(Input *input, const Answer *answer, int facts)
{
    Sites *sites = input->sites;
    Host *host = &sites->call->host;
    size_t limit = host->memory_limit;
    Subject subject = {
        sites->call, input, sites, sites->request, &input->people, &input->people.profile, answer};

    facts |= (sites->request->is_plan ? OF_PLAN : OF_SQUARES) |
             (input->people.is_raster ? OF_RASTER : 0);
    /* No check may fail a call. Each needs less memory than the reading or the search has just
     * freed. */
    host->memory_limit = SIZE_MAX;
    for (size_t i = 0; i < lengthof(CHECKS); i++)
        if ((CHECKS[i].needs & ~facts) == 0)
            CHECKS[i].run(&subject);
    host->memory_limit = GREATER(limit, host->memory_used);
}

void checks_of_input(Input *input)
{
    run_checks(input, NULL, ON_INPUT);
}

void checks_of_answer(Input *input, const Answer *answer, bool has_target)
{
    run_checks(input, answer,
               ON_ANSWER | (has_target ? WITH_TARGET : 0) |
                   (overlap_reaches_anyone(input) ? WITH_REACH : 0));
}
