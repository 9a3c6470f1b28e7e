#include "pg/check/zones.h"

#include "common/hashfn.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

#include "base/sort.h"
#include "pg/profile/spelling.h"
#include "pg/read/numbers.h"

static const char *const BLANKS[] = {"",     "-",    "--",     "?",    "n/a",
                                     "#n/a", "null", "(null)", "none", "nan"};

static bool is_blank(const char *name)
{
    const char *folded = strlen(name) < 16 ? spelling_fold(name) : name;

    for (size_t i = 0; i < lengthof(BLANKS); i++)
        if (strcmp(folded, BLANKS[i]) == 0)
            return true;
    return false;
}

static const char *site_in(const Subject *subject, int zone)
{
    int site = 0;

    while (subject->input->zoning.zones.of_site[site] != zone)
        site++;
    return subject_key(subject, site);
}

void check_blank_zone(const Subject *subject)
{
    const Zoning *zoning = &subject->input->zoning;

    for (int zone = 0;
         zone < zoning->zones.count && (subject->request->zone_min || subject->request->zone_max);
         zone++) {
        MemoryContext outer = MemoryContextSwitchTo(subject->call->row_context);
        bool has_no_name = is_blank(zoning->names[zone]);

        MemoryContextSwitchTo(outer);
        MemoryContextReset(subject->call->row_context);
        host_work(&subject->call->host, 200);
        if (!has_no_name)
            continue;

        const char *name = quote_identifier(subject->sites->zone.name);
        bool is_limited = zoning->minimum[zone] > 0 || isfinite(zoning->maximum[zone]);

        REMARK(subject->call, WARNING,
               psprintf("the zone of site %s is \"%s\", which counts as a zone of its own%s",
                        site_in(subject, zone), zoning->names[zone],
                        is_limited ? ", with its limits" : ""),
               errcode(ERRCODE_DATA_EXCEPTION),
               errhint("Fill it in; or for no zone, pass a query with nullif(%s, %s) AS %s.", name,
                       quote_literal_cstr(zoning->names[zone]), name));
        return;
    }
}

void check_zone_spellings(const Subject *subject)
{
    const Zoning *zoning = &subject->input->zoning;
    Call *call = subject->call;
    int count = zoning->zones.count;

    if (count < 2 || type_is_numeric(subject->sites->zone.type))
        return;

    Keyed *folded = palloc_extended(count * sizeof(Keyed), MCXT_ALLOC_HUGE);
    MemoryContext outer = MemoryContextSwitchTo(call->row_context);

    for (int zone = 0; zone < count; zone++) {
        const char *name = spelling_fold(zoning->names[zone]);

        folded[zone] =
            (Keyed){hash_bytes_extended((const unsigned char *)name, (int)strlen(name), 0), zone};
        MemoryContextReset(call->row_context);
        host_work(&call->host, 200);
    }
    MemoryContextSwitchTo(outer);
    sort_keyed(&call->host, folded, count);
    for (int first = 0, end = 0; first < count; first = end) {
        const char *names[8];
        int n_names = 0;

        for (end = first; end < count && folded[end].key == folded[first].key; end++)
            if (n_names < (int)lengthof(names))
                names[n_names++] = zoning->names[folded[end].item];
        if (n_names < 2)
            continue;

        const char *column = quote_identifier(subject->sites->zone.name);
        StringInfoData others;

        initStringInfo(&others);
        for (int i = 1; i < n_names; i++)
            appendStringInfo(&others, "%s%s", i > 1 ? ", " : "", quote_literal_cstr(names[i]));
        REMARK(
            call, WARNING,
            psprintf("zones %s differ only in case, accents, spaces, markup or zeros, but count as "
                     "different zones",
                     spelling_list(names, n_names)),
            errcode(ERRCODE_DATA_EXCEPTION),
            errdetail("Site %s is in the first, and site %s in the second.",
                      site_in(subject, folded[first].item),
                      site_in(subject, folded[first + 1].item)),
            errhint("If they are one, give it one name, as in CASE WHEN %s IN (%s) THEN %s ELSE "
                    "%s END AS %s.",
                    column, others.data, quote_literal_cstr(names[0]), column, column));
        break;
    }
    pfree(folded);
}
