#include "dg/solver/monitor.h"

#include "dg/state/state_file.h"
#include "parallel/ranks.h"

#include <omp.h>
#include <signal.h>
#include <unistd.h>

/* In rising urgency, so that ranks agree by taking the largest. */
typedef enum { GO_ON, SAVE, SAVE_AND_STOP } Action;

static volatile sig_atomic_t interrupted;

static void note_signal(int number) {
    interrupted = number;
}

Monitor monitor_start(const char *checkpoint, double interval) {
    if (checkpoint) {
        const struct sigaction action = {.sa_handler = note_signal, .sa_flags = SA_RESTART};
        sigaction(SIGINT, &action, NULL);
        sigaction(SIGTERM, &action, NULL);
    }
    const double now = omp_get_wtime();
    return (Monitor){.checkpoint = checkpoint,
                     .interval = interval,
                     .shows_progress = ranks_self() == 0 && isatty(STDERR_FILENO),
                     .started = now,
                     .last_shown = now,
                     .last_saved = now,
                     .first_fraction = -1};
}

static void show_progress(Monitor *monitor, double fraction, double now) {
    if (monitor->first_fraction < 0)
        monitor->first_fraction = fraction;
    const double done = fraction - monitor->first_fraction;
    if (!monitor->shows_progress || now - monitor->last_shown < 0.5 || done <= 0)
        return;
    monitor->last_shown = now;
    fprintf(stderr, "\rstep: %3.0f%%, about %.0f s left\033[K", 100 * fraction,
            (now - monitor->started) * (1 - fraction) / done);
}

Status monitor_poll(Monitor *monitor, const State *state, double fraction) {
    if (!monitor)
        return STATUS_OK;
    const double now = omp_get_wtime();
    show_progress(monitor, fraction, now);
    if (!monitor->checkpoint)
        return STATUS_OK;
    const Action due = now - monitor->last_saved >= monitor->interval ? SAVE : GO_ON;
    const Action action = (Action)ranks_max(interrupted ? SAVE_AND_STOP : due);
    if (action == GO_ON)
        return STATUS_OK;
    TRY(state_save(monitor->checkpoint, state));
    monitor->last_saved = omp_get_wtime();
    if (action == SAVE_AND_STOP)
        return FAILED("interrupted; the same command resumes from %s", monitor->checkpoint);
    return STATUS_OK;
}

void monitor_finish(const Monitor *monitor) {
    if (monitor->last_shown > monitor->started)
        fputs("\r\033[K", stderr);
}
