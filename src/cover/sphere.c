#include "cover/sphere.h"

#include <math.h>

static const double FLAT_REACH = 1; /* 60 degrees */
static const double WHOLE_SPHERE = 3;
static const double REACH_MARGIN = 1e-7;

static Position plus(Position a, Position b, double factor)
{
    return (Position){a.x + b.x * factor, a.y + b.y * factor, a.z + b.z * factor};
}

static Position unit_or(Position vector, Position otherwise)
{
    double length = sqrt(position_dot(vector, vector));

    return length > 1e-9 ? plus((Position){0}, vector, 1 / length) : otherwise;
}

static double distance(Position a, Position b)
{
    Position between = plus(a, b, -1);

    return sqrt(position_dot(between, between));
}

Position sphere_position(Vertex degrees)
{
    double longitude = degrees.x * DEGREE;
    double latitude = degrees.y * DEGREE;

    return (Position){cos(latitude) * cos(longitude), cos(latitude) * sin(longitude),
                      sin(latitude)};
}

Vertex sphere_degrees(Position direction)
{
    return (Vertex){atan2(direction.y, direction.x) / DEGREE,
                    atan2(direction.z, hypot(direction.x, direction.y)) / DEGREE};
}

Vertex spheroid_scale(const Spheroid *spheroid, double sine)
{
    double shortening = 1 - spheroid->squared_eccentricity * sine * sine;
    double east = spheroid->radius / sqrt(shortening);

    return (Vertex){east, east * (1 - spheroid->squared_eccentricity) / shortening};
}

Cap cap_towards(Position direction)
{
    Position centre = unit_or(direction, (Position){0, 0, 1});
    Position axis = fabs(centre.z) < 1 - 1e-10 ? (Position){0, 0, 1} : (Position){1, 0, 0};
    Position north = unit_or(plus(axis, centre, -position_dot(axis, centre)), axis);
    Position east = {north.y * centre.z - north.z * centre.y,
                     north.z * centre.x - north.x * centre.z,
                     north.x * centre.y - north.y * centre.x};

    return (Cap){centre, east, north, 0};
}

Cap cap_around(Host *host, const Shape *shape)
{
    const Ring *rings = shape->rings.items;
    Position sum = {0};

    for (int ring = 0; ring < shape->rings.count; ring++) {
        for (int i = rings[ring].count > 1; i < rings[ring].count; i++) {
            sum = plus(sum, sphere_position(ring_vertex(&rings[ring], i)), 1);
            host_work(host, 50);
        }
    }

    Cap cap = cap_towards(sum);

    for (int ring = 0; ring < shape->rings.count; ring++) {
        for (int i = 0; i < rings[ring].count; i++) {
            Position vertex = sphere_position(ring_vertex(&rings[ring], i));

            cap.reach = fmax(cap.reach, distance(vertex, cap.centre) + REACH_MARGIN);
            host_work(host, 50);
        }
    }
    /* A small cap is convex, and so holds the edges between its vertices. */
    if (!cap_is_flat(&cap))
        cap.reach = WHOLE_SPHERE;
    return cap;
}

bool cap_is_flat(const Cap *cap)
{
    return cap->reach < FLAT_REACH;
}

Vertex cap_project(const Cap *cap, Position position)
{
    Position seen = cap_view(cap, position);

    return (Vertex){seen.x / seen.z, seen.y / seen.z};
}

Position cap_unproject(const Cap *cap, Vertex projected)
{
    return plus(plus(cap->centre, cap->east, projected.x), cap->north, projected.y);
}

void cap_project_rings(Arena *arena, const Cap *cap, Vertex scale, Shape *shape)
{
    for (int number = 0; number < shape->rings.count; number++) {
        Ring *ring = &shape->rings.items[number];
        Vertex *projected = NEW(arena, Vertex, ring->count);

        for (int i = 0; i < ring->count; i++) {
            Vertex at = cap_project(cap, sphere_position(ring_vertex(ring, i)));

            projected[i] = (Vertex){at.x * scale.x, at.y * scale.y};
            host_work(arena->host, 50);
        }
        ring->coordinates = (const unsigned char *)projected;
        ring->stride = sizeof(Vertex);
    }
}

Cap cap_overlooking(const Cap *caps, int count)
{
    Position sum = {0};

    for (int i = 0; i < count; i++)
        sum = plus(sum, caps[i].centre, 1);
    return cap_towards(sum);
}

Vertex cap_equal_area(const Cap *cap, Position position)
{
    Position seen = cap_view(cap, position);
    double stretch = sqrt(2 / fmax(1 + seen.z, 1e-12));

    return (Vertex){seen.x * stretch, seen.y * stretch};
}

Position cap_from_equal_area(const Cap *cap, Vertex projected)
{
    double squared = projected.x * projected.x + projected.y * projected.y;
    double shrink = sqrt(fmax(1 - squared / 4, 0));

    return plus(cap_unproject(cap, (Vertex){projected.x * shrink, projected.y * shrink}),
                cap->centre, -squared / 2);
}

Position sphere_between(Position from, Position to, double part)
{
    return unit_or(plus(from, plus(to, from, -1), part), from);
}

Box cap_degrees(const Cap *cap, double margin)
{
    Vertex middle = sphere_degrees(cap->centre);
    double angle = 2 * asin(fmin(cap->reach / 2, 1)) + margin;
    double up = angle / DEGREE;
    double across =
        fabs(middle.y) + up < 90 ? asin(sin(angle) / cos(middle.y * DEGREE)) / DEGREE : 180;

    return (Box){middle.x - across, fmax(middle.y - up, -90), middle.x + across,
                 fmin(middle.y + up, 90)};
}
