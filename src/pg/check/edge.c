#include "pg/check/edge.h"

#include "pg/check/overlap.h"
#include "pg/measure/vicinity.h"

static const double MUCH = 0.25; /* of a site's reach */

enum {
    ENOUGH_ROWS = 30, /* for their extent to be that of a survey, if they are small */
    SAMPLES = 12,     /* along a side of a site's reach */
    MOST_NAMED = 3,
};

/* The chosen sites for which the people seen so far leave a doubt. */
typedef struct Doubts {
    const Subject *subject;
    Arena *arena;
    bool (*is_doubtful)(const Subject *subject, const Vicinity *reach);
    int count;
    int *sites;
    Vicinity *reaches;
} Doubts;

static bool none_is_left(void *context)
{
    Doubts *doubts = context;

    while (doubts->count > 0 &&
           !doubts->is_doubtful(doubts->subject, &doubts->reaches[doubts->count - 1]))
        doubts->count--;
    return doubts->count == 0;
}

static void keep_doubtful(Doubts *doubts)
{
    int count = 0;

    for (int i = 0; i < doubts->count; i++) {
        doubts->sites[count] = doubts->sites[i];
        doubts->reaches[count] = doubts->reaches[i];
        count += doubts->is_doubtful(doubts->subject, &doubts->reaches[i]);
        host_work(doubts->arena->host, 20);
    }
    doubts->count = count;
}

/* Of the listed sites, those that stay doubtful once all the people are seen. */
static void settle_doubts(Doubts *doubts)
{
    const Subject *subject = doubts->subject;
    Crs crs = crs_describe(subject->call, subject->people->layer.space.srid);

    doubts->reaches = vicinities_of(doubts->arena, subject->sites, &subject->input->layout,
                                    doubts->sites, doubts->count, &crs);
    keep_doubtful(doubts);
    if (doubts->count > 0) {
        people_look_again(&subject->input->people, none_is_left, doubts);
        keep_doubtful(doubts);
    }
}

static Doubts doubts_open(const Subject *subject,
                          bool (*is_doubtful)(const Subject *, const Vicinity *))
{
    Arena *arena = arena_open(&subject->call->host);

    return (Doubts){subject, arena, is_doubtful, 0, NEW(arena, int, subject->answer->n_sites),
                    NULL};
}

static bool is_outside(const Subject *subject, const Vicinity *reach)
{
    return !vicinity_meets(reach, &subject->people->layer.extent);
}

void check_outsiders(const Subject *subject)
{
    const Layer *people = &subject->people->layer;

    if (!layer_exists(people))
        return;

    Doubts doubts = doubts_open(subject, is_outside);
    const bool *covers = overlap_find_covering(doubts.arena, subject->input);

    for (int i = 0; i < subject->answer->n_sites; i++)
        if (!covers[subject->answer->sites[i]])
            doubts.sites[doubts.count++] = subject->answer->sites[i];
    settle_doubts(&doubts);
    if (doubts.count > 0)
        REMARK(subject->call, NOTICE,
               psprintf("chosen %s %s%s outside the extent of the %s", subject->sites->noun,
                        subject_key(subject, doubts.sites[0]),
                        doubts.count > 1 ? psprintf(" and %d more are", doubts.count - 1) : " is",
                        people->source->argument),
               errdetail("The %s span %s.", people->source->argument, extent_text(&people->extent)),
               errhint("It may be misplaced, or cover people who are not in your data. Correct it, "
                       "leave it out, or add those people."));
    arena_close(doubts.arena);
}

/* Points stop short of the border of their survey, by about the room that each has. */
static Box surveyed(const Subject *subject)
{
    Box extent = subject->people->layer.extent;
    double area = (extent.max_x - extent.min_x) * (extent.max_y - extent.min_y);

    return subject->profile->n_points > 0
               ? box_grown(extent, sqrt(area / (double)subject->profile->n_points) / 2)
               : extent;
}

static bool sticks_out(const Subject *subject, const Vicinity *reach)
{
    Box extent = surveyed(subject);
    Box box = reach->box;
    double shift = reach->turn > 0
                       ? reach->turn * round((extent.min_x + extent.max_x - box.min_x - box.max_x) /
                                             2 / reach->turn)
                       : 0;
    int n_within = 0;
    int n_beyond = 0;

    if (reach->turn > 0 && extent.max_x - extent.min_x > reach->turn * 0.9)
        extent = (Box){-INFINITY, extent.min_y, INFINITY, extent.max_y};
    box = (Box){box.min_x + shift, box.min_y, box.max_x + shift, box.max_y};
    if (!isfinite(box.min_x) || (box.min_x >= extent.min_x && box.max_x <= extent.max_x &&
                                 box.min_y >= extent.min_y && box.max_y <= extent.max_y))
        return false;
    for (int row = 0; row < SAMPLES; row++) {
        for (int column = 0; column < SAMPLES; column++) {
            Vertex part = {(column + 0.5) / SAMPLES, (row + 0.5) / SAMPLES};
            Vertex at = {box.min_x + part.x * (box.max_x - box.min_x),
                         box.min_y + part.y * (box.max_y - box.min_y)};

            if (subject->request->radius > 0 && hypot(part.x - 0.5, part.y - 0.5) > 0.5)
                continue;
            n_within++;
            n_beyond += !boxes_meet(&extent, &(Box){at.x, at.y, at.x, at.y});
        }
    }
    return n_beyond >= MUCH * n_within;
}

static float best_cover(const Subject *subject)
{
    float most = 0;

    for (int site = 0; site < subject->sites->count && subject->profile->land.share; site++)
        most = GREATER(most, subject->profile->land.share[site]);
    return most;
}

/* Between buildings, or the inhabited cells of a grid, a gap is land where no one lives. */
static bool polygons_tile_land(const Subject *subject, float best)
{
    const Profile *profile = subject->profile;
    const Box *extent = &subject->people->layer.extent;
    double filled =
        profile->box_area / ((extent->max_x - extent->min_x) * (extent->max_y - extent->min_y));

    if (!profile->land.share || profile->n_points > 0 || subject->people->is_raster)
        return false;
    return profile->is_irregular ? filled > 0.25 || best > 0.9 : filled > 0.7;
}

static const char *list_some(const Doubts *doubts)
{
    StringInfoData keys;

    initStringInfo(&keys);
    for (int i = 0; i < LESSER(doubts->count, MOST_NAMED); i++)
        appendStringInfo(&keys, "%s%s", i > 0 ? ", " : "",
                         subject_key(doubts->subject, doubts->sites[i]));
    return doubts->count > MOST_NAMED ? psprintf("%s and more", keys.data) : keys.data;
}

void check_edge_of_data(const Subject *subject)
{
    const Profile *profile = subject->profile;
    const Layer *people = &subject->people->layer;
    float best = best_cover(subject);
    bool by_polygons = polygons_tile_land(subject, best);

    if (!layer_exists(people) ||
        (profile->n_polygons + profile->n_points < ENOUGH_ROWS && best < MUCH))
        return;

    Doubts doubts = doubts_open(subject, sticks_out);

    for (int i = 0; i < subject->answer->n_sites; i++) {
        int site = subject->answer->sites[i];

        if (!subject->input->instance.fixed[site] &&
            (!by_polygons || profile->land.share[site] <= 1 - MUCH))
            doubts.sites[doubts.count++] = site;
    }
    if (!by_polygons)
        settle_doubts(&doubts);
    if (doubts.count > 0)
        REMARK(subject->call, NOTICE,
               psprintf("%d of the %d chosen %ss %s at the edge of the data: %s", doubts.count,
                        subject->answer->n_sites, subject->sites->noun,
                        doubts.count > 1 ? "lie" : "lies", list_some(&doubts)),
               errdetail("A quarter or more of what each reaches is outside the %s of the %s, so "
                         "it may only seem empty.",
                         by_polygons ? "polygons" : "extent", people->source->argument),
               errhint("Unless no one lives there, add the people of the neighbouring areas."));
    arena_close(doubts.arena);
}
