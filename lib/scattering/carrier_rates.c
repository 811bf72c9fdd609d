#include "scattering/carrier_rates.h"

double carrier_moment(const Carrier *carrier, const CarrierChannel *channel, int32_t degree,
                      double energy) {
    if (!channel->moments)
        return degree == 0;
    return carrier_sample(&carrier->populations[channel->to],
                          channel->moments + degree * CARRIER_SAMPLES, energy);
}

/* Of a transition between these kinetic energies at the channel's two ends, into the given one. */
static double rate_between(const Carrier *carrier, const CarrierChannel *channel, int32_t degree,
                           double lower, int32_t into, double final) {
    const CarrierPopulation *population = &carrier->populations[into];
    if (final <= 0)
        return 0;
    return channel->strength * carrier_moment(carrier, channel, degree, lower) *
           carrier_sample(population, population->states, final);
}

double carrier_lattice_rate(const Carrier *carrier, int32_t population, int32_t degree,
                            double energy) {
    const CarrierPopulation *all = carrier->populations, *own = &all[population];
    double rate = own->ionisation && degree == 0 ? carrier_sample(own, own->ionisation, energy) : 0;
    for (int32_t i = 0; i < carrier->channel_count; i++) {
        const CarrierChannel *channel = &carrier->channels[i];
        const double fall = channel->step + all[channel->to].floor - all[channel->from].floor;
        if (channel->from == population)
            rate +=
                rate_between(carrier, channel, degree, energy - fall, channel->to, energy - fall);
        if (channel->to == population && channel->step > 0)
            rate += exp(-channel->step) *
                    rate_between(carrier, channel, degree, energy, channel->from, energy + fall);
    }
    return rate;
}

double carrier_main_step(const Carrier *carrier) {
    const double warm = 0.2 / carrier->thermal_energy; /* above any phonon, below most valleys */
    double step = 0, most = 0;
    for (int32_t i = 0; i < carrier->channel_count; i++) {
        const CarrierChannel *channel = &carrier->channels[i];
        const double final = warm - channel->step - carrier->populations[channel->to].floor;
        const double power = -channel->step * expm1(-channel->step) *
                             rate_between(carrier, channel, 0, final, channel->to, final);
        if (channel->from == 0 && power > most) {
            most = power;
            step = channel->step;
        }
    }
    return step;
}
