/* A case, solved by a scheme on nodes, for tests that call the library. */
#ifndef HOTBAND_TESTS_SUPPORT_NODAL_RIG_H
#define HOTBAND_TESTS_SUPPORT_NODAL_RIG_H

#include "drift/drift.h"
#include "she/she.h"

/* It points into itself, so it must stay where it is. */
typedef struct {
    Arena *arena;
    Case device; /* its resolution may be changed between solves */
    Medium medium;
    Carrier electrons;
    NodalProblem problem;          /* with the case's own voltages, which may be changed too */
    const MobilityTable *mobility; /* made when it is first needed */
} NodalRig;

/* On Kane's band, or on the valleys of a material that names them. */
Status nodal_rig_load(Arena *arena, const char *case_path, Accuracy accuracy, NodalRig *rig);

/* `bias` goes to the swept terminal. */
Status nodal_rig_she(NodalRig *rig, double bias, NodalState *state);
Status nodal_rig_drift(NodalRig *rig, double bias, NodalState *state);

/* For cmocka tests, which fail with these. All lives in the scratch arena. */
NodalRig *nodal_rig_of_text(const char *text, Accuracy accuracy);
NodalState nodal_rig_solved(NodalRig *rig, Scheme scheme, double bias);

/* A/cm² through the measured contact, positive when electrons leave there. */
double nodal_rig_current(const NodalState *state);

/* The densities, generation rates, spectra and lines' fluxes that are negative, by more than 1e-20
 * of the largest at their node (for generation, in the device). */
int64_t nodal_rig_negatives(const NodalState *state);

#endif
