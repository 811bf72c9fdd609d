/* Stopping a run under mpirun, which follows SIGTERM with SIGKILL a second later, but passes
 * SIGUSR1 on and waits. */
#ifndef HOTBAND_DG_RUN_STOP_H
#define HOTBAND_DG_RUN_STOP_H

/* Call after monitor_start. SIGUSR1 then does what SIGTERM does, and on several ranks SIGTERM also
 * warns that the checkpoint may be cut short. */
void stop_prepare(void);

#endif
