/* The full band's distribution over a cut of the zone. */
#ifndef HOTBAND_REPORT_ZONE_FIGURE_H
#define HOTBAND_REPORT_ZONE_FIGURE_H

#include "report/page.h"
#include "result/solution.h"

/* In a device, where the electrons are hottest. `point` names the state. Other bands have no zone,
 * and get no figure. */
Status zone_figure_draw(Page *page, const char *name, const char *point, const Solution *solution);

#endif
