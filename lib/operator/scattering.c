#include "operator/scattering.h"

#include "base/constants.h"
#include "io/csv.h"

#include <math.h>

static const double PICOSECOND = 1e-12;

Scales scales_of(const Material *material, double temperature, const Band *band) {
    const double thermal = BOLTZMANN * temperature;
    Scales scales = {
        .thermal_energy = thermal_voltage_at(temperature),
        .r_unit = band_r_unit(material->mass, temperature),
        .speed = sqrt(thermal / (2 * material->mass * ELECTRON_MASS)) * 1e-6,
        .states_mass_ratio = 1,
    };
    const double along = material->longitudinal_mass, across = material->transverse_mass;
    if (along > 0) {
        const double band_mass =
            material->mass * scales.thermal_energy / (band_slope(band, 0) * scales.r_unit);
        scales.speed *= sqrt(band_mass * (1 / along + 2 / across) / 3);
        scales.states_mass_ratio = cbrt(along * across * across) / band_mass;
    }
    return scales;
}

/* 1/m at r = 1, on the density-of-states mass. */
static double wave_number(const Scales *scales) {
    return sqrt(scales->states_mass_ratio * scales->r_unit) * 1e9;
}

/* Integrates a kernel K δ(E' - E ± ħω) over the final k. */
static double strength_of(double kernel, const Scales *scales) {
    return 2 * M_PI * kernel * pow(wave_number(scales), 3) * PICOSECOND /
           (scales->thermal_energy * ELEMENTARY_CHARGE);
}

double acoustic_strength(const Material *material, const Scales *scales) {
    const double potential = material->acoustic_potential * ELEMENTARY_CHARGE;
    const double stiffness = material->mass_density * material->sound_speed * material->sound_speed;
    return strength_of(scales->thermal_energy * ELEMENTARY_CHARGE * potential * potential /
                           (4 * M_PI * M_PI * HBAR * stiffness),
                       scales);
}

PhononStrength phonon_strength(const Material *material, const Scales *scales, int32_t phonon) {
    const Phonon *mode = &material->phonons[phonon];
    const double coupling = mode->coupling * ELEMENTARY_CHARGE;
    const double frequency = mode->energy * ELEMENTARY_CHARGE / HBAR;
    const double strength = strength_of(mode->final_valleys * coupling * coupling /
                                            (8 * M_PI * M_PI * material->mass_density * frequency),
                                        scales);
    const double energy = mode->energy / scales->thermal_energy;
    const double occupation = 1 / expm1(energy);
    return (PhononStrength){energy, strength * occupation, strength * (occupation + 1)};
}

Impurities impurities_of(const Material *material, const Scales *scales) {
    const double permittivity = material->permittivity * VACUUM_PERMITTIVITY;
    const double charge = ELEMENTARY_CHARGE, k = wave_number(scales), per_cm3 = 1e6;
    const double strength = per_cm3 * charge * charge * charge * PICOSECOND /
                            (16 * M_PI * HBAR * permittivity * permittivity * k) /
                            scales->thermal_energy;
    return (Impurities){
        .strength = material->impurity_scattering ? strength : 0,
        .screening = 4 * k * k * permittivity * scales->thermal_energy / (charge * per_cm3),
        .fit = material->impurity_fit,
        .fit_count = material->impurity_fit_count,
    };
}

/* Linear between the fit's points on logarithmic axes, and constant beyond them. */
static double fitted_factor(const Impurities *impurities, double doping) {
    if (impurities->fit_count == 0)
        return 1;
    const ImpurityFit *point = impurities->fit, *last = point + impurities->fit_count - 1;
    if (doping <= point->doping)
        return point->factor;
    if (doping >= last->doping)
        return last->factor;
    while (point[1].doping < doping)
        point++;
    const double fraction = log(doping / point->doping) / log(point[1].doping / point->doping);
    return point->factor * pow(point[1].factor / point->factor, fraction);
}

double impurity_rate(const Impurities *impurities, double doping, double r, double slope) {
    if (doping <= 0 || r <= 0)
        return 0;
    const double b = impurities->screening * r / doping;
    const double cutoff = b < 1e-5 ? 0.5 * b * b : log1p(b) - b / (1 + b);
    return fitted_factor(impurities, doping) * impurities->strength * doping * cutoff /
           (r * sqrt(r) * slope);
}

/* √r / (d energy/dr) at an energy in kT; 0 outside the band's table. */
static double final_states(const Band *band, const Scales *scales, double energy) {
    const double electronvolts = energy * scales->thermal_energy;
    if (energy <= 0 || electronvolts > band_energy(band, band_end(band)))
        return 0;
    const double k_squared = band_k_squared(band, electronvolts);
    return sqrt(k_squared / scales->r_unit) * scales->thermal_energy /
           (band_slope(band, k_squared) * scales->r_unit);
}

static double write_rate(FILE *stream, double rate) {
    fputc(',', stream);
    csv_write_number(stream, rate);
    return rate;
}

void scattering_write_rates(FILE *stream, const Material *material, const Scales *scales,
                            const Band *band, double r_max, double doping) {
    const int32_t rows = 400;
    const Impurities impurities = impurities_of(material, scales);
    const double top = band_energy(band, r_max * scales->r_unit);
    fputs("energy_eV,acoustic_per_ps", stream);
    for (int32_t i = 1; i <= material->phonon_count; i++)
        fprintf(stream, ",absorption%d_per_ps,emission%d_per_ps", i, i);
    fputs(",impurity_per_ps,total_per_ps\n", stream);
    for (int32_t row = 1; row <= rows; row++) {
        const double electronvolts = top * row * row / (rows * rows);
        const double energy = electronvolts / scales->thermal_energy;
        csv_write_number(stream, electronvolts);
        double total = write_rate(stream, acoustic_strength(material, scales) *
                                              final_states(band, scales, energy));
        for (int32_t i = 0; i < material->phonon_count; i++) {
            const PhononStrength phonon = phonon_strength(material, scales, i);
            total += write_rate(stream, phonon.absorption *
                                            final_states(band, scales, energy + phonon.energy));
            total += write_rate(stream, phonon.emission *
                                            final_states(band, scales, energy - phonon.energy));
        }
        const double k_squared = band_k_squared(band, electronvolts);
        const double slope = band_slope(band, k_squared) * scales->r_unit / scales->thermal_energy;
        total += write_rate(stream,
                            impurity_rate(&impurities, doping, k_squared / scales->r_unit, slope));
        write_rate(stream, total);
        fputc('\n', stream);
    }
}
