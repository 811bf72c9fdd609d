/* Carries out a request: reads its files, has a scheme solve it, and writes the results. */
#ifndef HOTBAND_RUN_RUN_H
#define HOTBAND_RUN_RUN_H

#include "request/request.h"

Status run_request(const Request *request);

#endif
