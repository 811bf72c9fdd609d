/* Integrates a process over the shells, into a table of collisions. */
#ifndef HOTBAND_DG_OPERATOR_INTEGRATE_H
#define HOTBAND_DG_OPERATOR_INTEGRATE_H

#include "dg/operator/collisions.h"
#include "scattering/process.h"

/* Its channels, which are the same in every cell. */
Status integrate_channels(const ProcessKind *kind, const Medium *medium,
                          const CollisionsBuilder *builder);

/* Its local rates and its impacts. In bulk material a pair is counted, and the new electron is not
 * followed. */
Status integrate_local(const Process *process, Site site, const CollisionsBuilder *builder);

#endif
