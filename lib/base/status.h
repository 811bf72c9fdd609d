/* How library functions fail: they return a Status and leave a message for main to print. */
#ifndef HOTBAND_BASE_STATUS_H
#define HOTBAND_BASE_STATUS_H

#include <stdio.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* The values are the tools' exit codes. */
typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED = 1,  /* the run failed: no convergence, no memory, a full disk */
    STATUS_INVALID = 2, /* bad usage or input */
} Status;

/* Sets this thread's message. It should name the place, the value and the remedy. */
void status_set_message(const char *format, ...) PRINTF_LIKE(1);

/* Puts "context: " in front of this thread's message. */
void status_add_context(const char *format, ...) PRINTF_LIKE(1);

/* Returns the status, with this context in front of its message if it is a failure. */
static inline Status status_in_context(Status status, const char *context) {
    if (status != STATUS_OK)
        status_add_context("%s", context);
    return status;
}

const char *status_message(void);

/* Macros, so that static analysis sees which status comes back. */
#define FAILED(...) (status_set_message(__VA_ARGS__), STATUS_FAILED)
#define INVALID(...) (status_set_message(__VA_ARGS__), STATUS_INVALID)

/* Returns from the calling function unless the call succeeds. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const Status try_status = (call);                                                          \
        if (try_status != STATUS_OK)                                                               \
            return try_status;                                                                     \
    } while (0)

/* Prints "warning: ..." on stderr. */
void warning(const char *format, ...) PRINTF_LIKE(1);

/* Sends this thread's warnings to another stream; NULL is stderr again. */
void warnings_divert(FILE *stream);

#endif
