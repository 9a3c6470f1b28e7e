#include "pg/profile/neighbours.h"

enum {
    FEWEST = 16,
    WIDEST_SQUARE = 5, /* of a distance between neighbours on a grid with gaps, in steps */
};

void neighbours_keep(Neighbours *neighbours, Vertex point)
{
    for (int i = 0; i < neighbours->count; i++)
        if (neighbours->points[i].x == point.x && neighbours->points[i].y == point.y)
            return;
    neighbours
        ->points[neighbours->count < N_NEIGHBOURS ? neighbours->count++ : neighbours->farthest] =
        point;
    neighbours->reach = 0;
    for (int i = 1; i < neighbours->count; i++) {
        double distance = neighbours_distance(neighbours, neighbours->points[i]);

        if (distance >= neighbours->reach) {
            neighbours->reach = distance;
            neighbours->farthest = i;
        }
    }
}

static double squared_between(const Neighbours *neighbours, int a, int b, double east_scale)
{
    double dx = (neighbours->points[a].x - neighbours->points[b].x) * east_scale;
    double dy = neighbours->points[a].y - neighbours->points[b].y;

    return dx * dx + dy * dy;
}

/* On a square grid, the square of every distance is a whole number of steps; and some are
 * diagonals. */
double neighbours_step(const Neighbours *neighbours, double east_scale)
{
    double least = INFINITY;
    int n_near = 0;
    int n_diagonal = 0;

    for (int a = 0; a < neighbours->count; a++)
        for (int b = 0; b < a; b++)
            least = fmin(least, squared_between(neighbours, a, b, east_scale));
    for (int a = 0; a < neighbours->count; a++) {
        for (int b = 0; b < a; b++) {
            double steps = squared_between(neighbours, a, b, east_scale) / least;

            if (!(steps < WIDEST_SQUARE + 0.5))
                continue;
            if (fabs(steps - rint(steps)) > 0.05 * steps)
                return 0;
            n_near++;
            n_diagonal += rint(steps) == 2 || rint(steps) == 3;
        }
    }
    return neighbours->count >= FEWEST && n_near >= FEWEST && n_diagonal > 0 ? sqrt(least) : 0;
}
