#include "dg/run/stop.h"

#include "parallel/ranks.h"

#include <signal.h>
#include <unistd.h>

static struct sigaction monitors;

static void warn_and_stop(int number) {
    static const char WARNING[] =
        "warning: mpirun leaves a second for this checkpoint, which is lost unless a line says "
        "\"interrupted\"; stop mpirun with SIGUSR1 instead\n";
    static volatile sig_atomic_t warned;
    if (!warned)
        warned = write(STDERR_FILENO, WARNING, sizeof WARNING - 1) > 0;
    monitors.sa_handler(number);
}

void stop_prepare(void) {
    sigaction(SIGTERM, NULL, &monitors);
    sigaction(SIGUSR1, &monitors, NULL);
    if (ranks_count() > 1 && ranks_self() == 0)
        sigaction(SIGTERM, &(struct sigaction){.sa_handler = warn_and_stop, .sa_flags = SA_RESTART},
                  NULL);
}
