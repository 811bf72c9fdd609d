/* The schemes of a study: those that are named, or the one that each curve takes. */
#include "pipeline/study.h"

#include "io/spelling.h"

static Status read_list(Pool *pool, Study *study) {
    const char *given = study->order.given[ORDER_SCHEME];
    const Texts words = texts_split(pool, given ? given : "", " ,\t");
    SchemeSet seen = 0;
    for (size_t i = 0; i < words.count; i++) {
        int32_t scheme = 0;
        TRY(spelling_choose(words.items[i], SCHEME_NAMES, &scheme));
        if (!(seen & SCHEME_BIT(scheme)))
            study->named[study->named_count++] = (Scheme)scheme;
        seen |= SCHEME_BIT(scheme);
    }
    return given && words.count == 0 ? INVALID("give a scheme's name, such as she") : STATUS_OK;
}

size_t study_scheme_count(const Study *study) {
    return study->named_count > 0 ? study->named_count : 1;
}

const char *study_scheme_label(const Study *study, size_t scheme) {
    return study->named_count > 1 ? SCHEME_NAMES[study->named[scheme]] : "";
}

static SchemeNeeds needs_of(const Study *study, size_t band) {
    return (SchemeNeeds){.transient = !study->step.steady,
                         .admittance = study->step.admittance != NULL,
                         .bulk = study->bulk,
                         .full_band = study->bands.items[band].has_lines};
}

/* precompute knows nothing of transients and admittance, so it is told where they decide. */
Approach study_approach(const Study *study, size_t band, size_t scheme, const Variant *variant) {
    if (study->named_count > 0)
        return (Approach){{study->named[scheme], NULL}, true};
    Case device = variant->device;
    if (variant->mesh.order > 0)
        device.resolution.order = variant->mesh.order;
    const SchemeNeeds needs = needs_of(study, band);
    const SchemeNeeds steady = {.bulk = needs.bulk, .full_band = needs.full_band};
    const SchemeChoice choice = scheme_choose(&device, needs);
    return (Approach){choice, choice.scheme != scheme_choose(&device, steady).scheme};
}

static Status take_approach(Pool *pool, Study *study, size_t band, size_t scheme,
                            const Variant *variant) {
    const SchemeChoice choice = study_approach(study, band, scheme, variant).choice;
    const Status status = scheme_check(&variant->device, choice.scheme, needs_of(study, band));
    const Entry *own = section_find(variant->device.keys, "scheme");
    if (study->named_count > 0)
        TRY(order_blame(&study->order, ORDER_SCHEME, status));
    TRY(own ? entry_blame(own, status) : status);
    TRY(study_check_band(study, &study->bands.items[band], choice.scheme, &variant->device));
    study->schemes |= SCHEME_BIT(choice.scheme);
    if (!choice.reason || study->bulk)
        return STATUS_OK;
    const char *note =
        pool_format(pool, "The scheme is %s, as %s.", SCHEME_NAMES[choice.scheme], choice.reason);
    if (!texts_have(study->notes, note))
        texts_add(pool, &study->notes, note);
    return STATUS_OK;
}

Status study_read_schemes(Pool *pool, Study *study) {
    return order_blame(&study->order, ORDER_SCHEME, read_list(pool, study));
}

Status study_choose_schemes(Pool *pool, Study *study) {
    for (size_t variant = 0; variant < study->varied.combinations; variant++)
        for (size_t band = 0; band < study->bands.count; band++)
            for (size_t scheme = 0; scheme < study_scheme_count(study); scheme++)
                TRY(take_approach(pool, study, band, scheme, &study->variants[variant]));
    return STATUS_OK;
}
