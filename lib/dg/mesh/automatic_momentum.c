/* Shells are laid out in energy: a fraction of kT wide at the floor, and widening in proportion to
 * the energy, as far as the hottest electrons reach. */
#include "dg/mesh/automatic.h"

#include "base/simd.h"
#include "dg/mesh/planner.h"
#include "dg/mesh/tail_mesh.h"
#include "scattering/rates.h"

#include <math.h>

/* kT: how far a distribution is followed past the point where it starts to fall. */
static const double TAIL = 20;

/* Cells in μ and in φ on a normal 1D mesh. */
static const double ANGLES = 12;

/* The energy in kT of the phonon that takes most energy from the lowest valley, well above the
 * thresholds but below any upper valley: the distribution has a kink there. */
static Status main_phonon(const Medium *medium, double *energy) {
    const Band *band = medium->bands[0];
    double probe = 0.5 * band_energy(band, band_end(band)) / medium->scales[0].thermal_energy;
    for (int32_t p = 1; p < medium->valleys.count; p++)
        probe = medium->floors[p] > 0 ? fmin(probe, 0.7 * medium->floors[p]) : probe;
    Rates list;
    TRY(rates_list(medium, 0, probe, (Site){0}, &list));
    double best = *energy = 0;
    for (const Rate *rate = list.rates; rate < list.rates + list.count; rate++) {
        if (rate->rate * rate->loss > best) {
            best = rate->rate * rate->loss;
            *energy = rate->loss;
        }
    }
    return STATUS_OK;
}

/* Electrons leave for an upper valley within a phonon or two of its floor, and their distribution
 * falls steeply there. */
static void demand_thresholds(const Medium *medium, double phonon, double scale, double top,
                              Spacing *spacing) {
    for (int32_t p = 1; p < medium->valleys.count; p++) {
        const double floor = medium->floors[p];
        if (floor > 0 && floor < top)
            spacing_demand(spacing, (Demand){floor - phonon, floor + phonon,
                                             scale * 0.5 * fmax(phonon, 1), scale * 0.2});
    }
}

static Status choose_r(Arena *arena, const Case *device, const Medium *medium, double coarseness,
                       double top, Axis *r) {
    SCOPED_ARENA(scratch);
    const Band *band = medium->bands[0];
    const Scales scales = medium->scales[0];
    double phonon = 0;
    TRY(main_phonon(medium, &phonon));
    /* Flat shells must resolve the Maxwellian itself, which weighted ones hold exactly. */
    const double scale = coarseness * (device->scheme == SCHEME_PAPER ? 0.6 : 1);
    top =
        fmin(top, band_energy(band, medium_reach(medium) * scales.r_unit) / scales.thermal_energy);
    Spacing spacing;
    TRY(spacing_new(&scratch, MAX_POPULATIONS + 1, 3, &spacing));
    spacing_pin(&spacing, 0);
    spacing_pin(&spacing, top);
    if (phonon > 0.5 && phonon < top / 2)
        spacing_pin(&spacing, phonon);
    spacing_demand(&spacing, (Demand){0, 0, scale * 0.16, scale * 0.07});
    if (device->tail)
        spacing_demand(&spacing, (Demand){0, top, TAIL_SHELL_WIDTH, 0});
    demand_thresholds(medium, phonon, scale, top, &spacing);
    Axis energies;
    TRY(spacing_divide(&scratch, &spacing, AXIS_R, &energies));
    double *faces = NULL;
    ALLOCATE(arena, faces, energies.cells + 1);
    for (int32_t i = 1; i <= energies.cells; i++) {
        const double exact =
            band_k_squared(band, energies.faces[i] * scales.thermal_energy) / scales.r_unit;
        faces[i] = floor(exact * 1e4) / 1e4; /* down, so as to stay inside the band's table */
    }
    *r = (Axis){energies.cells, faces};
    return STATUS_OK;
}

/* The kernel pads the shells to whole vectors, so one or two too many would cost eight. */
static Status trim_r(Arena *arena, const Case *device, const Medium *medium, double coarseness,
                     double top, Axis *r) {
    const int32_t spare = r->cells % SIMD_LANES, wanted = r->cells - spare;
    for (int32_t percent = 102; percent < 120 && spare <= 2 && r->cells > wanted && wanted > 0;
         percent += 2)
        TRY(choose_r(arena, device, medium, coarseness * percent / 100, top, r));
    return STATUS_OK;
}

static int32_t even_count(double count) {
    return 2 * (int32_t)fmax(round(count / 2), 1);
}

/* Whether a transistor's gates all run along x. */
static bool has_channel_along_x(const Case *device) {
    for (const Edge *edge = device->edges; edge < device->edges + device->terminal_count; edge++)
        if ((edge->kind == EDGE_GATE || edge->schottky) && edge->line.low[1] != edge->line.high[1])
            return false;
    return !automatic_is_plain(device) && automatic_is_transistor(device);
}

static Status choose_axes(Arena *arena, Accuracy accuracy, const Medium *medium, double top,
                          double angles, Case *device) {
    const double coarseness = automatic_coarseness(accuracy, device->dimensions);
    Axis *mesh = device->mesh;
    if (mesh[AXIS_R].cells == 0) {
        TRY(choose_r(arena, device, medium, coarseness, top, &mesh[AXIS_R]));
        if (device->dimensions == 2 && !automatic_is_plain(device))
            TRY(trim_r(arena, device, medium, coarseness, top, &mesh[AXIS_R]));
    }
    /* Such a channel's current is six times as sensitive to mu as to phi, which can spare a third
     * of its cells unless it has only four. */
    const double count = angles / coarseness;
    const double spared = count > 5 && has_channel_along_x(device) ? count / 3 : 0;
    if (mesh[AXIS_MU].cells == 0)
        TRY(axis_uniform(arena, -1, 1, even_count(count), &mesh[AXIS_MU]));
    if (mesh[AXIS_PHI].cells == 0 && device->dimensions == 2)
        TRY(axis_uniform(arena, 0, M_PI, even_count(count - spared), &mesh[AXIS_PHI]));
    return STATUS_OK;
}

/* kT, between the n-type layers. Electrons spill into a layer that has next to no donors, to at
 * least the density whose Debye length is ten times the device's size. */
static double built_in_barrier(const Case *device) {
    const DopingRange doping = case_doping_range(device);
    const Region any = {.permittivity = device->material.permittivity};
    const double length = fmax(device->size[0], device->dimensions == 2 ? device->size[1] : 0);
    const double spilt = pow(debye_length(device, &any, 1) / (10 * length), 2);
    return fmax(log(fmax(doping.n_type, 1) / fmax(doping.lightest, spilt)), 0);
}

/* An electron can gain the whole voltage between two contacts, having first climbed the built-in
 * barrier. */
Status automatic_momentum(Arena *arena, MeshGoal goal, const Band *band, Case *device) {
    Medium medium;
    TRY(medium_of(device, band, &medium));
    /* In steps, so that a small change of doping leaves the operators as they are. */
    const double barrier = 5 * ceil(built_in_barrier(device) / 5);
    const double gain = automatic_span(goal, device) / medium.scales[0].thermal_energy;
    /* The full band's lines cost most, and 200 of them give a device's current to 0.2%. */
    const double angles = band_lines(band) ? 2 * ANGLES / 3 : ANGLES;
    return choose_axes(arena, goal.accuracy, &medium, gain + barrier + TAIL, angles, device);
}

/* Hot electrons diffuse in energy, by qEλ per flight, against a steady loss to phonons. Their
 * distribution falls with a local temperature of kT + (qEλ)²/(3 · loss per flight), to which qEλ is
 * added for flights that do not scatter at all. Finds where it has fallen by exp(-TAIL). */
static Status population_reach(const Medium *medium, int32_t p, double field, double *energy) {
    const Scales *scales = &medium->scales[p];
    const double force = 0.1 * fabs(field) / scales->thermal_energy; /* kT/µm */
    const double anisotropy = medium->valleys.sets[p].anisotropy[0];
    double phonon = 0;
    TRY(main_phonon(medium, &phonon));
    *energy = 0;
    for (double fallen = 0; fallen < TAIL;) {
        /* Below three phonons the estimate would blame the thresholds for a lack of loss. */
        const BandPoint point = medium_point(medium, p, fmax(*energy, 3 * fmax(phonon, 1)));
        if (point.r == 0)
            break;
        Rates list;
        TRY(rates_list(medium, p, point.energy, (Site){0}, &list));
        double rate = 0, power = 0;
        for (int32_t i = 0; i < list.count; i++) {
            rate += list.rates[i].rate;
            power += list.rates[i].rate * list.rates[i].loss;
        }
        const double flight =
            force * anisotropy * 2 * scales->speed * sqrt(point.r) * point.derivative / rate;
        const double step = 0.05 * (1 + *energy);
        /* Just under an upper valley, absorption into it outweighs emission. */
        fallen += power > 0 ? step / (1 + flight + flight * flight * rate / (3 * power)) : 0;
        *energy += step;
    }
    return STATUS_OK;
}

Status automatic_bulk(Arena *arena, Accuracy accuracy, double field, const Band *band,
                      Case *device) {
    Medium medium;
    case_make_bulk(device);
    TRY(medium_of(device, band, &medium));
    double top = 0; /* from the lowest floor */
    for (int32_t p = 0; p < medium.valleys.count; p++) {
        double reach = 0;
        TRY(population_reach(&medium, p, field, &reach));
        if (medium.floors[p] <= top)
            top = fmax(top, medium.floors[p] + reach);
    }
    /* Between polar phonons, a strong field draws the electrons into a narrow beam. */
    const double angles = device->material.polar_phonon > 0 ? 2 * ANGLES : ANGLES;
    return choose_axes(arena, accuracy, &medium, top + TAIL, angles, device);
}
