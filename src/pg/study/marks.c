#include "pg/study/marks.h"

#include "utils/memutils.h"

#include "base/sort.h"
#include "pg/profile/spelling.h"

typedef struct Listed {
    const char *plain, *id;
    bool is_found;
} Listed;

/* 4, 4.0 and "04" are one id if the ids are numbers. */
static const char *plain_id(const Sites *sites, const char *id)
{
    bool is_plain = *id != '0' && id[strspn(id, "0123456789")] == '\0';

    return type_is_numeric(sites->id.type) && !is_plain && id[strspn(id, "0123456789.+- ")] == '\0'
               ? spelling_fold(id)
               : id;
}

static int compare_listed(const void *a, const void *b)
{
    return strcmp(((const Listed *)a)->plain, ((const Listed *)b)->plain);
}

static int compare_counting(const void *a, const void *b, void *host)
{
    host_work(host, 10);
    return compare_listed(a, b);
}

static void mark_listed(Sites *sites, Marking marking)
{
    const Marked *marked = &sites->request->marked[marking];
    Call *call = sites->call;
    Listed *listed = NEW(call->arena, Listed, marked->n_ids);
    int count = 0;

    for (int i = 0; i < marked->n_ids; i++)
        listed[i] = (Listed){plain_id(sites, marked->ids[i]), marked->ids[i], false};
    qsort_arg(listed, marked->n_ids, sizeof *listed, compare_counting, &call->host);
    for (int i = 0; i < marked->n_ids; i++)
        if (count == 0 || compare_listed(&listed[count - 1], &listed[i]) != 0)
            listed[count++] = listed[i];

    MemoryContext outer = MemoryContextSwitchTo(call->row_context);

    for (int row = 0; row < sites->rows.count; row++) {
        Listed *found = bsearch(&(Listed){.plain = plain_id(sites, sites_key(sites, row))}, listed,
                                count, sizeof *listed, compare_listed);

        if (found) {
            found->is_found = true;
            sites->rows.items[row].markings |= 1 << marking;
        }
        MemoryContextReset(call->row_context);
        host_work(&call->host, 100);
    }
    MemoryContextSwitchTo(outer);
    for (int i = 0; i < count; i++)
        if (!listed[i].is_found)
            ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
                    errmsg("%s lists \"%s\", which is not the id of any site", marked->key,
                           listed[i].id),
                    errhint("The ids are those of column \"%s\" of sites. To use another, name it "
                            "with the key \"id\".",
                            sites->id.name));
    arena_free(call->arena, listed);
}

static void check_row(Sites *sites, int row)
{
    const SiteRow *site = &sites->rows.items[row];
    bool is_required = sites_are_marked(sites, row, MARKING_REQUIRE);

    if (sites_are_marked(sites, row, MARKING_REFUSE) && (site->fixed || is_required))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("site %s is both refused and %s", sites_key(sites, row),
                       site->fixed ? "fixed" : "required"),
                errhint("Take it out of refuse, or out of %s.",
                        site->fixed ? "the fixed sites" : "require"));
    if (site->skipped && (is_required || sites_are_marked(sites, row, MARKING_PROPOSAL)))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("site %s is in %s, but its geometry is NULL or empty", sites_key(sites, row),
                       is_required ? "require" : "proposal"),
                errhint("Give it a place, or leave it out."));
}

void marks_complete(Sites *sites)
{
    bool has_proposal = false;

    for (Marking marking = 0; marking < N_MARKINGS; marking++)
        if (sites->request->marked[marking].n_ids > 0)
            mark_listed(sites, marking);
    for (int row = 0; row < sites->rows.count; row++) {
        check_row(sites, row);
        has_proposal |= sites_are_marked(sites, row, MARKING_PROPOSAL);
    }
    if (!has_proposal && marks_are_given(sites->request, MARKING_PROPOSAL))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("proposal has no sites"),
                errhint("List or mark some, or leave out the key."));
}

static bool is_proposed(const Sites *sites, int row)
{
    return sites->rows.items[row].fixed || sites_are_marked(sites, row, MARKING_REQUIRE) ||
           sites_are_marked(sites, row, MARKING_PROPOSAL);
}

void marks_keep_proposal(Sites *sites)
{
    int count = 0;

    for (int row = 0; row < sites->count; row++) {
        if (!is_proposed(sites, row))
            continue;

        SiteRow kept = sites->rows.items[row];

        sites->rows.items[row] = sites->rows.items[count];
        sites->rows.items[count++] = kept;
    }
    sites->n_set_aside = sites->count - count;
    sites->count = count;
}

IntVector marks_list(const Sites *sites, const Layout *layout, Marking marking)
{
    Arena *arena = sites->call->arena;
    VECTOR(Keyed) marked = {0};

    for (int site = 0; site < layout->count && marks_are_given(sites->request, marking); site++) {
        int row = layout->rank[site];

        if (marking == MARKING_PROPOSAL
                ? is_proposed(sites, row)
                : sites_are_marked(sites, row, marking) && !sites->rows.items[row].fixed)
            PUSH(arena, marked, (Keyed){(uint64_t)row, site});
    }

    IntVector listed = {NEW(arena, int, marked.count), marked.count, marked.count};

    sort_into(arena->host, marked.items, marked.count, listed.items);
    arena_free(arena, marked.items);
    return listed;
}
