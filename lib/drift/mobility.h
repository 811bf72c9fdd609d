/* What the Boltzmann equation gives in uniform material, against field and doping: all that
 * drift-diffusion knows of the band and its scattering. */
#ifndef HOTBAND_DRIFT_MOBILITY_H
#define HOTBAND_DRIFT_MOBILITY_H

#include "scattering/carrier.h"

typedef struct MobilityTable MobilityTable;

Status mobility_put(ArtefactWriter *writer, const MobilityTable *table);
Status mobility_get(ArtefactReader *reader, Arena *arena, const MobilityTable **table);

#endif
