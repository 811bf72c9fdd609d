/* Showing what any artefact holds. Both read the whole file, so they also verify it. */
#ifndef HOTBAND_IO_INSPECT_H
#define HOTBAND_IO_INSPECT_H

#include "base/status.h"

#include <stdio.h>

/* Its kind, versions and text records, and a line for each run of the other records. */
Status inspect_summary(const char *path, FILE *stream);

/* CSV with the columns record,name,index,value. */
Status inspect_dump(const char *path, FILE *stream);

#endif
