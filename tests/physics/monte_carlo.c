/* Monte Carlo of one electron in a uniform field: a check on the solver that shares no code with
 * it.
 *
 * The band is Kane's, E (1 + αE) = p²/2m. Rates use the density-of-states mass and drift uses the
 * conductivity mass, which is the Herring–Vogt transformation averaged over the valleys. All
 * scattering is isotropic. Means are over time, and their errors come from equal blocks of it.
 * Everything inside is in SI units. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char USAGE[] =
    "usage: monte_carlo KEY=VALUE...\n"
    "  field_kV_cm, temperature_K, longitudinal_mass, transverse_mass, nonparabolicity_eV,\n"
    "  density_kg_m3, sound_m_s, acoustic_eV, permittivity, time_ns\n"
    "  phonon=ENERGY_MEV,COUPLING_EV_CM,FINAL_VALLEYS (once for each)\n"
    "  optional: doping_cm3 (0), impurity_factor (1), seed (1)\n";

static const double PI = 3.14159265358979323846;
static const double CHARGE = 1.602176634e-19, PLANCK_BAR = 1.054571817e-34;
static const double KELVIN = 1.380649e-23, FREE_MASS = 9.1093837015e-31;
static const double VACUUM = 8.8541878128e-12;

enum { MAX_PHONONS = 32, BLOCKS = 50 };

/* Scattering at the rate strength × g(E + gain). */
typedef struct {
    double gain, strength;
} Channel;

typedef struct {
    double force, thermal_energy, longitudinal_mass, transverse_mass, alpha;
    double density, sound, acoustic, permittivity, doping, impurity_factor, time, seed;
    struct {
        double energy, coupling, valleys;
    } phonons[MAX_PHONONS];
    int32_t phonon_count;
} Settings;

typedef struct {
    double force, alpha, drift_mass, thermal_momentum;
    double states;            /* g(E) / ((1 + 2αE) √(E (1 + αE))) */
    double screening;         /* b / (E (1 + αE)) */
    double impurity_strength; /* see impurity_rate */
    Channel channels[1 + 2 * MAX_PHONONS];
    int32_t channel_count;
} Model;

typedef struct {
    double along, across_squared; /* momentum, relative to the force */
    uint64_t random;
} Electron;

typedef struct {
    double work, energy_time; /* ∫ F v dt and ∫ E dt */
} Tally;

/* A linear congruential generator with Knuth's 64-bit multiplier. The result is in (0, 1). */
static double uniform(Electron *electron) {
    electron->random = electron->random * 6364136223846793005U + 1442695040888963407U;
    return ((double)(electron->random >> 12) + 0.5) * 0x1p-52;
}

/* ħ²k²/2m at an energy, and the reverse. */
static double kane_gamma(const Model *model, double energy) {
    return energy * (1 + model->alpha * energy);
}

static double energy_at(const Model *model, double momentum_squared) {
    const double gamma = momentum_squared / (2 * model->drift_mass);
    return 2 * gamma / (1 + sqrt(1 + 4 * model->alpha * gamma));
}

static double energy_after(const Model *model, const Electron *electron, double time) {
    const double along = electron->along + model->force * time;
    return energy_at(model, along * along + electron->across_squared);
}

static double channel_rate(const Model *model, const Channel *channel, double energy) {
    const double final = energy + channel->gain;
    if (final <= 0)
        return 0;
    return channel->strength * model->states * (1 + 2 * model->alpha * final) *
           sqrt(kane_gamma(model, final));
}

/* Brooks and Herring's momentum relaxation, with b = 4k²L². */
static double impurity_rate(const Model *model, double energy, double b) {
    if (model->impurity_strength == 0)
        return 0;
    return model->impurity_strength * (1 + 2 * model->alpha * energy) * (log1p(b) - b / (1 + b)) /
           (b * sqrt(b));
}

/* At least the total rate anywhere between two energies. Phonon rates rise with energy, and the
 * impurities' function of b has one peak. */
static double rate_bound(const Model *model, double low, double high) {
    const double peak = 0.565;
    const double b = fmin(fmax(peak, model->screening * kane_gamma(model, low)),
                          model->screening * kane_gamma(model, high));
    double bound = 1.001 * impurity_rate(model, high, b);
    for (int32_t i = 0; i < model->channel_count; i++)
        bound += channel_rate(model, &model->channels[i], high);
    return bound;
}

/* Picks a mechanism in proportion to its rate; what is left of the bound changes nothing. */
static void scatter(const Model *model, double bound, Electron *electron) {
    double energy = energy_after(model, electron, 0);
    double left = bound * uniform(electron) -
                  impurity_rate(model, energy, model->screening * kane_gamma(model, energy));
    for (int32_t i = 0; left > 0 && i < model->channel_count; i++) {
        left -= channel_rate(model, &model->channels[i], energy);
        if (left <= 0)
            energy += model->channels[i].gain;
    }
    if (left > 0)
        return;
    const double momentum_squared = 2 * model->drift_mass * kane_gamma(model, energy);
    const double cosine = 2 * uniform(electron) - 1;
    electron->along = cosine * sqrt(momentum_squared);
    electron->across_squared = (1 - cosine * cosine) * momentum_squared;
}

/* A flight's work is exact, and its energy is integrated by Simpson's rule. */
static void fly(const Model *model, double time, Electron *electron, Tally *tally) {
    const double start = energy_after(model, electron, 0),
                 end = energy_after(model, electron, time);
    tally->work += end - start;
    tally->energy_time += time * (start + 4 * energy_after(model, electron, time / 2) + end) / 6;
    electron->along += model->force * time;
}

/* Each flight is cut short before the momentum leaves the range that its bound holds for. */
static Tally follow(const Model *model, double duration, Electron *electron) {
    Tally tally = {0, 0};
    while (duration > 0) {
        const double momentum = sqrt(electron->along * electron->along + electron->across_squared);
        const double reach = 0.2 * (momentum + model->thermal_momentum);
        const double least = fmax(momentum - reach, 0), most = momentum + reach;
        const double bound =
            rate_bound(model, energy_at(model, least * least), energy_at(model, most * most));
        const double limit = fmin(duration, reach / fabs(model->force));
        const double flight = fmin(-log(uniform(electron)) / bound, limit);
        fly(model, flight, electron, &tally);
        if (flight < limit)
            scatter(model, bound, electron);
        duration -= flight;
    }
    return tally;
}

static Model build_model(const Settings *s) {
    const double dos_mass = cbrt(s->longitudinal_mass * s->transverse_mass * s->transverse_mass);
    const double k_squared_per_gamma = 2 * dos_mass / (PLANCK_BAR * PLANCK_BAR);
    Model model = {.force = s->force,
                   .alpha = s->alpha,
                   .drift_mass = 3 / (1 / s->longitudinal_mass + 2 / s->transverse_mass),
                   .states = pow(k_squared_per_gamma, 1.5) / (4 * PI * PI)};
    model.thermal_momentum = sqrt(2 * model.drift_mass * s->thermal_energy);
    model.channels[model.channel_count++] =
        (Channel){0, 2 * PI * s->thermal_energy * s->acoustic * s->acoustic /
                         (PLANCK_BAR * s->density * s->sound * s->sound)};
    for (int32_t i = 0; i < s->phonon_count; i++) {
        const double energy = s->phonons[i].energy,
                     occupation = 1 / expm1(energy / s->thermal_energy);
        const double strength = PI * s->phonons[i].valleys * pow(s->phonons[i].coupling, 2) *
                                PLANCK_BAR / (s->density * energy);
        model.channels[model.channel_count++] = (Channel){energy, strength * occupation};
        model.channels[model.channel_count++] = (Channel){-energy, strength * (occupation + 1)};
    }
    if (s->doping > 0) {
        /* The textbook rate is N q⁴ m [ln(1 + b) − b/(1 + b)] / (8π ε² ħ³ k³), with k = √b/2L. */
        const double length = sqrt(s->permittivity * s->thermal_energy / s->doping) / CHARGE;
        model.screening = 4 * length * length * k_squared_per_gamma;
        model.impurity_strength = s->impurity_factor * s->doping * dos_mass / PI *
                                  pow(CHARGE * CHARGE / s->permittivity, 2) *
                                  pow(length / PLANCK_BAR, 3);
    }
    return model;
}

/* Reads "KEY=A,B,…" with exactly `count` finite numbers. */
static bool read_numbers(const char *word, const char *key, int32_t count, double *values) {
    if (strncmp(word, key, strlen(key)) != 0)
        return false;
    const char *at = word + strlen(key);
    for (int32_t i = 0; i < count; i++) {
        char *end = NULL;
        if (*at != (i ? ',' : '='))
            return false;
        values[i] = strtod(at + 1, &end);
        if (end == at + 1 || !isfinite(values[i]))
            return false;
        at = end;
    }
    return *at == '\0';
}

static bool read_phonon(const char *word, Settings *s) {
    double values[3];
    if (s->phonon_count == MAX_PHONONS || !read_numbers(word, "phonon", 3, values))
        return false;
    s->phonons[s->phonon_count].energy = values[0] * 1e-3 * CHARGE;
    s->phonons[s->phonon_count].coupling = values[1] * 100 * CHARGE;
    s->phonons[s->phonon_count++].valleys = values[2];
    return values[0] > 0 && values[1] > 0 && values[2] > 0;
}

static bool read_settings(int argc, char **argv, Settings *s) {
    const struct {
        const char *name;
        double *value, unit, preset;
        bool may_be_zero;
    } keys[] = {{"field_kV_cm", &s->force, 1e5 * CHARGE, NAN, false},
                {"temperature_K", &s->thermal_energy, KELVIN, NAN, false},
                {"longitudinal_mass", &s->longitudinal_mass, FREE_MASS, NAN, false},
                {"transverse_mass", &s->transverse_mass, FREE_MASS, NAN, false},
                {"nonparabolicity_eV", &s->alpha, 1 / CHARGE, NAN, true},
                {"density_kg_m3", &s->density, 1, NAN, false},
                {"sound_m_s", &s->sound, 1, NAN, false},
                {"acoustic_eV", &s->acoustic, CHARGE, NAN, false},
                {"permittivity", &s->permittivity, VACUUM, NAN, false},
                {"time_ns", &s->time, 1e-9, NAN, false},
                {"doping_cm3", &s->doping, 1e6, 0, true},
                {"impurity_factor", &s->impurity_factor, 1, 1, true},
                {"seed", &s->seed, 1, 1, true}};
    int understood = 1;
    for (size_t key = 0; key < sizeof keys / sizeof keys[0]; key++) {
        double value = keys[key].preset, number = 0;
        for (int i = 1; i < argc; i++)
            if (read_numbers(argv[i], keys[key].name, 1, &number)) {
                value = number;
                understood++;
            }
        if (!(value > 0 || (value == 0 && keys[key].may_be_zero))) {
            fprintf(stderr, "monte_carlo: %s is missing or out of range\n", keys[key].name);
            return false;
        }
        *keys[key].value = value * keys[key].unit;
    }
    for (int i = 1; i < argc; i++)
        understood += read_phonon(argv[i], s);
    return understood == argc && s->phonon_count > 0;
}

static void print_mean(const double values[BLOCKS], char separator) {
    double mean = 0, spread = 0;
    for (size_t i = 0; i < BLOCKS; i++)
        mean += values[i] / BLOCKS;
    for (size_t i = 0; i < BLOCKS; i++)
        spread += pow(values[i] - mean, 2);
    printf("%.6g,%.3g%c", mean, sqrt(spread / (BLOCKS * (BLOCKS - 1))), separator);
}

int main(int argc, char **argv) {
    Settings settings = {0};
    if (!read_settings(argc, argv, &settings)) {
        fputs(USAGE, stderr);
        return 2;
    }
    const Model model = build_model(&settings);
    const double block = settings.time / BLOCKS;
    Electron electron = {.along = model.thermal_momentum,
                         .random = (uint64_t)fmod(settings.seed, 0x1p53)};
    follow(&model, block, &electron); /* forgets the start */
    double velocity[BLOCKS], energy[BLOCKS];
    for (size_t i = 0; i < BLOCKS; i++) {
        const Tally tally = follow(&model, block, &electron);
        velocity[i] = 100 * tally.work / (model.force * block);
        energy[i] = tally.energy_time / (CHARGE * block);
    }
    puts("velocity_cm_s,velocity_error_cm_s,energy_eV,energy_error_eV");
    print_mean(velocity, ',');
    print_mean(energy, '\n');
    return 0;
}
