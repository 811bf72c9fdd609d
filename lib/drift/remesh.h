/* The meshes of a solve: a first one from the case, and each next one from a solution. An axis that
 * the user gave stays as it is. */
#ifndef HOTBAND_DRIFT_REMESH_H
#define HOTBAND_DRIFT_REMESH_H

#include "drift/indicators.h"

typedef struct {
    Axis axes[2];
    /* The most cells that were asked for in place of one. If that is large, the solution was too
     * coarse to tell where they belong. */
    double shortfall;
} Remeshing;

/* `refine` multiplies the cells along each axis. */
Status remesh(const Stage *stage, const double *energies, const Fineness *fineness,
              const double refine[2], Remeshing *next);

/* Whether a mesh needs no second look. */
static inline bool remeshing_is_sure(const Remeshing *next) {
    return next->shortfall < 3;
}

/* The same as the stage's own. */
bool remeshing_is_idle(const Remeshing *next, const Stage *stage);

/* Solves drift and diffusion from nothing, on finer meshes until one is sure. The tolerance, in kT,
 * is for the last. If a solve fails, `stage` is the one that it failed on, or NULL. */
Status remesh_until_sure(Course *course, const Fineness *fineness, const double refine[2],
                         double tolerance, Stage **stage);

#endif
