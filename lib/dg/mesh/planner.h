/* What the rules for one axis of space share. */
#ifndef HOTBAND_DG_MESH_PLANNER_H
#define HOTBAND_DG_MESH_PLANNER_H

#include "base/constants.h"
#include "dg/mesh/automatic.h"
#include "dg/mesh/cut.h"
#include "mesh/spacing.h"

typedef struct {
    const Case *device;
    int32_t axis;
    double coarseness;
    double voltage, span; /* V: automatic_voltage and automatic_span */
    Arena *scratch;       /* holds the spacing */
    Spacing spacing;
    bool varies; /* whether anything does along this axis; plan_plane finds out */
} Planner;

/* µm */
static inline double debye_length(const Case *device, const Region *region, double doping) {
    return 1e6 * sqrt(region->permittivity * VACUUM_PERMITTIVITY *
                      thermal_voltage_at(device->temperature) / (ELEMENTARY_CHARGE * doping * 1e6));
}

/* `size` is that of a normal 1D mesh. */
static inline Demand planner_scale(const Planner *planner, double low, double high, double size) {
    const double growth = 0.2;
    return (Demand){low, high, planner->coarseness * size, planner->coarseness * growth};
}

static inline void planner_demand(Planner *planner, double low, double high, double size) {
    spacing_demand(&planner->spacing, planner_scale(planner, low, high, size));
}

/* How closely the cells follow a cut. */
typedef struct {
    double debye; /* a cell's size in Debye lengths, or in the doping's own scale */
    double drop;  /* kT of the built-in potential across a cell */
    /* The same where a cut meets two junctions. The bias then reshapes the barrier between them,
     * whereas the basis follows that of a single one. */
    double drop_in_series;
    double smallest; /* µm */
} Closeness;

/* For a barrier that the current crosses, and so depends on exponentially. */
extern const Closeness CLOSENESS_OF_A_DIODE;

/* The depletion layer about a face of a cut, from rest to this reverse voltage. */
Status plan_depletion(Planner *planner, const Cut *cut, int32_t face, double built_in,
                      double reverse, Closeness closeness);

/* That of each p-n junction. */
Status plan_junctions(Planner *planner, const Cut *cut, Closeness closeness);

/* That of a Schottky contact which carries the current. */
Status plan_schottky(Planner *planner, const Cut *cut, int32_t face, const Edge *edge);

/* Where the doping steps or slopes. */
Status plan_doping(Planner *planner, const Cut *cut, Closeness closeness);

/* All the rules for a 2D device that is not plain. */
Status plan_plane(Planner *planner, bool other_varies);

#endif
