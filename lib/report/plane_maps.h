/* Maps of a 2D device's moments. */
#ifndef HOTBAND_REPORT_PLANE_MAPS_H
#define HOTBAND_REPORT_PLANE_MAPS_H

#include "report/page.h"
#include "result/track.h"

typedef struct {
    const Solution *solution;
    const Case *device;
    const Track *track; /* NULL if no current flows */
} PlaneView;

/* They are drawn from the state. Their CSV files hold the cells' means, from its profile.csv. */
Status plane_maps_draw(Page *page, size_t number, const PlaneView *view, Sheet *profile);

#endif
