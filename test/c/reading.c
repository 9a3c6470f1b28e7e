/* The parts that turn rows into atoms. */
#include <math.h>

#include "base/sum.h"
#include "check.h"
#include "cover/polygon.h"
#include "test_host.h"

void sums_ignore_order(void)
{
    FOR_SEEDS (500) {
        double terms[40];
        Sum forwards = {0};
        Sum backwards = {0};
        long double exact = 0;
        int scale = random_below(1900) - 1070;

        for (int i = 0; i < 40; i++) {
            terms[i] = ldexp(random_below(1 << 30) / 7.0, scale + random_below(1 + seed % 130));
            exact += terms[i];
        }
        for (int i = 0; i < 40; i++) {
            sum_add(&forwards, terms[i]);
            sum_add(&backwards, terms[39 - i]);
        }
        CHECK(sum_value(&forwards) == sum_value(&backwards));
        CHECK(fabsl(sum_value(&forwards) - exact) <= exact * 0x1p-51);
    }

    Sum whole = {0};

    sum_add(&whole, 0x1p53 - 3);
    sum_add(&whole, 2);
    CHECK(sum_value(&whole) == 0x1p53 - 1);
}

void box_index_matches_a_scan(void)
{
    FOR_SEEDS (200) {
        Box boxes[50];
        int found[50];
        TestHost test;

        for (int i = 0; i < 50; i++) {
            double x = random_below(40) + (random_below(10) ? 0 : ldexp(1, random_below(300)));
            double y = random_below(40) * 0.1;

            boxes[i] = (Box){x, y, x + ldexp(random_below(8), random_below(seed % 12 + 1)),
                             y + random_below(8) * 0.1};
        }
        test_host_open(&test);

        BoxIndex *index = box_index_create(test.arena, boxes, 50);

        for (int probe = 0; probe < 200; probe++) {
            double x = probe % 2 ? boxes[probe % 50].max_x : boxes[random_below(50)].min_x;
            double y = probe % 3 ? boxes[probe % 50].max_y : random_below(50) * 0.1;
            int count = box_index_find(index, x, y, found);
            int expected = 0;

            for (int i = 0; i < 50; i++)
                if (boxes[i].min_x <= x && x <= boxes[i].max_x && boxes[i].min_y <= y &&
                    y <= boxes[i].max_y)
                    CHECK(expected < count && found[expected++] == i);
            CHECK(expected == count);
        }
        CHECK(test_host_close(&test));
    }
}

/* Exact on small whole numbers. The ray goes up, where the polygon's own goes sideways. */
static Location locate_exactly(const Vertex *ring, int n_edges, Vertex at)
{
    int winding = 0;

    for (int i = 0; i < n_edges; i++) {
        Vertex from = {ring[i].x - at.x, ring[i].y - at.y};
        Vertex to = {ring[i + 1].x - at.x, ring[i + 1].y - at.y};
        double cross = from.x * to.y - from.y * to.x;

        if (cross == 0 && from.x * to.x + from.y * to.y <= 0)
            return LOCATION_ON_EDGE;
        if ((from.x > 0) != (to.x > 0) && (cross > 0) == (from.x > 0))
            winding += cross > 0 ? 1 : -1;
    }
    return winding ? LOCATION_INSIDE : LOCATION_OUTSIDE;
}

void polygons_match_integer_geometry(void)
{
    FOR_SEEDS (300) {
        Vertex vertices[201];
        int n_edges = 3 + random_below(seed % 2 ? 6 : 197);
        int size = seed % 5 ? 60 : 2;
        Ring ring = {(const unsigned char *)vertices, n_edges + 1, sizeof(Vertex), false, true};
        TestHost test;

        for (int i = 0; i < n_edges; i++)
            vertices[i] = (Vertex){2 * random_below(size), 2 * random_below(size)};
        vertices[n_edges] = vertices[0];
        test_host_open(&test);

        Polygon polygon = polygon_create(test.arena, &ring, 1, 1e-11);
        Box box = rings_box(&ring, 1);
        bool is_rectangle = rings_are_rectangle(&ring, 1, &box);

        for (int probe = 0; probe < 300; probe++) {
            Vertex at = {random_below(2 * size - 1), random_below(2 * size - 1)};
            Location location = locate_exactly(vertices, n_edges, at);

            CHECK(polygon_locate(&test.host, &polygon, at) == location);
            CHECK(!is_rectangle || location != LOCATION_OUTSIDE || size > 2);
        }
        CHECK(test_host_close(&test));
    }
}

/* A quick, seeded relative of `make fuzz`: the sanitizers judge each read. */
void damaged_shapes_are_read_safely(void)
{
    const struct {
        unsigned char header[4];
        uint32_t words[6];
        double coordinates[8];
    } __attribute__((packed))
    sound = {{0, 0x10, 0xe6, 0x40}, {6, 1, 3, 1, 4, 0}, {0, 0, 4, 0, 0, 3}};

    FOR_SEEDS (5000) {
        size_t size = seed % 4 ? sizeof sound : sizeof sound - (size_t)random_below(seed % 92 + 1);
        Shape shape = {0};
        TestHost test;

        test_host_open(&test);

        unsigned char *bytes = memcpy(NEW(test.arena, unsigned char, (int64_t)size), &sound, size);

        for (int i = 0; i < seed % 4; i++)
            bytes[random_below(32)] = (unsigned char)random_below(i ? 256 : 16);
        shape_parse(test.arena, (Bytes){bytes, size}, &shape);
        if (seed % 4 == 0 && size == sizeof sound)
            CHECK(shape.kind == SHAPE_POLYGONS && shape.srid == 4326 && shape.rings.count == 1);
        else if (seed % 4 == 0)
            CHECK(shape.kind == SHAPE_MALFORMED || shape.kind == SHAPE_EMPTY);
        if (shape.kind == SHAPE_POLYGONS)
            polygon_create(test.arena, shape.rings.items, shape.rings.count, 1e-11);
        CHECK(test_host_close(&test));
    }
}
