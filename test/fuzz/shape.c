/* A libFuzzer target: any bytes, as a site's stored geometry, must be read safely. */
#include <stdlib.h>

#include "cover/footprints.h"
#include "test_host.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool say_yes(void *context, int rank, Vertex point)
{
    (void)context;
    (void)point;
    return rank == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Bytes bytes = {data, size};
    Shape shape = {0};
    TestHost test;

    test_host_open(&test);
    shape_parse(test.arena, bytes, &shape);
    for (int geodetic = 0; geodetic < 2 && shape.kind == SHAPE_POLYGONS; geodetic++) {
        Layout layout = layout_create(test.arena, &bytes, 1, geodetic);
        Footprints *footprints =
            footprints_create(test.arena, &layout, &bytes, (Referee){say_yes, NULL});
        int found = 0;

        for (int ring = 0; ring < shape.rings.count; ring++)
            footprints_find(footprints, ring_vertex(&shape.rings.items[ring], 0), &found);
    }
    if (!test_host_close(&test))
        abort();
    return 0;
}
