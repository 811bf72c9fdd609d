#include "band/spheres.h"

#include "band/levels.h"
#include "base/quadrature.h"

#include <math.h>

enum { ORDER = 10, DIRECTIONS = 2 * ORDER * ORDER, RADII = 128 };

static const double LARGEST_RADIUS = 0.5125; /* 2π/a: past r = 160 in silicon at 300 K */
/* The spheres end where dE/dk falls to this share of its peak: the density of states diverges
 * where the average levels off. */
static const double LEAST_RISE = 0.05;

typedef struct {
    double mu, phi, weight;
    Wavevector unit;
} Direction;

static void list_directions(const Valley *valley, Direction directions[DIRECTIONS]) {
    const Quadrature hemispheres[] = {quadrature_gauss(ORDER, -1, 0),
                                      quadrature_gauss(ORDER, 0, 1)};
    const Quadrature around = quadrature_gauss(ORDER, 0, M_PI);
    for (size_t i = 0; i < DIRECTIONS; i++) {
        const size_t ring = i / ORDER;
        const Quadrature *along = &hemispheres[ring / ORDER];
        const double mu = along->point[ring % ORDER], mu_weight = along->weight[ring % ORDER];
        const double phi = around.point[i % ORDER], phi_weight = around.weight[i % ORDER];
        const double sine = sqrt(1 - mu * mu);
        Wavevector unit = wavevector_add((Wavevector){0, 0, 0}, mu, valley->frame[0]);
        unit = wavevector_add(unit, sine * cos(phi), valley->frame[1]);
        unit = wavevector_add(unit, sine * sin(phi), valley->frame[2]);
        directions[i] = (Direction){mu, phi, mu_weight * phi_weight / (2 * M_PI), unit};
    }
}

Status spheres_at(Arena *arena, const Epm *epm, const Valley *valley, const double *radii,
                  size_t count, Spheres *spheres) {
    SCOPED_ARENA(scratch);
    Direction directions[DIRECTIONS];
    list_directions(valley, directions);
    spheres->count = count * DIRECTIONS;
    Points points = {NULL, spheres->count + 1};
    ALLOCATE(&scratch, points.k, points.count);
    ALLOCATE(arena, spheres->k, spheres->count);
    ALLOCATE(arena, spheres->mu, spheres->count);
    ALLOCATE(arena, spheres->phi, spheres->count);
    ALLOCATE(arena, spheres->weight, spheres->count);
    points.k[0] = valley->floor;
    for (size_t i = 0; i < spheres->count; i++) {
        const Direction *direction = &directions[i % DIRECTIONS];
        spheres->k[i] = radii[i / DIRECTIONS];
        spheres->mu[i] = direction->mu;
        spheres->phi[i] = direction->phi;
        spheres->weight[i] = direction->weight;
        points.k[i + 1] =
            wavevector_add(valley->floor, spheres->k[i] / epm_k_unit(epm), direction->unit);
    }
    double *energies = NULL;
    TRY(levels_in_valley(arena, epm, valley->centre, points, &energies));
    spheres->energy = energies + 1;
    return STATUS_OK;
}

static Status keep_rising(Spheres *spheres, Cover cover) {
    SCOPED_ARENA(scratch);
    Average average;
    TRY(average_spheres(&scratch, spheres, cover, &average));
    double peak = 0;
    for (size_t i = 1; i < average.count; i++) {
        const double rise =
            (average.energy[i] - average.energy[i - 1]) / (average.k[i] - average.k[i - 1]);
        peak = fmax(peak, rise);
        if (rise <= LEAST_RISE * peak) {
            spheres->count = i * DIRECTIONS;
            break;
        }
    }
    return STATUS_OK;
}

Status spheres_sample(Arena *arena, const Epm *epm, const Valley *valley, Spheres *spheres) {
    double radii[RADII];
    for (size_t i = 0; i < RADII; i++) { /* closer near the floor, where cold electrons are */
        const double fraction = (double)(i + 1) / RADII;
        radii[i] = LARGEST_RADIUS * epm_k_unit(epm) * fraction * (1 + fraction) / 2;
    }
    TRY(spheres_at(arena, epm, valley, radii, RADII, spheres));
    TRY(keep_rising(spheres, COVER_HEMISPHERE));
    return keep_rising(spheres, COVER_WHOLE_SPHERE);
}
