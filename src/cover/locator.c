#include "cover/locator.h"

#include "base/sort.h"

enum {
    MANY_SITES = 65536, /* with fewer, sorting costs more than it saves */
    GROUP = 32,         /* points whose loads overlap */
    FINE_BITS = 16,     /* of a key: the order within so small an area gains nothing */
};

typedef struct Pending {
    Vertex point;
    double weight;
} Pending;

struct Locator {
    Host *host;
    const Layout *layout;
    const Footprints *footprints;
    AtomTable *atoms;
    int *found; /* has room for each site twice */
    int batch_size, n_pending;
    Pending *pending;
    Keyed *order;
};

Locator *locator_create(Arena *arena, const Layout *layout, const Footprints *footprints,
                        AtomTable *atoms)
{
    Locator *locator = NEW(arena, Locator, 1);
    int batch_size = layout->count > MANY_SITES ? layout->count : GROUP;

    *locator = (Locator){.host = arena->host,
                         .layout = layout,
                         .footprints = footprints,
                         .atoms = atoms,
                         .found = NEW(arena, int, 2 * (int64_t)layout->count),
                         .batch_size = batch_size,
                         .pending = NEW(arena, Pending, batch_size),
                         .order = NEW(arena, Keyed, batch_size)};
    return locator;
}

static void locate(Locator *locator, Pending row)
{
    int count = footprints_find(locator->footprints, row.point, locator->found);

    atom_table_add(locator->atoms, locator->found, count, row.weight, 1,
                   &(Position){row.point.x, row.point.y, 0});
}

static void locate_parts(Locator *locator, const Shape *points, double weight)
{
    int count = 0;

    for (int part = 0; part < points->rings.count; part++) {
        count += footprints_find(locator->footprints, ring_vertex(&points->rings.items[part], 0),
                                 locator->found + count);
        if (part == points->rings.count - 1 || count > locator->layout->count)
            count = sort_distinct(locator->host, locator->found, count);
    }
    atom_table_add(locator->atoms, locator->found, count, weight, 1, NULL);
}

void locator_add(Locator *locator, const Shape *points, double weight)
{
    if (points->rings.count > 1) {
        locate_parts(locator, points, weight);
        return;
    }
    locator->pending[locator->n_pending++] = (Pending){ring_vertex(points->rings.items, 0), weight};
    if (locator->n_pending == locator->batch_size)
        locator_flush(locator);
}

static void sort_batch(Locator *locator)
{
    const Layout *layout = locator->layout;

    for (int i = 0; i < locator->n_pending; i++) {
        uint64_t key = layout_key(layout, layout_position(layout, locator->pending[i].point));

        locator->order[i] = (Keyed){key >> FINE_BITS, i};
        host_work(locator->host, 8);
    }
    sort_keyed(locator->host, locator->order, locator->n_pending);
}

void locator_flush(Locator *locator)
{
    bool sorted = locator->n_pending > GROUP;

    if (sorted)
        sort_batch(locator);
    for (int first = 0; first < locator->n_pending; first += GROUP) {
        int count = LESSER(locator->n_pending - first, GROUP);
        Pending group[GROUP];

        for (int i = 0; i < count; i++) {
            group[i] = locator->pending[sorted ? locator->order[first + i].item : i];
            footprints_prefetch(locator->footprints, group[i].point);
        }
        for (int i = 0; i < count; i++)
            locate(locator, group[i]);
    }
    locator->n_pending = 0;
}
