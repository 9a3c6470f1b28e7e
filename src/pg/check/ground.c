#include "pg/check/ground.h"

#include "cover/polygon.h"

static const double EARTH_METRES = 6.37e6;
static const double SAME_SPOT = 1; /* metre */

enum {
    MOST_PAIRS = 1 << 21,
    MOST_CLOSE_LOOKS = 2000,
    SAMPLES = 8, /* along a side of a box */
};

typedef struct Pairs {
    const Subject *subject;
    Arena *arena;
    int n_close_looks;
    int a, b; /* the pair in hand */
} Pairs;

/* In the layout's terms. */
static double layout_length(const Subject *subject, double length)
{
    return length / (subject->input->layout.cap ? EARTH_METRES : subject->sites->unit);
}

/* Whether two chosen sites whose boxes are within the margin pass the test; they are then in hand.
 */
static bool find_pair(Pairs *pairs, double margin, bool (*test)(Pairs *))
{
    const Answer *answer = pairs->subject->answer;
    const Layout *layout = &pairs->subject->input->layout;
    Arena *arena = pairs->arena = arena_open(&pairs->subject->call->host);
    Box *boxes = NEW(arena, Box, answer->n_sites);
    IntVector near = {0};
    bool is_found = false;
    int n_pairs = 0;

    for (int i = 0; i < answer->n_sites; i++)
        boxes[i] = box_grown(layout->box[answer->sites[i]], fmin(margin, MAX_COORDINATE) / 2);

    BoxIndex *index = box_index_create(arena, boxes, answer->n_sites);

    for (int i = 0; i < answer->n_sites && !is_found && n_pairs < MOST_PAIRS; i++) {
        box_index_find_meeting(index, &boxes[i], arena, &near);
        n_pairs += near.count;
        for (int at = 0; at < near.count && !is_found; at++) {
            pairs->a = answer->sites[i];
            pairs->b = answer->sites[near.items[at]];
            is_found = near.items[at] > i && test(pairs);
        }
    }
    arena_close(arena);
    return is_found;
}

static Shape shape_of(const Pairs *pairs, int site)
{
    const Input *input = pairs->subject->input;
    Shape shape = {0};

    shape_parse(pairs->arena, input->shapes[input->instance.rank[site]], &shape);
    return shape;
}

static double box_area(const Box *box)
{
    return fmax(box->max_x - box->min_x, 0) * fmax(box->max_y - box->min_y, 0);
}

/* Whether a quarter of the first polygon lies in the second. */
static bool lies_within(const Pairs *pairs, const Shape *inner, const Shape *outer)
{
    Polygon polygons[] = {polygon_create(pairs->arena, inner->rings.items, inner->rings.count, 0),
                          polygon_create(pairs->arena, outer->rings.items, outer->rings.count, 0)};
    const Box *box = &inner->box;
    int n_inner = 0;
    int n_both = 0;

    for (int row = 0; row < SAMPLES; row++) {
        for (int column = 0; column < SAMPLES; column++) {
            Vertex at = {box->min_x + (box->max_x - box->min_x) * (column + 0.5) / SAMPLES,
                         box->min_y + (box->max_y - box->min_y) * (row + 0.5) / SAMPLES};
            bool is_inner = polygon_locate(pairs->arena->host, &polygons[0], at) == LOCATION_INSIDE;

            n_inner += is_inner;
            n_both +=
                is_inner && polygon_locate(pairs->arena->host, &polygons[1], at) == LOCATION_INSIDE;
        }
    }
    return n_both > 0 && 4 * n_both >= n_inner;
}

static bool share_ground(Pairs *pairs)
{
    const Subject *subject = pairs->subject;
    const Box *a = &subject->input->layout.box[pairs->a];
    const Box *b = &subject->input->layout.box[pairs->b];
    double apart = fmax(fmax(fabs(a->min_x - b->min_x), fabs(a->min_y - b->min_y)),
                        fmax(fabs(a->max_x - b->max_x), fabs(a->max_y - b->max_y)));
    bool has_metres = subject->request->is_plan && subject->sites->space.srid != 0;
    bool is_alike = apart <= (has_metres ? layout_length(subject, SAME_SPOT) : 0);
    Box both = {fmax(a->min_x, b->min_x), fmax(a->min_y, b->min_y), fmin(a->max_x, b->max_x),
                fmin(a->max_y, b->max_y)};

    /* Without a radius a polygon is what a site reaches, and those are meant to overlap. */
    if ((!is_alike && (subject->request->radius == 0 ||
                       4 * box_area(&both) <= fmin(box_area(a), box_area(b)))) ||
        pairs->n_close_looks++ > MOST_CLOSE_LOOKS)
        return false;

    Shape first = shape_of(pairs, pairs->a);
    Shape second = shape_of(pairs, pairs->b);

    if (first.kind != SHAPE_POLYGONS || second.kind != SHAPE_POLYGONS)
        return is_alike && first.kind == second.kind &&
               hypot(ring_vertex(first.rings.items, 0).x - ring_vertex(second.rings.items, 0).x,
                     ring_vertex(first.rings.items, 0).y - ring_vertex(second.rings.items, 0).y) <=
                   SAME_SPOT * 2;
    return box_area(&first.box) <= box_area(&second.box) ? lies_within(pairs, &first, &second)
                                                         : lies_within(pairs, &second, &first);
}

void check_shared_ground(const Subject *subject)
{
    Pairs pairs = {.subject = subject};
    const char *noun = subject->sites->noun;

    if (subject->input->shapes && layer_exists(&subject->people->layer) &&
        find_pair(&pairs, subject->request->is_plan ? layout_length(subject, SAME_SPOT) : 0,
                  share_ground))
        REMARK(subject->call, WARNING,
               psprintf(
                   "chosen %ss %s and %s stand on the same ground, and both count towards the goal",
                   noun, subject_key(subject, pairs.a), subject_key(subject, pairs.b)),
               errcode(ERRCODE_DATA_EXCEPTION),
               errhint("If one %s is listed twice, leave out the copy. If only one of such %ss can "
                       "be built, keep them apart with %smin_distance.",
                       noun, noun, subject->request->min_distance > 0 ? "a larger " : ""));
}

/* Of several parts, or a line, and so wide that its centroid says little of where it is. */
static bool is_scattered(const Pairs *pairs, int site)
{
    const Box *box = &pairs->subject->input->layout.box[site];
    int n_parts = 0;

    if (fmax(box->max_x - box->min_x, box->max_y - box->min_y) <=
        layout_length(pairs->subject, pairs->subject->request->min_distance))
        return false;

    Shape shape = shape_of(pairs, site);

    for (int ring = 0; ring < shape.rings.count; ring++)
        n_parts += !shape.rings.items[ring].is_hole;
    arena_free(pairs->arena, shape.rings.items);
    return n_parts > 1 || shape.kind == SHAPE_LINES;
}

static bool have_close_parts(Pairs *pairs)
{
    const Sites *sites = pairs->subject->sites;
    const int *rank = pairs->subject->input->instance.rank;
    const SiteRow *a = &sites->rows.items[rank[pairs->a]];
    const SiteRow *b = &sites->rows.items[rank[pairs->b]];

    return !(a->fixed && b->fixed) &&
           (is_scattered(pairs, pairs->a) || is_scattered(pairs, pairs->b)) &&
           pairs->n_close_looks++ < MOST_CLOSE_LOOKS &&
           postgis_shapes_within(sites->call->postgis, sites->space, a->geometry, b->geometry,
                                 sites->request->min_distance / sites->unit * 0.99);
}

void check_scattered_parts(const Subject *subject)
{
    Pairs pairs = {.subject = subject};
    double distance = subject->request->min_distance;

    /* Without a radius a site's polygon is what it reaches, and not where it stands. */
    if (distance > 0 && subject->input->shapes &&
        (subject->request->radius > 0 || !layer_exists(&subject->people->layer)) &&
        find_pair(&pairs, layout_length(subject, distance) * 1.02, have_close_parts))
        REMARK(
            subject->call, WARNING,
            psprintf("chosen %ss %s and %s are nearer than min_distance, which holds only between "
                     "their centroids",
                     subject->sites->noun, subject_key(subject, pairs.a),
                     subject_key(subject, pairs.b)),
            errcode(ERRCODE_DATA_EXCEPTION),
            errdetail(
                "One of them is a line or has several parts, which lie far from its centroid."),
            errhint("Give each part a row of its own, with ST_Dump, and its share of the value."));
}
