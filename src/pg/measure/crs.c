#include "pg/measure/crs.h"

#include <math.h>

#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

static const Spheroid EARTH = {6378137, 0.00669438};
static const double PROBE_METRES = 100;

static double read_unit(const char *wkt, const char *proj)
{
    static const struct {
        const char *option;
        double metres;
    } UNITS[] = {{"+units=m ", 1},
                 {"+units=us-ft ", 1200.0 / 3937},
                 {"+units=ft ", 0.3048},
                 {"+units=km ", 1000}};
    const char *number = strstr(proj, "+to_meter=");

    for (size_t i = 0; i < lengthof(UNITS); i++)
        if (strstr(proj, UNITS[i].option))
            return UNITS[i].metres;
    if (number)
        number = strchr(number, '=');
    else /* the last unit is the map's; earlier ones are its datum's */
        for (const char *at = strstr(wkt, "UNIT["); at; at = strstr(at + 1, "UNIT["))
            number = strchr(at, ',');

    double unit = number ? strtod(number + 1, NULL) : 1;

    return unit > 0 && isfinite(unit) ? unit : 1;
}

/* The first unit after the prime meridian is that of the axes; WKT 2 gives the meridian one too. */
static double read_angular_unit(const char *wkt)
{
    const char *axes = strstr(wkt, "CS[ellipsoidal");
    const char *unit = strstr(axes ? axes : wkt, "UNIT[");
    const char *number = unit ? strchr(unit, ',') : NULL;
    double degrees = number ? strtod(number + 1, NULL) / DEGREE : 1;

    return degrees > 0 && isfinite(degrees) && fabs(degrees - 1) > 1e-6 ? degrees : 1;
}

static double option_of(const char *proj, const char *option)
{
    const char *at = strstr(proj, option);

    return at ? strtod(at + strlen(option), NULL) : 0;
}

static void read_definition(Crs *crs, const char *wkt, const char *proj)
{
    if (strncmp(wkt, "GEOG", 4) == 0 || strstr(proj, "+proj=longlat ") ||
        strstr(proj, "+proj=latlong ")) {
        crs->kind = CRS_DEGREES;
        crs->unit = read_angular_unit(wkt);
    } else if (strstr(wkt, "PROJ") || strstr(proj, "+proj=")) {
        crs->kind = CRS_PROJECTED;
        crs->unit = read_unit(wkt, proj);
        crs->is_web_mercator = strstr(proj, "+proj=webmerc ") ||
                               (strstr(proj, "+proj=merc ") && strstr(proj, "+b=6378137 "));
    }
    if (crs->unit == 1 && strstr(proj, "+proj=utm ")) {
        crs->false_easting = 5e5;
        crs->utm_zone = (int)fmin(fmax(option_of(proj, "+zone="), 0), 60);
    } else if (crs->unit == 1 && strstr(proj, "+proj=tmerc ") &&
               fmod(option_of(proj, "+x_0="), 1e6) == 5e5) {
        crs->false_easting = option_of(proj, "+x_0=");
    }
}

/* With a space after it, so that every option ends in one. */
static const char *definition_in(int column)
{
    const char *text = SPI_getvalue(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, column);

    return psprintf("%s ", text ? text : "");
}

Crs crs_describe(Call *call, int srid)
{
    Oid schema = postgis_schema(call->postgis);
    Oid table = get_relname_relid("spatial_ref_sys", schema);
    Crs crs = {.srid = srid, .kind = srid == WGS84 ? CRS_DEGREES : CRS_UNKNOWN, .unit = 1};

    if (srid == 0 || srid == WGS84 || !OidIsValid(table))
        return crs;
    for (int i = 0; i < call->systems.count; i++)
        if (call->systems.items[i]->srid == srid)
            return *call->systems.items[i];
    crs.is_hidden = !postgis_is_usable(call->postgis) ||
                    pg_class_aclcheck(table, GetUserId(), ACL_SELECT) != ACLCHECK_OK;
    if (crs.is_hidden)
        return crs;

    SPI_connect();
    if (SPI_execute(psprintf("SELECT srtext, proj4text FROM %s.spatial_ref_sys WHERE srid "
                             "OPERATOR(pg_catalog.=) %d",
                             postgis_schema_name(call->postgis), srid),
                    true, 1) == SPI_OK_SELECT &&
        SPI_processed > 0)
        read_definition(&crs, definition_in(1), definition_in(2));
    SPI_finish();
    PUSH(call->arena, call->systems, memcpy(NEW(call->arena, Crs, 1), &crs, sizeof crs));
    return crs;
}

bool crs_suits_geography(Call *call, const Crs *crs)
{
    return crs->kind == CRS_DEGREES && crs->unit == 1 &&
           (crs->srid == WGS84 || postgis_has_geography(call->postgis, crs->srid));
}

static bool is_less_true(double scale, double other)
{
    return fabs(scale - 1) > fabs(other - 1);
}

/* From a place and two steps away from it, in degrees: the axes of Tissot's indicatrix. */
static double scale_at(const Vertex *probe)
{
    Cap cap = cap_towards(sphere_position(probe[0]));
    Vertex metres = spheroid_scale(&EARTH, cap.centre.z);
    Position across = cap_view(&cap, sphere_position(probe[1]));
    Position up = cap_view(&cap, sphere_position(probe[2]));
    double a = across.x * metres.x;
    double b = across.y * metres.y;
    double c = up.x * metres.x;
    double d = up.y * metres.y;
    double sum = hypot(a + d, b - c);
    double difference = hypot(a - d, b + c);
    double least = 2 * PROBE_METRES / (sum + difference);
    double most = 2 * PROBE_METRES / fabs(sum - difference);

    return is_less_true(most, least) ? most : least;
}

double crs_worst_scale(Call *call, const Crs *crs, const Position *places, int count)
{
    static const Vertex DIRECTIONS[] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                        {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    Vertex probes[lengthof(DIRECTIONS)][3];
    double step = PROBE_METRES / crs->unit;
    double worst = 1;

    if (count == 0 || crs->kind != CRS_PROJECTED)
        return 1;
    for (size_t i = 0; i < lengthof(DIRECTIONS); i++) {
        double farthest = -INFINITY;
        Position at = places[0];

        for (int place = 0; place < count; place++) {
            double along = places[place].x * DIRECTIONS[i].x + places[place].y * DIRECTIONS[i].y;

            if (along > farthest) {
                farthest = along;
                at = places[place];
            }
        }
        probes[i][0] = (Vertex){at.x, at.y};
        probes[i][1] = (Vertex){at.x + step, at.y};
        probes[i][2] = (Vertex){at.x, at.y + step};
        host_work(&call->host, count);
    }

    /* One place beyond the projection's range must not hide the scale at the others. */
    Vertex all[lengthof(DIRECTIONS)][3];
    bool done = postgis_try_transform(call->postgis, crs->srid, WGS84,
                                      memcpy(all, probes, sizeof all), 3 * lengthof(all));

    for (size_t i = 0; i < lengthof(DIRECTIONS); i++) {
        if (!done && !postgis_try_transform(call->postgis, crs->srid, WGS84, probes[i], 3))
            continue;

        double scale = scale_at(done ? all[i] : probes[i]);

        worst = is_less_true(scale, worst) ? scale : worst;
    }
    return worst;
}

bool crs_could_be_degrees(const Box *box, double unit)
{
    const double rounding = 1e-6;

    return box->min_x * unit >= -360 && box->max_x * unit <= 540 &&
           box->min_y * unit >= -90 - rounding && box->max_y * unit <= 90 + rounding;
}

const char *extent_text(const Box *extent)
{
    return psprintf("(%.9g %.9g) to (%.9g %.9g)", extent->min_x, extent->min_y, extent->max_x,
                    extent->max_y);
}
