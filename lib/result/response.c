#include "result/response.h"

#include "base/constants.h"

Status response_add(Arena *arena, double bias, double frequency, Ports ports, Series *admittance,
                    Series *cv) {
    const double transfer[] = {frequency, ports.measured.conductance,
                               response_angular(frequency) * ports.measured.capacitance};
    const double own[] = {bias, frequency, PICOSECOND * ports.swept.capacitance,
                          ports.swept.conductance};
    admittance->header = "frequency_GHz,conductance_S_cm2,susceptance_S_cm2";
    cv->header = "bias_V,frequency_GHz,capacitance_F_cm2,conductance_S_cm2";
    TRY(series_add(arena, admittance, transfer, COUNT_OF(transfer)));
    return series_add(arena, cv, own, COUNT_OF(own));
}
