/* What every scheme's operators depend on in a case, besides their mesh. */
#ifndef HOTBAND_MODEL_CONDITIONS_H
#define HOTBAND_MODEL_CONDITIONS_H

#include "model/case.h"

/* Canonical text of the temperature, the material and, for a band with valleys, the orientation. */
void conditions_write(FILE *stream, const Case *device, bool has_valleys);

/* Refuses operators that were made for other conditions or dimensions. Their `inputs` are that
 * text, and then a section [mesh]. */
Status conditions_check(const char *inputs, int32_t dimensions, bool has_valleys,
                        const Case *device);

#endif
