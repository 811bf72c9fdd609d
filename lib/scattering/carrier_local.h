/* What a Carrier keeps for its local rates. Only its builder and its file need this. */
#ifndef HOTBAND_SCATTERING_CARRIER_LOCAL_H
#define HOTBAND_SCATTERING_CARRIER_LOCAL_H

#include "scattering/process.h"

typedef struct CarrierLocal {
    Process processes[PROCESS_KIND_COUNT]; /* those that have local rates */
    int32_t process_count;
    bool directed;
    double unit_radius[MAX_POPULATIONS]; /* [population]: k in 1/nm at r = 1 */
} CarrierLocal;

#endif
