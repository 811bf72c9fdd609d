/* What a device's terminals are for: which are gates, and whose current a sweep is about. */
#ifndef HOTBAND_MODEL_ROLES_H
#define HOTBAND_MODEL_ROLES_H

#include "model/case.h"

enum { NO_TERMINAL = -1 };

/* A gate on oxide, or a MESFET's. That is a Schottky contact, other than source and drain, beside
 * two more contacts: if one of those is called drain, or if its own name has "gate" in it. */
bool role_is_gate(const Case *device, int32_t terminal);

/* An ohmic contact on p material. */
bool role_is_body(const Case *device, int32_t terminal);

/* The first such, in a device with impact ionisation: it takes the substrate current. If there is
 * none, NO_TERMINAL. */
int32_t role_substrate(const Case *device);

/* The material that a terminal or a plane of symmetry lies on. */
const Region *role_region_under(const Case *device, const Edge *edge);

/* The swept terminal, or for a gate the drain: the contact of that name, or else the last that is
 * neither a gate nor the body's. */
int32_t role_measured(const Case *device, int32_t swept);

/* The contact called source, or else the first that is not this drain, a gate or the body's. If
 * there is none, NO_TERMINAL. */
int32_t role_source(const Case *device, int32_t drain);

/* Whether it has just one contact. */
bool role_is_capacitor(const Case *device);

/* Whether sweeping this terminal gives a transfer curve. */
bool role_gates_a_channel(const Case *device, int32_t swept);

#endif
