/* What collisions give the electrons of one cell: the sums over angles, and the tables' gains. */
#ifndef HOTBAND_DG_KINETIC_GAIN_H
#define HOTBAND_DG_KINETIC_GAIN_H

#include "dg/kinetic/kinetics.h"

/* Arrays of moments. */
typedef struct {
    double *isotropic; /* [population]: the average over directions */
    double *gains;     /* [harmonic]: the coefficient of each in what a direction gains */
    double *work;      /* one moment */
} CellGain;

Status gain_new(Arena *arena, const Kinetics *kinetics, CellGain *gain);

/* From the cell's rows, for the harmonics up to a degree. `density` gets its moments in space. */
void gain_update(const Kinetics *kinetics, int32_t cell, const double *rows, int32_t last_degree,
                 const CellGain *gain, double *density);

#endif
