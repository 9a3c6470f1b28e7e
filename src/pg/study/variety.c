#include "pg/study/variety.h"

#include "pg/arguments.h"
#include "pg/measure/spacing.h"
#include "pg/read/placer.h"

enum {
    DEFAULT_ALTERNATIVES = 3,
    MAX_ALTERNATIVES = 20,
};

static const double DEFAULT_DIFFER = 0.3;

typedef struct Nearness {
    const Study *study;
    const Vertex *centroids; /* once they are needed */
} Nearness;

static void mark_near(void *context, const IntVector *chosen, bool *is_near)
{
    Nearness *nearness = context;
    const Input *input = nearness->study->input;

    /* Where covered_by says who is affected, a site has no reach. */
    if (!layer_exists(&input->people.layer))
        return;
    if (!nearness->centroids)
        nearness->centroids = spacing_centroids(input->sites, &input->layout);

    Arena *scratch = arena_open(&input->sites->call->host);
    Bytes *shapes = NEW(scratch, Bytes, chosen->count);
    int *found = NEW(scratch, int, chosen->count);
    int *rings = NEW(scratch, int, chosen->count);

    for (int i = 0; i < chosen->count; i++)
        shapes[i] = input->shapes[input->layout.rank[chosen->items[i]]];

    Layout layout = layout_create(scratch, shapes, chosen->count, input->sites->space.geodetic);

    for (int i = 0; i < layout.count; i++)
        layout.rank[i] = input->layout.rank[chosen->items[layout.rank[i]]];

    const Footprints *footprints = placer_footprints(scratch, input->sites, &layout, input->shapes);

    for (int site = 0; site < input->layout.count; site++)
        is_near[site] = footprints_find(footprints, nearness->centroids[site], found, rings) > 0;
    arena_close(scratch);
}

Variety variety_of(Study *study)
{
    Nearness *nearness = NEW(study->call->arena, Nearness, 1);
    Variety variety = {study_count(study, KEY_ALTERNATIVES, DEFAULT_ALTERNATIVES, MAX_ALTERNATIVES),
                       given_number(&study->keys[KEY_DIFFER], DEFAULT_DIFFER), mark_near, nearness};

    *nearness = (Nearness){study, NULL};
    argument_check(variety.differ > 0 && variety.differ <= 1, "differ", variety.differ,
                   "above 0 and at most 1");
    return variety;
}
