/* Fitting a run to the machine. */
#ifndef HOTBAND_RUN_RESOURCES_H
#define HOTBAND_RUN_RESOURCES_H

#include "run/request.h"

/* Refuses, before anything large is allocated, a run that needs more memory than there is. */
Status resources_check(const Plan *plan);

/* On a small mesh, threads would spend longer meeting than working. */
void resources_limit_threads(const Plan *plan);

#endif
