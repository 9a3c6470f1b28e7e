#include "cover/pieces.h"

#include "base/sort.h"

enum {
    EMPTY_PIECES_PER_RADIUS = 4, /* where no one lives, only the area matters */
    MAX_DEPTH = 100, /* halvings; by then a side is down to the last digits of its coordinates */
};

/* A cell that is a whole number of pieces wide must not be halved once more for rounding. */
static const double ROUNDING = 1 + 1e-6;

struct Pieces {
    Arena *arena;
    const Footprints *footprints;
    Impact *impact;
    PatchStack stack;
    Patch whole;
    double unit; /* of the plane, in the footprints' terms; rounded up */
    double weight;
    /* Of each site: the area of the pieces that it reaches, and of those that hold people. Empty
     * polygons are only sketched, and may seem to overlap. */
    double *land, *peopled;
    /* For each patch on the stack, the sites that may reach it, and their rings. */
    IntVector sites, rings;
};

double pieces_expected(Footprints *footprints)
{
    return 2 * PIECES_PER_RADIUS * footprints_measure_edges(footprints);
}

Pieces *pieces_create(Arena *arena, Footprints *footprints, Chart chart, Impact *impact)
{
    Pieces *pieces = NEW(arena, Pieces, 1);

    footprints_measure_edges(footprints);
    *pieces = (Pieces){.arena = arena,
                       .footprints = footprints,
                       .impact = impact,
                       .stack = {.arena = arena, .chart = chart},
                       .unit = 1,
                       .land = NEW_ZEROED(arena, double, footprints->layout->count),
                       .peopled = NEW_ZEROED(arena, double, footprints->layout->count)};
    return pieces;
}

Lie pieces_begin(Pieces *pieces, const Ring *rings, int count)
{
    const Footprints *footprints = pieces->footprints;
    const PatchStack *stack = &pieces->stack;
    Box box = (pieces->whole = patch_lay(&pieces->stack, rings, count)).box;

    pieces->sites.count = 0;
    if (stack->n_lost > 0)
        return stack->n_lost < stack->vertices.count ? LIES_PARTLY_OFF_MAP : LIES_FAR;
    if (pieces->whole.n_rings == 0)
        return LIES_NEAR;
    if (stack->chart.to_sphere) {
        Position seen = cap_view(&footprints->layout->overlook, stack->cap.centre);
        double reach = stack->cap.reach;

        box = box_grown((Box){seen.x, seen.y, seen.x, seen.y}, reach);
        pieces->unit = spheroid_scale(&footprints->reach.spheroid, 1).x /
                       sqrt(fmax(1 - reach * reach / 4, 0.1));
    } else {
        box = (Box){box.min_x + stack->origin.x, box.min_y + stack->origin.y,
                    box.max_x + stack->origin.x, box.max_y + stack->origin.y};
    }
    box_index_find_meeting(footprints->index, &box, pieces->arena, &pieces->sites);
    return pieces->sites.count > 0 ? LIES_NEAR : LIES_FAR;
}

/*
 * The point that stands for a piece. In rectangles it is scattered: their centres lie in rows, and
 * would err all the same way along a straight edge.
 */
static Vertex sample_of(const Pieces *pieces, const Patch *patch)
{
    const Box *box = &patch->box;
    double width = box->max_x - box->min_x;
    double height = box->max_y - box->min_y;

    if (patch->area < 0.95 * width * height)
        return patch->centroid;

    Position corner = patch_position(&pieces->stack, (Vertex){box->min_x, box->min_y});
    uint64_t dice = hash_step(
        hash_step(hash_step(0, key_of_double(corner.x) >> 16), key_of_double(corner.y) >> 16), 1);

    return (Vertex){box->min_x + width * ((double)(dice >> 48) + 0.5) * 0x1p-16,
                    box->min_y + height * ((double)(dice >> 32 & 0xffff) + 0.5) * 0x1p-16};
}

/* The patch's sites are those from `first` on. */
static void add_piece(Pieces *pieces, const Patch *patch, int first)
{
    int *sites = pieces->sites.items + first;
    int *rings = pieces->rings.items + first;
    Position position = patch_position(&pieces->stack, sample_of(pieces, patch));
    int count = 0;

    for (int i = 0; i < pieces->sites.count - first; i++) {
        rings[count] = rings[i] == RING_UNDECIDED
                           ? footprints_ring(pieces->footprints, sites[i], position)
                           : rings[i];
        sites[count] = sites[i];
        count += rings[count] < pieces->footprints->reach.n_rings;
    }
    for (int i = 0; i < count; i++) {
        pieces->land[sites[i]] += patch->area;
        pieces->peopled[sites[i]] += pieces->weight > 0 ? patch->area : 0;
    }
    if (pieces->weight > 0)
        impact_add(pieces->impact, sites, rings, count,
                   (Contribution){.weight = pieces->weight * (patch->area / pieces->whole.area)});
}

/* Stacks those of the sites from `first` on that may reach the patch. Returns how wide a piece of
 * it may be. */
static double narrow_sites(Pieces *pieces, const Patch *patch, int first)
{
    const Box *box = &patch->box;
    Vertex half = {(box->max_x - box->min_x) / 2, (box->max_y - box->min_y) / 2};
    Position middle =
        patch_position(&pieces->stack, (Vertex){box->min_x + half.x, box->min_y + half.y});
    double slack = sqrt(half.x * half.x + half.y * half.y) * pieces->unit;
    double edge_radius = INFINITY;
    int end = pieces->sites.count;

    RESERVE(pieces->arena, pieces->sites, 2 * (int64_t)end - first);
    RESERVE(pieces->arena, pieces->rings, 2 * (int64_t)end - first);
    for (int i = first; i < end; i++) {
        int site = pieces->sites.items[i];
        int ring = pieces->rings.items[i];

        if (ring == RING_UNDECIDED)
            ring = footprints_ring_around(pieces->footprints, site, middle, slack, &edge_radius);
        pieces->sites.items[pieces->sites.count] = site;
        pieces->rings.items[pieces->sites.count] = ring;
        pieces->sites.count += ring < pieces->footprints->reach.n_rings;
    }
    host_work(pieces->arena->host, 8 * (int64_t)(end - first));
    return edge_radius / (pieces->weight > 0 ? PIECES_PER_RADIUS : EMPTY_PIECES_PER_RADIUS) /
           pieces->unit * ROUNDING;
}

/* NOLINTNEXTLINE(misc-no-recursion): to MAX_DEPTH at most */
static void split(Pieces *pieces, const Patch *patch, int first_site, int depth)
{
    int own_first = pieces->sites.count;
    double widest = narrow_sites(pieces, patch, first_site);
    const Box *box = &patch->box;

    if (depth == MAX_DEPTH || GREATER(box->max_x - box->min_x, box->max_y - box->min_y) <= widest) {
        if (pieces->sites.count > own_first)
            add_piece(pieces, patch, own_first);
    } else {
        for (int upper = 0; upper < 2; upper++) {
            Patch half = patch_half(&pieces->stack, patch, upper);

            if (half.area > 0)
                split(pieces, &half, own_first, depth + 1);
            patch_drop(&pieces->stack, &half);
        }
    }
    pieces->sites.count = own_first;
}

bool pieces_spread(Pieces *pieces, double weight)
{
    if (!(pieces->whole.area > 0))
        return false;
    pieces->weight = weight;
    RESERVE(pieces->arena, pieces->rings, pieces->sites.count);
    for (int i = 0; i < pieces->sites.count; i++)
        pieces->rings.items[i] = RING_UNDECIDED;
    split(pieces, &pieces->whole, 0, 0);
    return true;
}

void pieces_map(Pieces *pieces, Density *density, double weight)
{
    if (pieces->whole.area > 0)
        density_spread(density, &pieces->stack, &pieces->whole, weight);
}

Land pieces_land(const Pieces *pieces, Arena *arena)
{
    const Footprints *footprints = pieces->footprints;
    double unit = footprints->layout->cap ? footprints->reach.spheroid.radius : 1;
    Land land = {.share = NEW(arena, float, footprints->layout->count)};

    for (int site = 0; site < footprints->layout->count; site++) {
        double covered = pieces->land[site] * unit * unit;
        double most = 0;
        double least = footprints_area(footprints, site, &most);

        land.share[site] = covered < least ? (float)(covered / least) : 1;
        if (most > 0)
            land.deepest = fmax(land.deepest, pieces->peopled[site] * unit * unit / most);
        host_work(arena->host, 10);
    }
    return land;
}
