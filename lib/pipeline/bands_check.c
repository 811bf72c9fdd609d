/* What a band cannot do, said before the zone is computed and in the pipeline's own words. */
#include "pipeline/study.h"

#include "model/valley_sets.h"
#include "scattering/process.h"

static Status refuse(const BandChoice *band, const char *fault, const char *remedy) {
    return INVALID("the band %s %s; %s", band->name, fault, remedy);
}

static Status check_material(const BandChoice *band, const Material *material) {
    if (band->has_states && material->family_count > 1)
        return INVALID("the band %s stands for one kind of valley, but %s has %d; use BAND=valleys",
                       band->name, material->name, material->family_count);
    if (band->has_lines && processes_are_directed(material))
        return INVALID("the band %s takes no scattering that favours a direction, as the %s of %s "
                       "do; use BAND=epm-dos",
                       band->name, material->polar_phonon > 0 ? "polar phonons" : "impurities",
                       material->name);
    return STATUS_OK;
}

static Status check_lines(const Study *study, const BandChoice *band, Scheme scheme,
                          const Case *device) {
    if (device->dimensions == 2 && !study->bulk)
        return refuse(band, "serves only bulk material and 1D devices", "for 2D, use BAND=epm-dos");
    if (scheme == SCHEME_PAPER)
        return refuse(band, "has no paper scheme", "give SCHEME=balanced, or use BAND=epm-dos");
    if (!study->step.steady && !method_is_implicit(request_method(&study->step, study->ranks)))
        return refuse(band, "takes only implicit time steps",
                      "leave out METHOD, LIMITER and RANKS, or use BAND=epm-dos");
    return STATUS_OK;
}

Status study_check_band(const Study *study, const BandChoice *band, Scheme scheme,
                        const Case *device) {
    ValleySets sets;
    if (band->origin == FROM_SPHERES || band->origin == FROM_ZONE)
        TRY(material_require_crystal(&device->material));
    TRY(check_material(band, &device->material));
    if (band->has_lines)
        TRY(check_lines(study, band, scheme, device));
    return band->has_states ? valley_sets_split(&device->material, device->orientation,
                                                study->bulk ? 1 : device->dimensions, &sets)
                            : STATUS_OK;
}
