/* Carries out a request: finds the first state, solves, and writes the results. */
#ifndef HOTBAND_RUN_RUN_H
#define HOTBAND_RUN_RUN_H

#include "run/request.h"

Status run_request(const Request *request);

#endif
