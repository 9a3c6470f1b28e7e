/* minpu_lattice: candidate squares for those who have only a study area. */
#include "pg/arguments.h"

#include <math.h>

#include "utils/memutils.h"

#include "cover/footprints.h"
#include "pg/geometry.h"

SQL_FUNCTION(minpu_lattice);

static const double MAX_NODES = 1e9;

typedef struct Area {
    Call *call;
    Datum geometry;
    Space space;
} Area;

static bool ask_postgis(void *context, int rank, Vertex point)
{
    const Area *area = context;

    (void)rank;
    return postgis_intersects(area->call->postgis, area->space, area->geometry, point);
}

static void return_squares(Area *area, Bytes bytes, double side, double step)
{
    Call *call = area->call;
    Layout layout = layout_create(call->arena, &bytes, 1, false);
    Footprints *footprints =
        footprints_create(call->arena, &layout, &bytes, (Referee){ask_postgis, area});
    Box nodes = {floor(layout.box->min_x / step), floor(layout.box->min_y / step),
                 ceil(layout.box->max_x / step), ceil(layout.box->max_y / step)};
    double n_nodes = (nodes.max_x - nodes.min_x + 1) * (nodes.max_y - nodes.min_y + 1);
    double farthest = fmax(fmax(-nodes.min_x, nodes.max_x), fmax(-nodes.min_y, nodes.max_y));
    int64 id = 0;

    if (!(n_nodes <= MAX_NODES && farthest < 0x1p52))
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("a step of %g is too fine for this area", step),
                errdetail("Its bounding box holds %g lattice points, and the limit is %g.", n_nodes,
                          MAX_NODES),
                errhint("Use a larger step. It is in the units of the area's SRID."));
    MemoryContextSwitchTo(call->row_context);
    for (int64 column = (int64)nodes.min_x; column <= (int64)nodes.max_x; column++) {
        for (int64 row = (int64)nodes.min_y; row <= (int64)nodes.max_y; row++) {
            Vertex centre = {(double)column * step, (double)row * step};
            int found = 0;

            if (footprints_find(footprints, centre, &found) > 0) {
                Datum values[] = {Int64GetDatum(++id),
                                  postgis_square(call->postgis, area->space.srid, centre, side)};

                call_return_row(call, values, (bool[]){false, false});
            }
        }
    }
}

Datum minpu_lattice(PG_FUNCTION_ARGS)
{
    Call *call = call_begin(fcinfo);
    struct varlena *geometry = PG_DETOAST_DATUM(argument_required(fcinfo, 0, "area"));
    double side = DatumGetFloat8(argument_required(fcinfo, 1, "side"));
    double step = PG_ARGISNULL(2) ? side : PG_GETARG_FLOAT8(2);
    Shape shape = {0};

    argument_check(side > 0 && side <= MAX_COORDINATE, "side", side, "finite and above 0");
    argument_check(step > 0 && step <= MAX_COORDINATE, "step", step, "finite and above 0");
    shape_parse(call->arena, postgis_bytes(geometry), &shape);
    geometry_check_sound(&shape, "area");
    if (shape.kind == SHAPE_POLYGONS)
        return_squares(&(Area){call, PointerGetDatum(geometry), {.srid = shape.srid}},
                       postgis_bytes(geometry), side, step);
    else if (shape.kind != SHAPE_EMPTY)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("area is a %s, not a polygon", shape_type_name(&shape)),
                errhint("Make one with ST_Buffer, ST_ConvexHull or ST_CurveToLine."));
    return call_end(call);
}
