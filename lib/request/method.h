/* How a transient is stepped. */
#ifndef HOTBAND_REQUEST_METHOD_H
#define HOTBAND_REQUEST_METHOD_H

#include <stdbool.h>

typedef enum { METHOD_AUTO, METHOD_IMPLICIT, METHOD_IMPLICIT4, METHOD_RK2, METHOD_RK3 } Method;

static inline bool method_is_implicit(Method method) {
    return method == METHOD_IMPLICIT || method == METHOD_IMPLICIT4;
}

/* NULL-terminated, in the enum's order. */
extern const char *const METHOD_NAMES[6];

#endif
