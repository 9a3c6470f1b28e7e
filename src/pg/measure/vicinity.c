#include "pg/measure/vicinity.h"

static const double LEAST_RADIUS = 6.3e6; /* of the Earth's curvature, in metres */

static const Box EVERYWHERE = {-INFINITY, -INFINITY, INFINITY, INFINITY};

enum {
    SIDE = 33, /* points along that of a box that is transformed */
};

static Box reach_box(const Sites *sites, const Layout *layout, int first, int end)
{

    Box all = box_empty();

    for (int site = first; site < end; site++) {
        double radius = sites_radius(sites, layout->rank[site]) / sites->unit * (1 + 1e-9);
        Box box = layout->cap ? cap_degrees(&layout->cap[site], radius / LEAST_RADIUS)
                              : box_grown(layout->box[site], radius);

        box_extend(&all, &box);
        host_work(&sites->call->host, layout->cap ? 100 : 2);
    }
    return all;
}

/* The easting in the middle of a gap between the samples that is wider than all the rest; or
 * infinity. */
static double find_tear(const Vertex *grid, int count, const Box *all)
{
    double middle = (all->min_x + all->max_x) / 2;

    for (int i = 0; i < count; i++)
        if (fabs(grid[i].x - middle) < (all->max_x - all->min_x) * 0.3)
            return INFINITY;
    return middle;
}

static double step_between(Vertex a, Vertex b, double tear)
{
    return (a.x < tear) == (b.x < tear) ? hypot(a.x - b.x, a.y - b.y) : 0;
}

static void transform(Postgis *postgis, Vicinity *vicinity, int from_srid, int to_srid)
{
    const int side = SIDE;
    Vertex grid[SIDE * SIDE];
    Box box = vicinity->box;
    Box all = box_empty();
    Box parts[] = {box_empty(), box_empty()};
    double step = 0;

    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++)
            grid[row * side + column] =
                (Vertex){box.min_x + (box.max_x - box.min_x) * column / (side - 1),
                         box.min_y + (box.max_y - box.min_y) * row / (side - 1)};
    vicinity->box = EVERYWHERE;
    if (!postgis_try_transform(postgis, from_srid, to_srid, grid, side * side))
        return;
    for (int i = 0; i < side * side; i++)
        box_include(&all, grid[i].x, grid[i].y);

    double tear = find_tear(grid, side * side, &all);

    /* Near a pole samples step far, and what lies between may be as far off. */
    for (int i = 0; i < side * side; i++) {
        box_include(&parts[grid[i].x >= tear], grid[i].x, grid[i].y);
        if (i % side > 0)
            step = fmax(step, step_between(grid[i], grid[i - 1], tear));
        if (i >= side)
            step = fmax(step, step_between(grid[i], grid[i - side], tear));
    }
    step *= isfinite(tear) ? 2 : 1;
    vicinity->box = box_grown(parts[0], step);
    vicinity->beyond = box_grown(parts[1], step);
}

static Vicinity untransformed(const Sites *sites, const Layout *layout, int first, int end,
                              const Crs *people)
{
    bool wraps = people->kind == CRS_DEGREES && (sites->request->is_plan || sites->space.geodetic);

    return (Vicinity){reach_box(sites, layout, first, end), box_empty(),
                      wraps ? 360 / people->unit : 0};
}

Vicinity vicinity_of(const Sites *sites, const Layout *layout, const Crs *people)
{
    Vicinity vicinity = untransformed(sites, layout, 0, layout->count, people);

    if (people->srid != sites->space.srid && layout->count > 0)
        transform(sites->call->postgis, &vicinity, sites->space.srid, people->srid);
    return vicinity;
}

/* From the middles of the sides of a box, which stay on the edge of a round reach when it is
 * turned. */
static Box box_through(const Vertex *middles)
{
    Vertex across = {(middles[1].x - middles[0].x) / 2, (middles[1].y - middles[0].y) / 2};
    Vertex up = {(middles[3].x - middles[2].x) / 2, (middles[3].y - middles[2].y) / 2};
    Vertex centre = {middles[0].x + across.x, middles[0].y + across.y};
    Vertex half = {hypot(across.x, up.x), hypot(across.y, up.y)};

    if (!(hypot(middles[2].x + up.x - centre.x, middles[2].y + up.y - centre.y) <=
          (half.x + half.y) / 8))
        return EVERYWHERE;
    return (Box){centre.x - half.x, centre.y - half.y, centre.x + half.x, centre.y + half.y};
}

Vicinity *vicinities_of(Arena *arena, const Sites *sites, const Layout *layout, const int *listed,
                        int count, const Crs *people)
{
    Vicinity *vicinities = NEW(arena, Vicinity, count);

    for (int i = 0; i < count; i++) {
        vicinities[i] = untransformed(sites, layout, listed[i], listed[i] + 1, people);
        host_work(arena->host, 200);
    }
    if (people->srid == sites->space.srid)
        return vicinities;

    Vertex(*middles)[4] = arena_alloc(arena, count, sizeof *middles);

    for (int i = 0; i < count; i++) {
        const Box *box = &vicinities[i].box;
        Vertex centre = {(box->min_x + box->max_x) / 2, (box->min_y + box->max_y) / 2};

        memcpy(middles[i],
               (Vertex[]){{box->min_x, centre.y},
                          {box->max_x, centre.y},
                          {centre.x, box->min_y},
                          {centre.x, box->max_y}},
               sizeof *middles);
    }
    postgis_transform_where_possible(sites->call->postgis, sites->space.srid, people->srid,
                                     *middles, 4 * count);
    for (int i = 0; i < count; i++)
        vicinities[i].box = box_through(middles[i]);
    return vicinities;
}

static bool meets_in_any_turn(const Box *own, const Box *box, double turn)
{
    for (int turns = -1; turns <= 1; turns++)
        if (boxes_meet(&(Box){own->min_x + turns * turn, own->min_y, own->max_x + turns * turn,
                              own->max_y},
                       box))
            return true;
    /* The box of a shape that crosses the antimeridian is that of the other way round. */
    return box->max_x - box->min_x > turn / 2 && own->min_y <= box->max_y &&
           box->min_y <= own->max_y;
}

bool vicinity_meets(const Vicinity *vicinity, const Box *box)
{
    if (vicinity->turn == 0)
        return boxes_meet(&vicinity->box, box) || boxes_meet(&vicinity->beyond, box);
    return meets_in_any_turn(&vicinity->box, box, vicinity->turn) ||
           meets_in_any_turn(&vicinity->beyond, box, vicinity->turn);
}
