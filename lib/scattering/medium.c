#include "scattering/medium.h"

#include "band/lines.h"
#include "base/constants.h"

#include <gsl/gsl_interp.h>
#include <math.h>

/* An ellipsoidal valley is made a sphere by Herring and Vogt's scaling: drift takes the
 * conductivity mass and rates take the density-of-states mass, whatever the band's own mass. */
static Scales scales_of(const ValleyFamily *family, double temperature, const Band *band) {
    const double thermal = BOLTZMANN * temperature;
    Scales scales = {
        .thermal_energy = thermal_voltage_at(temperature),
        .r_unit = band_r_unit(family->mass, temperature),
        .speed = sqrt(thermal / (2 * family->mass * ELECTRON_MASS)) * 1e-6,
        .states_mass_ratio = 1,
    };
    const double along = family->longitudinal_mass, across = family->transverse_mass;
    if (band_states(band)) { /* it has its own masses, and holds all valleys' states in one */
        scales.states_mass_ratio = pow(family->valleys, -2.0 / 3);
        scales.r_unit /= scales.states_mass_ratio;
    } else if (along > 0) {
        const double band_mass =
            family->mass * scales.thermal_energy / (band_derivative(band, 0) * scales.r_unit);
        scales.speed *= sqrt(band_mass * (1 / along + 2 / across) / 3);
        scales.states_mass_ratio = cbrt(along * across * across) / band_mass;
    }
    return scales;
}

static Status choose_valleys(const Case *device, const Band *band, ValleySets *valleys) {
    const Material *material = &device->material;
    const int32_t given = band_valley_count(band);
    if (given == 0 && material->family_count > 1)
        return INVALID("%s has %d kinds of valley, which one isotropic band cannot stand for; use "
                       "BAND=valleys, or bandavg --model valleys",
                       material->name, material->family_count);
    if (given == 0) {
        *valleys = valley_sets_merged(material);
        return STATUS_OK;
    }
    const Lines *lines = band_lines(band);
    if (band_states(band) && material->family_count > 1)
        return INVALID("a table of states stands for one kind of valley, but %s has %d; use "
                       "BAND=valleys",
                       material->name, material->family_count);
    if (lines && device->dimensions == 2)
        return INVALID("the full band serves bulk material and 1D devices only; for 2D, use "
                       "BAND=epm-dos");
    if (lines && lines->direction != (device->orientation ? device->orientation : DIRECTION_100))
        return INVALID("the band's lines run along %s, which is not the case's orientation; make "
                       "them with bandavg --lines on this case",
                       CUBIC_DIRECTION_NAMES[lines->direction]);
    if (given != material->family_count)
        return INVALID("the band's table has %d kinds of valley, but %s has %d; make it with "
                       "bandavg --model valleys on this case",
                       given, material->name, material->family_count);
    return valley_sets_split(material, device->orientation, device->dimensions, valleys);
}

Status medium_of(const Case *device, const Band *band, Medium *medium) {
    *medium = (Medium){.material = &device->material};
    const Status status = choose_valleys(device, band, &medium->valleys);
    if (status != STATUS_OK) {
        status_add_context("%s", device->path);
        return status;
    }
    for (int32_t p = 0; p < medium->valleys.count; p++) {
        const int32_t index = medium->valleys.sets[p].family;
        const ValleyFamily *family = &device->material.families[index];
        medium->bands[p] = band_valley(band, index);
        medium->scales[p] = scales_of(family, device->temperature, medium->bands[p]);
        medium->floors[p] = family->floor / medium->scales[p].thermal_energy;
    }
    return STATUS_OK;
}

double medium_reach(const Medium *medium) {
    double reach = INFINITY;
    for (int32_t p = 0; p < medium->valleys.count; p++)
        reach = fmin(reach, band_end(medium->bands[p]) / medium->scales[p].r_unit);
    return reach;
}

BandPoint medium_point(const Medium *medium, int32_t population, double energy) {
    const Band *band = medium->bands[population];
    const Scales *scales = &medium->scales[population];
    const double electronvolts = energy * scales->thermal_energy;
    const bool beyond = electronvolts > band_energy(band, band_end(band)) * (1 + 1e-12);
    const double k_squared = band_k_squared(band, electronvolts);
    return (BandPoint){beyond ? 0 : k_squared / scales->r_unit, energy,
                       band_derivative(band, k_squared) * scales->r_unit / scales->thermal_energy};
}

/* A surface of energy ε carries g a along the axis, where g is its states, and a² is three times
 * the mean of that component's square:  a² = 3 v² (share · cos² + ½ (1 - share) sin²).  In a
 * parabolic sphere g a is r times 2 · speed · k₁³/(2π² kT), and the opening is g a in that unit. */
double medium_opening(const Medium *medium, int32_t population, int32_t axis, double r) {
    const Band *band = medium->bands[population];
    const StatesTable *table = band_states(band);
    const Scales *scales = &medium->scales[population];
    const double energy = band_energy(band, r * scales->r_unit);
    const double along = medium->valleys.sets[population].alignment[axis];
    const size_t row = gsl_interp_bsearch(table->energy, energy, 0, table->count - 1);
    double carried[2]; /* g a/ε, which is smooth down to the floor */
    for (size_t end = 0; end < 2; end++) {
        const size_t i = row + end > 0 ? row + end : 1;
        const double share = table->share[i] * along + 0.5 * (1 - table->share[i]) * (1 - along);
        carried[end] = table->states[i] * table->speed[i] * sqrt(3 * share) / table->energy[i];
    }
    const double fraction =
        (energy - table->energy[row]) / (table->energy[row + 1] - table->energy[row]);
    const double nm3_per_cm3 = 1e21, cm_s_per_um_ps = 1e8;
    return energy * (carried[0] + fraction * (carried[1] - carried[0])) * M_PI * M_PI *
           scales->thermal_energy /
           (nm3_per_cm3 * cm_s_per_um_ps * scales->speed * pow(scales->r_unit, 1.5));
}

/* An isotropic band's group speed is 2 · speed · √r · dε/dr, and its opening is r. */
double medium_speed(const Medium *medium, int32_t population, int32_t axis, BandPoint point) {
    if (point.r == 0)
        return 0;
    const double opening = band_states(medium->bands[population])
                               ? medium_opening(medium, population, axis, point.r)
                               : medium->valleys.sets[population].anisotropy[axis] * point.r;
    return 2 * medium->scales[population].speed * opening / sqrt(point.r) * point.derivative;
}

double scales_wave_number(const Scales *scales) {
    return sqrt(scales->states_mass_ratio * scales->r_unit) * 1e9;
}

/* ∫ K δ(ε' - ε ± ħω) d³k' = K · 4πk'² dk'/dε' = 2π K k₁³/kT · √r/(dε/dr), with k₁ at r = 1. */
double scales_strength(const Scales *scales, double kernel) {
    return 2 * M_PI * kernel * pow(scales_wave_number(scales), 3) * PICOSECOND /
           (scales->thermal_energy * ELEMENTARY_CHARGE);
}
