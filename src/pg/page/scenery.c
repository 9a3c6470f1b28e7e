#include "pg/page/scenery.h"

#include "pg/page/terms.h"

typedef struct Reader {
    const Sites *sites;
    Ground *ground;
    Layer layer;
    Column name;
    FmgrInfo name_output;
} Reader;

static Trail trail_of(const Reader *reader, Ring ring)
{
    Call *call = reader->sites->call;
    int srid = reader->layer.space.srid;

    if (srid != reader->sites->space.srid) {
        Vertex *moved = palloc_extended(sizeof(Vertex) * ring.count, MCXT_ALLOC_HUGE);

        for (int i = 0; i < ring.count; i++)
            moved[i] = ring_vertex(&ring, i);
        postgis_transform_where_possible(call->postgis, srid, reader->sites->space.srid, moved,
                                         ring.count);
        ring.coordinates = (const unsigned char *)moved;
        ring.stride = sizeof(Vertex);
    }
    return ground_trail(call->arena, reader->ground, &ring);
}

static void read_outline(void *context, const Datum *values, const bool *nulls)
{
    Reader *reader = context;
    Call *call = reader->sites->call;
    Layer *layer = &reader->layer;
    Box frame = {0, 0, reader->ground->size.x, reader->ground->size.y};
    Border border = {.box = box_empty()};

    if (nulls[layer->column.place] || !layer_parse(layer, values[layer->column.place]))
        return;
    layer_accept(layer);
    if (layer->space.srid == 0 || reader->sites->space.srid == 0)
        layer_demand_srid(layer, &reader->sites->layer);
    for (int ring = 0; ring < layer->shape.rings.count; ring++) {
        Trail trail = trail_of(reader, layer->shape.rings.items[ring]);

        if (!boxes_meet(&trail.box, &frame)) {
            arena_free(call->arena, trail.vertices.items);
            continue;
        }
        box_extend(&border.box, &trail.box);
        PUSH(call->arena, border.trails, trail);
    }
    if (border.trails.count == 0)
        return;
    if (column_exists(&reader->name) && !nulls[reader->name.place])
        border.name = MemoryContextStrdup(
            call->context,
            as_utf8(OutputFunctionCall(&reader->name_output, values[reader->name.place])));
    PUSH(call->arena, reader->ground->borders, border);
}

static void read_outlines(const Study *study, Ground *ground)
{
    Call *call = study->call;
    Source *source =
        input_open(call, &(Origin){"outlines", study->keys[KEY_OUTLINES].text, InvalidOid});
    Column column = column_of_geometry(source);

    if (!column_exists(&column))
        column_demand_geometry(source);

    Reader reader = {.sites = study->input->sites,
                     .ground = ground,
                     .layer = layer_open(source, column, ROLE_ANY_SITE),
                     .name = column_named(source, "name")};

    if (column_exists(&reader.name))
        type_find_output(call, reader.name.type, &reader.name_output);
    source_read(source, read_outline, &reader);
    if (ground->borders.count == 0)
        REMARK(call, WARNING, "none of the outlines lies where the sites are",
               errcode(ERRCODE_INVALID_PARAMETER_VALUE),
               errhint("Check their table and their SRID."));
}

const Ground *scenery_read(const Study *study)
{
    const Input *input = study->input;
    const Sites *sites = input->sites;
    Call *call = study->call;

    if (!input->shapes || sites->count == 0)
        return NULL;

    Ground *ground = NEW(call->arena, Ground, 1);
    double *reach = NEW(call->arena, double, sites->count);
    double unit = sites->unit;

    if (sites->space.geodetic) {
        Spheroid spheroid = postgis_spheroid(call->postgis, sites->space.srid);

        unit = spheroid_scale(&spheroid, input->layout.overlook.centre.z).x;
    }
    for (int site = 0; site < sites->count; site++)
        reach[site] = sites_radius(sites, input->layout.rank[site]) / unit;
    *ground = (Ground){.layout = &input->layout,
                       .shapes = input->shapes,
                       .is_fixed = input->instance.fixed,
                       .reach = reach,
                       .density = input->people.density,
                       .unit = unit};
    ground_frame(ground);
    if (study->keys[KEY_OUTLINES].is_given)
        read_outlines(study, ground);
    return ground;
}
