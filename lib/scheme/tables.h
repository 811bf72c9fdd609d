/* The table of each scheme. */
#ifndef HOTBAND_SCHEME_TABLES_H
#define HOTBAND_SCHEME_TABLES_H

#include "scheme/prepared.h"

/* DG's serves both `balanced` and `paper`, which differ only in their operators. */
extern const SchemeOperations DG_OPERATIONS, SHE_OPERATIONS, DRIFT_DIFFUSION_OPERATIONS;

#endif
