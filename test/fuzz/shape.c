/* A libFuzzer target: any bytes, as the stored geometry of a site and of people, must be read
 * safely. */
#include <stdlib.h>

#include "base/attempt.h"
#include "cover/pieces.h"
#include "test_host.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct Trial {
    Host *host;
    Bytes bytes;
    const Shape *shape;
    bool geodetic;
    double radius;
} Trial;

static bool say_yes(void *context, int rank, Vertex point, double distance)
{
    (void)context;
    (void)point;
    return rank == 0 && distance >= 0;
}

static void try_shape(void *context)
{
    static const double SHARES[] = {1, 0.5};
    const Trial *trial = context;
    const Shape *shape = trial->shape;
    Arena *arena = arena_open(trial->host);
    Reach reach = {trial->radius, trial->radius > 0 ? 2 : 1, {6378137, 0.0067}};
    Layout layout = layout_create(arena, &trial->bytes, 1, trial->geodetic);
    Footprints *footprints =
        footprints_create(arena, &layout, &trial->bytes, reach, (Referee){say_yes, NULL});
    AtomTable *atoms = atom_table_create(trial->host, false, true);
    Impact *impact = impact_create(arena, atoms, NULL, (Fade){reach.n_rings, SHARES, false}, 1);
    Chart chart = {
        .from_degrees = trial->geodetic, .longest_edge = 10, .to_sphere = trial->geodetic};
    int found = 0;
    int found_ring = 0;

    for (int ring = 0; ring < shape->rings.count; ring++)
        footprints_find(footprints, ring_vertex(&shape->rings.items[ring], 0), &found, &found_ring);

    Pieces *pieces = pieces_create(arena, footprints, chart, impact);

    if (pieces_begin(pieces, shape->rings.items, shape->rings.count) == LIES_NEAR)
        pieces_spread(pieces, 1);
    atom_table_finish(arena, atoms);
    arena_close(arena);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const int64_t max_work = 100000;
    Shape shape = {0};
    TestHost test;

    test_host_open(&test);
    shape_parse(test.arena, (Bytes){data, size}, &shape);
    for (int form = 0; form < 4 && shape.kind != SHAPE_EMPTY && shape.kind <= SHAPE_OTHER; form++)
        if (form >= 2 || shape.kind == SHAPE_POLYGONS)
            attempt_run(&test.host, max_work, try_shape,
                        &(Trial){&test.host, {data, size}, &shape, form % 2, form >= 2 ? 100 : 0});
    if (!test_host_close(&test))
        abort();
    return 0;
}
