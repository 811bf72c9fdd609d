/* How many cells a solution asks for, in place of each that it has. No rule knows a kind of device.
 */
#ifndef HOTBAND_DRIFT_INDICATORS_H
#define HOTBAND_DRIFT_INDICATORS_H

#include "drift/stage.h"

/* Each is proportional to the size of the cells that it allows. */
typedef struct {
    double bend;    /* √ of the second difference of the band edge, in kT */
    double charge;  /* the change of the carriers across a cell, over those that screen it */
    double current; /* √ of 12 times the current's relative error, from the cells along one axis */
    double heating;     /* the energy that a cell gives the carriers, over their mean; 0 for any */
    double growth;      /* of the cells' size, for each unit of distance */
    double cells;       /* the widest, over the axis's length */
    double least_nodes; /* a smaller mesh costs so little that it is refined all over */
} Fineness;

/* counts[axis][cell], for a solved stage. `energies` are the mean kinetic ones at the nodes, or
 * NULL to estimate them. */
Status indicators_count(const Stage *stage, const double *energies, const Fineness *fineness,
                        double *const counts[2]);

#endif
