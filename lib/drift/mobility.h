/* What the Boltzmann equation gives in uniform material, against field and doping: all that
 * drift-diffusion knows of the band and its scattering. A force is in kT/µm, so a mobility is a
 * diffusivity, in µm²/ps. */
#ifndef HOTBAND_DRIFT_MOBILITY_H
#define HOTBAND_DRIFT_MOBILITY_H

#include "scattering/carrier.h"

/* Five fields to a decade from 10 V/cm, to 2.5 MV/cm. No doping, then 1e14 to 1e21 cm⁻³. */
enum { MOBILITY_FIELDS = 28, MOBILITY_DOPINGS = 9 };

/* Logarithms of these are kept. */
typedef enum {
    BULK_MOBILITY,
    BULK_ENERGY,     /* the mean, in kT */
    BULK_IONISATION, /* pairs for each µm of drift */
    BULK_QUANTITIES
} BulkQuantity;

typedef struct MobilityTable {
    double thermal_energy; /* kT in eV */
    double logs[BULK_QUANTITIES][MOBILITY_DOPINGS][MOBILITY_FIELDS];
    /* The logarithm of the mobility in no field, over maxwellian_diffusivity. */
    double corrections[MOBILITY_DOPINGS];
} MobilityTable;

double mobility_table_force(const MobilityTable *table, int32_t field);
double mobility_table_doping(int32_t doping);

/* The table at one site. */
typedef struct {
    double diffusivity; /* in no field */
    double log_excess;  /* of that over the table's, as compensation makes it differ */
    int32_t row;
    double share; /* of the next row */
} LocalMobility;

/* `diffusivity` is maxwellian_diffusivity there. */
LocalMobility mobility_at_site(const MobilityTable *table, Site site, double diffusivity);

typedef struct {
    double value, slope; /* the slope of its logarithm against the force's */
} BulkValue;

BulkValue mobility_look_up(const MobilityTable *table, const LocalMobility *local,
                           BulkQuantity quantity, double force);

Status mobility_put(ArtefactWriter *writer, const MobilityTable *table);
Status mobility_get(ArtefactReader *reader, Arena *arena, const MobilityTable **table);

#endif
