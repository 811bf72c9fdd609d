#include "scattering/process.h"

#include "io/records.h"

#include <assert.h>

const ProcessKind *const PROCESS_KINDS[PROCESS_KIND_COUNT] = {
    &ACOUSTIC_PHONONS, &DEFORMATION_PHONONS, &POLAR_PHONONS, &IONISED_IMPURITIES,
    &IMPACT_IONISATION};

Status processes_of(Arena *arena, const Medium *medium, Process *processes, int32_t *count) {
    *count = 0;
    for (int32_t i = 0; i < PROCESS_KIND_COUNT; i++) {
        const ProcessKind *kind = PROCESS_KINDS[i];
        if (!process_acts_in(kind, medium->material))
            continue;
        Process *process = &processes[(*count)++];
        *process = (Process){.kind = kind};
        if (kind->set_constants)
            TRY(kind->set_constants(arena, medium, process->constants));
    }
    return STATUS_OK;
}

bool processes_are_directed(const Material *material) {
    for (int32_t i = 0; i < PROCESS_KIND_COUNT; i++) {
        const ProcessKind *kind = PROCESS_KINDS[i];
        if (process_acts_in(kind, material) &&
            (kind->moments ||
             (kind->local_rates_are_directed && kind->local_rates_are_directed(material))))
            return true;
    }
    return false;
}

int32_t process_mode_count(const ProcessKind *kind, const Material *material) {
    if (!kind->channel)
        return 0;
    return kind->mode_count ? kind->mode_count(material) : 1;
}

/* Between two single valleys, the kernel of the way up is exp(-step) times that of the way down. */
Exchange process_exchange(const ProcessKind *kind, const Medium *medium, int32_t mode, int32_t from,
                          int32_t to) {
    const Channel channel = kind->channel(medium, mode, from, to);
    const ValleySet *sets = medium->valleys.sets;
    assert(channel.step >= 0 && (channel.kernel == 0 || !kind->moments || from == to));
    const double reverse = channel.step > 0 ? channel.kernel * exp(-channel.step) *
                                                  sets[from].valleys / sets[to].valleys
                                            : 0;
    return (Exchange){.from = from,
                      .to = to,
                      .step = channel.step,
                      .down = scales_strength(&medium->scales[to], channel.kernel),
                      .up = scales_strength(&medium->scales[from], reverse)};
}

void process_put(ArtefactWriter *writer, const Process *process) {
    const char *const *names = process->kind->constant_names;
    artefact_put_text(writer, "process", process->kind->name);
    for (int32_t i = 0; i < PROCESS_MAX_CONSTANTS && names[i]; i++)
        artefact_put_reals(writer, names[i], process->constants[i].values,
                           process->constants[i].count);
}

Status process_get(ArtefactReader *reader, Arena *arena, int32_t populations, Process *process) {
    const char *names[PROCESS_KIND_COUNT + 1] = {NULL};
    int32_t index = 0;
    for (int32_t i = 0; i < PROCESS_KIND_COUNT; i++)
        names[i] = PROCESS_KINDS[i]->name;
    TRY(record_get_choice(reader, "process", names, &index));
    const ProcessKind *kind = PROCESS_KINDS[index];
    *process = (Process){.kind = kind};
    for (int32_t i = 0; i < PROCESS_MAX_CONSTANTS && kind->constant_names[i]; i++)
        TRY(artefact_get_new_reals(reader, arena, kind->constant_names[i],
                                   &process->constants[i].values, &process->constants[i].count));
    if (kind->accepts_constants && !kind->accepts_constants(process->constants, populations))
        return IMPOSSIBLE_RECORD(kind->constant_names[0]);
    return STATUS_OK;
}
