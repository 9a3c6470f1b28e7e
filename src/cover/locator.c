#include "cover/locator.h"

#include "base/sort.h"

enum {
    MANY_SITES = 65536, /* with fewer, sorting costs more than it saves */
    GROUP = 32,         /* points whose loads overlap */
    PROJECTED_BATCH = 1024,
    FINE_BITS = 16, /* of a key: the order within so small an area gains nothing */
};

struct Locator {
    Arena *arena;
    const Footprints *footprints;
    Projection projection;
    Impact *impact;
    Density *density;
    int *found, *rings;
    int batch_size, n_pending;
    Vertex *points; /* of the pending rows */
    double *weights;
    Keyed *order;
    VECTOR(Keyed) hits; /* of a row's several points: sites and their rings */
};

Locator *locator_create(Arena *arena, const Footprints *footprints, Projection projection,
                        Impact *impact, Density *density)
{
    Locator *locator = NEW(arena, Locator, 1);
    int n_sites = footprints->layout->count;
    int batch_size = n_sites > MANY_SITES ? n_sites : projection.apply ? PROJECTED_BATCH : GROUP;

    *locator = (Locator){.arena = arena,
                         .footprints = footprints,
                         .projection = projection,
                         .impact = impact,
                         .density = density,
                         .found = NEW(arena, int, n_sites),
                         .rings = NEW_ZEROED(arena, int, n_sites),
                         .batch_size = batch_size,
                         .points = NEW(arena, Vertex, batch_size),
                         .weights = NEW(arena, double, batch_size),
                         .order = NEW(arena, Keyed, batch_size)};
    return locator;
}

static void project(const Locator *locator, Vertex *points, int count)
{
    if (locator->projection.apply)
        locator->projection.apply(locator->projection.context, points, count);
}

static inline void map_point(const Locator *locator, Vertex point, double weight)
{
    if (locator->density)
        density_add(locator->density,
                    locator->footprints->layout->cap ? sphere_position(point)
                                                     : (Position){point.x, point.y, 0},
                    weight);
}

static void locate(Locator *locator, Vertex point, double weight)
{
    int count = footprints_find(locator->footprints, point, locator->found, locator->rings);

    map_point(locator, point, weight);
    impact_add(locator->impact, locator->found, locator->rings, count,
               (Contribution){weight, 0, 1, &(Position){point.x, point.y, 0}});
}

/* Keeps each site's nearest ring. */
static void merge_hits(Locator *locator)
{
    Keyed *hits = locator->hits.items;
    int count = 0;

    sort_keyed(locator->arena->host, hits, locator->hits.count);
    for (int i = 0; i < locator->hits.count; i++) {
        if (count > 0 && hits[count - 1].key == hits[i].key)
            hits[count - 1].item = LESSER(hits[count - 1].item, hits[i].item);
        else
            hits[count++] = hits[i];
    }
    locator->hits.count = count;
}

static void locate_parts(Locator *locator, const Shape *points, double weight)
{
    locator->hits.count = 0;
    for (int part = 0; part < points->rings.count; part++) {
        Vertex point = ring_vertex(&points->rings.items[part], 0);

        project(locator, &point, 1);
        if (isnan(point.x))
            continue;
        map_point(locator, point, weight / points->rings.count);
        for (int i =
                 footprints_find(locator->footprints, point, locator->found, locator->rings) - 1;
             i >= 0; i--)
            PUSH(locator->arena, locator->hits,
                 (Keyed){(uint64_t)locator->found[i], locator->rings[i]});
        if (locator->hits.count / 2 > locator->footprints->layout->count)
            merge_hits(locator);
    }
    merge_hits(locator);
    for (int i = 0; i < locator->hits.count; i++) {
        locator->found[i] = (int)locator->hits.items[i].key;
        locator->rings[i] = locator->hits.items[i].item;
    }
    impact_add(locator->impact, locator->found, locator->rings, locator->hits.count,
               (Contribution){weight, 0, 1, NULL});
}

void locator_add(Locator *locator, const Shape *points, double weight)
{
    if (points->rings.count > 1) {
        locate_parts(locator, points, weight);
        return;
    }
    locator->points[locator->n_pending] = ring_vertex(points->rings.items, 0);
    locator->weights[locator->n_pending++] = weight;
    host_work(locator->arena->host, 16);
    if (locator->n_pending == locator->batch_size)
        locator_flush(locator);
}

static void project_batch(Locator *locator)
{
    int count = 0;

    project(locator, locator->points, locator->n_pending);
    for (int i = 0; i < locator->n_pending; i++) {
        locator->points[count] = locator->points[i];
        locator->weights[count] = locator->weights[i];
        count += !isnan(locator->points[i].x);
    }
    locator->n_pending = count;
}

static void sort_batch(Locator *locator)
{
    const Layout *layout = locator->footprints->layout;

    for (int i = 0; i < locator->n_pending; i++) {
        uint64_t key = layout_key(layout, layout_position(layout, locator->points[i]));

        locator->order[i] = (Keyed){key >> FINE_BITS, i};
        host_work(locator->arena->host, 8);
    }
    sort_keyed(locator->arena->host, locator->order, locator->n_pending);
}

void locator_flush(Locator *locator)
{
    bool sorted = locator->batch_size > MANY_SITES;

    if (locator->projection.apply)
        project_batch(locator);
    if (sorted)
        sort_batch(locator);
    for (int first = 0; first < locator->n_pending; first += GROUP) {
        int count = LESSER(locator->n_pending - first, GROUP);
        Vertex points[GROUP];
        double weights[GROUP];

        for (int i = 0; i < count; i++) {
            int row = sorted ? locator->order[first + i].item : first + i;

            points[i] = locator->points[row];
            weights[i] = locator->weights[row];
            footprints_prefetch(locator->footprints, points[i]);
        }
        for (int i = 0; i < count; i++)
            locate(locator, points[i], weights[i]);
    }
    locator->n_pending = 0;
}
