/* minpu_lattice: candidate squares for those who have only a study area. */
#include "pg/arguments.h"

#include <math.h>

#include "utils/memutils.h"

#include "cover/footprints.h"
#include "pg/check/units.h"
#include "pg/write/row.h"

SQL_FUNCTION(minpu_lattice);

static const double MAX_NODES = 1e9;

typedef struct Lattice {
    Call *call;
    Datum area;
    Space space;
    double side, step;
    Layout layout;
    Footprints *footprints;
    int64 n_squares;
} Lattice;

static bool ask_postgis(void *context, int rank, Vertex point, double distance)
{
    const Lattice *lattice = context;

    (void)rank;
    return postgis_within(lattice->call->postgis, lattice->space, lattice->area, point, distance);
}

static void check_size(const Lattice *lattice, double n_nodes, double farthest)
{
    if (!(n_nodes <= MAX_NODES && farthest < 0x1p52))
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a step of %g is too fine for this area", lattice->step),
                errdetail("Its bounding box holds %g lattice points, and the limit is %g.", n_nodes,
                          MAX_NODES),
                errhint("Use a larger step. It is in %s.",
                        lattice->space.geodetic ? "metres" : "the units of the area's SRID"));
}

static bool in_area(const Lattice *lattice, Vertex point)
{
    int found = 0;
    int ring = 0;

    return footprints_find(lattice->footprints, point, &found, &ring) > 0;
}

static void return_square(Lattice *lattice, Datum square)
{
    row_return(lattice->call,
               &(Row){.count = 2, .values = {Int64GetDatum(++lattice->n_squares), square}});
}

static void lay_flat(Lattice *lattice)
{
    const Box *box = lattice->layout.box;
    double step = lattice->step;
    Box nodes = {floor(box->min_x / step), floor(box->min_y / step), ceil(box->max_x / step),
                 ceil(box->max_y / step)};

    check_size(lattice, (nodes.max_x - nodes.min_x + 1) * (nodes.max_y - nodes.min_y + 1),
               fmax(fmax(-nodes.min_x, nodes.max_x), fmax(-nodes.min_y, nodes.max_y)));
    for (int64 column = (int64)nodes.min_x; column <= (int64)nodes.max_x; column++) {
        for (int64 row = (int64)nodes.min_y; row <= (int64)nodes.max_y; row++) {
            Vertex centre = {(double)column * step, (double)row * step};

            if (in_area(lattice, centre))
                return_square(lattice, postgis_square(lattice->call->postgis, lattice->space.srid,
                                                      centre, lattice->side));
        }
    }
}

static Datum geodetic_square(const Lattice *lattice, Vertex centre, Vertex metres)
{
    static const Vertex CORNERS[] = {{-1, -1}, {-1, 1}, {1, 1}, {1, -1}, {-1, -1}};
    Cap cap = cap_towards(sphere_position(centre));
    Vertex half = {lattice->side / 2 / metres.x, lattice->side / 2 / metres.y};
    Vertex ring[lengthof(CORNERS)];

    for (size_t i = 0; i < lengthof(CORNERS); i++)
        ring[i] = sphere_degrees(
            cap_unproject(&cap, (Vertex){CORNERS[i].x * half.x, CORNERS[i].y * half.y}));
    return postgis_polygon(lattice->call->postgis, lattice->space, ring, lengthof(ring));
}

/* The squares along one parallel, out to `spread` radians either side of a meridian in degrees. */
static void lay_parallel(Lattice *lattice, const Spheroid *spheroid, double latitude,
                         double meridian, double spread)
{
    Vertex metres = spheroid_scale(spheroid, sin(latitude));
    /* The way along the parallel is longer than the geodesic, which min_distance measures. */
    double turn = 2 * asin(fmin(sin(lattice->step / (2 * metres.x)) / cos(latitude), 1));
    int64 most = (int64)(fmin(spread, M_PI - turn / 2) / turn);

    for (int64 column = -most; column <= most; column++) {
        Vertex centre = {remainder(meridian + (double)column * turn / DEGREE, 360),
                         latitude / DEGREE};

        if (in_area(lattice, centre))
            return_square(lattice, geodetic_square(lattice, centre, metres));
        host_work(&lattice->call->host, 50);
    }
}

static double next_parallel(const Spheroid *spheroid, double latitude, double step)
{
    return latitude +
           step / spheroid_scale(spheroid, sin(latitude + step / 2 / spheroid->radius)).y;
}

/* No grid of equal squares fits a globe, so each row keeps the step along its own parallel. */
static void lay_geodetic(Lattice *lattice)
{
    const Cap *cap = lattice->layout.cap;
    Spheroid spheroid = postgis_spheroid(lattice->call->postgis, lattice->space.srid);
    Vertex middle = sphere_degrees(cap->centre);
    Box degrees = cap_degrees(cap, 0);
    double latitude = middle.y * DEGREE;
    double south = degrees.min_y * DEGREE;
    double north = degrees.max_y * DEGREE;
    double spread = (degrees.max_x - middle.x) * DEGREE;

    argument_check(lattice->side <= spheroid.radius, "side", lattice->side,
                   "at most the Earth's radius, in metres");
    check_size(
        lattice,
        pow(2 * fmax(north - latitude, latitude - south) * spheroid.radius / lattice->step + 1, 2),
        0);
    /* The rows are laid on a sphere that touches the spheroid, and no step may come out short. */
    lattice->step *=
        1 + fmin(spheroid.squared_eccentricity * 4 * pow(lattice->step / spheroid.radius, 2), 0.01);
    while (next_parallel(&spheroid, latitude, -lattice->step) > south)
        latitude = next_parallel(&spheroid, latitude, -lattice->step);
    while (latitude < north) {
        lay_parallel(lattice, &spheroid, latitude, middle.x, spread);
        latitude = next_parallel(&spheroid, latitude, lattice->step);
    }
}

static _Noreturn void reject_area(const Shape *shape)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("area is a %s, not a polygon", shape_type_name(shape)),
            errhint("Make one with %s.", shape->has_arcs
                                             ? "ST_CurveToLine(area)"
                                             : "ST_Buffer(area, 500), for a margin of 500"));
}

Datum minpu_lattice(PG_FUNCTION_ARGS)
{
    Call *call = call_begin(fcinfo);
    Shape shape = {0};
    Lattice lattice = {.call = call,
                       .area =
                           PointerGetDatum(PG_DETOAST_DATUM(argument_required(fcinfo, 0, "area")))};

    lattice.side = DatumGetFloat8(argument_required(fcinfo, 1, "side"));
    lattice.step = PG_ARGISNULL(2) ? lattice.side : PG_GETARG_FLOAT8(2);
    argument_check(lattice.side > 0 && lattice.side <= MAX_COORDINATE, "side", lattice.side,
                   "finite and above 0");
    argument_check(lattice.step > 0 && lattice.step <= MAX_COORDINATE, "step", lattice.step,
                   "finite and above 0");
    lattice.area = geometry_parse(call, lattice.area, false, &shape);
    geometry_check_sound(&shape, "area");
    if (shape.kind == SHAPE_EMPTY)
        return call_end(call);
    if (shape.kind != SHAPE_POLYGONS)
        reject_area(&shape);
    lattice.space =
        (Space){postgis_is_geography(call->postgis, argument_type(fcinfo, 0)), shape.srid};

    Bytes bytes = postgis_bytes(lattice.area);

    if (!lattice.space.geodetic)
        units_check_lattice(call, &shape, lattice.side);
    lattice.layout = layout_create(call->arena, &bytes, 1, lattice.space.geodetic);
    lattice.footprints = footprints_create(call->arena, &lattice.layout, &bytes, NO_REACH,
                                           (Referee){ask_postgis, &lattice});
    MemoryContextSwitchTo(call->row_context);
    if (lattice.space.geodetic)
        lay_geodetic(&lattice);
    else
        lay_flat(&lattice);
    return call_end(call);
}
