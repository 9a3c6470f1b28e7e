#include "pg/read/raster.h"

#include "access/htup_details.h"
#include "parser/parse_func.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

static const double NEGLIGIBLE = 1e-6; /* resampling leaves such crumbs below 0 */

struct RasterReader {
    const Layer *layer;
    Profile *profile;
    FmgrInfo envelope, n_bands;
    SPIPlanPtr tiles;
};

/* The columns of that query. */
enum {
    LEFT,
    TOP,
    SCALE_X,
    SCALE_Y,
    SKEW_X,
    SKEW_Y,
    VALUES,
    NO_DATA_VALUE,
    N_COLUMNS,
};

static void find_function(const Layer *layer, const char *name, FmgrInfo *info)
{
    Call *call = layer->source->call;
    List *qualified = list_make2(makeString(get_namespace_name(postgis_schema(call->postgis))),
                                 makeString(pstrdup(name)));

    fmgr_info_cxt(LookupFuncName(qualified, 1, &layer->column.type, false), info, call->context);
}

RasterReader *raster_reader_create(Arena *arena, const Layer *layer, Profile *profile)
{
    RasterReader *reader = NEW_ZEROED(arena, RasterReader, 1);
    Oid type = layer->column.type;

    reader->layer = layer;
    reader->profile = profile;
    find_function(layer, "st_envelope", &reader->envelope);
    find_function(layer, "st_numbands", &reader->n_bands);
    reader->tiles = SPI_prepare(
        psprintf("SELECT %1$s.ST_UpperLeftX(t), %1$s.ST_UpperLeftY(t), %1$s.ST_ScaleX(t), "
                 "%1$s.ST_ScaleY(t), %1$s.ST_SkewX(t), %1$s.ST_SkewY(t), %1$s.ST_DumpValues(t, 1, "
                 "true), "
                 "%1$s.ST_BandNoDataValue(t, 1) "
                 "FROM (SELECT %1$s.ST_Tile($1, 1, 256, 256, false, NULL::pg_catalog.float8) AS t) "
                 "tiles",
                 postgis_schema_name(layer->source->call->postgis)),
        1, &type);
    if (!reader->tiles)
        elog(ERROR, "SPI_prepare failed: %s", SPI_result_code_string(SPI_result));
    return reader;
}

Datum raster_envelope(RasterReader *reader, Datum raster)
{
    LOCAL_FCINFO(arguments, 1);

    InitFunctionCallInfoData(*arguments, &reader->envelope, 1, InvalidOid, NULL, NULL);
    arguments->args[0] = (NullableDatum){raster, false};

    Datum envelope = FunctionCallInvoke(arguments);

    return arguments->isnull ? 0 : envelope;
}

const char *raster_without(const Layer *layer, const char *test, double mark, bool may_declare)
{
    const char *name = quote_identifier(layer->column.name);

    if (may_declare)
        return psprintf("ST_SetBandNoDataValue(%s, 1, '%s') AS %s", name, float8out_internal(mark),
                        name);
    return psprintf(
        "ST_MapAlgebra(%s, 1, '64BF', 'CASE WHEN [rast] %s THEN 0 ELSE [rast] END') AS %s", name,
        test, name);
}

/* Declaring a value undeclares another, and no fraction is a mark. */
static _Noreturn void reject_cell(const Layer *layer, const Box *box, double weight,
                                  bool is_declared)
{
    bool may_declare = !is_declared && weight == floor(weight);

    ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
            errmsg("the cell at (%.9g %.9g) in %s holds %s", box->min_x, box->max_y,
                   source_row(layer->source), float8out_internal(weight)),
            errhint("A weight must be from 0 to 1e290. %s, as in %s.",
                    may_declare ? "If that marks no data, say so"
                                : "If no one lives in such cells, set them to 0",
                    raster_without(layer, weight < 0 ? "< 0" : "> 1e290", weight, may_declare)));
}

static Vertex corner_of(const double *frame, int column, int row)
{
    return (Vertex){frame[LEFT] + column * frame[SCALE_X] + row * frame[SKEW_X],
                    frame[TOP] + column * frame[SKEW_Y] + row * frame[SCALE_Y]};
}

static void visit_tile(const RasterReader *reader, const double *frame, ArrayType *cells,
                       bool is_declared, CellVisitor visit, void *context)
{
    ArrayIterator values = array_create_iterator(cells, 0, NULL);
    int width = ARR_NDIM(cells) == 2 ? ARR_DIMS(cells)[1] : 1;
    Datum value = 0;
    bool is_null = false;

    for (int cell = 0; array_iterate(values, &value, &is_null); cell++) {
        double weight = is_null ? 0 : DatumGetFloat8(value);

        host_work(&reader->layer->source->call->host, 10);
        reader->profile->has_no_data |= is_null;
        /* NaN marks no data, whether flagged or not. */
        if (!(weight > 0 || weight < -NEGLIGIBLE))
            continue;

        int column = cell % width;
        int row = cell / width;
        Vertex corners[] = {corner_of(frame, column, row), corner_of(frame, column, row + 1),
                            corner_of(frame, column + 1, row + 1),
                            corner_of(frame, column + 1, row), corner_of(frame, column, row)};
        Ring ring = {(const unsigned char *)corners, lengthof(corners), sizeof(Vertex), false,
                     true};
        Box box = rings_box(&ring, 1);

        if (!(weight > 0 && weight <= MAX_AMOUNT))
            reject_cell(reader->layer, &box, weight, is_declared);
        visit(context, corners, &box, weight);
    }
}

void raster_visit(RasterReader *reader, Datum raster, CellVisitor visit, void *context)
{
    MemoryContext outer = CurrentMemoryContext;

    int n_bands = DatumGetInt32(FunctionCall1(&reader->n_bands, raster));

    reader->profile->n_bands = Max(reader->profile->n_bands, n_bands);
    if (n_bands == 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("the raster in %s has no band", source_row(reader->layer->source)),
                errhint("Band 1 must hold the people in each cell."));

    /* The rows of people are still being read, so this query needs a connection of its own. */
    SPI_connect();

    MemoryContext tile_context =
        AllocSetContextCreate(CurrentMemoryContext, "minpu tile", ALLOCSET_DEFAULT_SIZES);
    Portal tiles = SPI_cursor_open(NULL, reader->tiles, &raster, NULL, true);

    for (SPI_cursor_fetch(tiles, true, 1); SPI_processed > 0; SPI_cursor_fetch(tiles, true, 1)) {
        SPITupleTable *table = SPI_tuptable;
        Datum values[N_COLUMNS];
        bool nulls[N_COLUMNS];
        double frame[VALUES];

        MemoryContextSwitchTo(tile_context);
        heap_deform_tuple(table->vals[0], table->tupdesc, values, nulls);
        for (int i = 0; i < VALUES; i++)
            frame[i] = DatumGetFloat8(values[i]);
        if (!nulls[VALUES])
            visit_tile(reader, frame, DatumGetArrayTypeP(values[VALUES]), !nulls[NO_DATA_VALUE],
                       visit, context);
        MemoryContextReset(tile_context);
        SPI_freetuptable(table);
    }
    SPI_cursor_close(tiles);
    SPI_finish();
    MemoryContextSwitchTo(outer);
}
