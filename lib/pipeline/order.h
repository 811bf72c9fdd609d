/* What was asked of a command, as it was typed. One table gives the options, their help and the
 * variables of hotband.mk. */
#ifndef HOTBAND_PIPELINE_ORDER_H
#define HOTBAND_PIPELINE_ORDER_H

#include "io/options.h"
#include "pipeline/texts.h"

typedef enum { VERB_NEW, VERB_RUN, VERB_BULK, VERB_PAPER, VERB_COUNT } Verb;

typedef enum {
    ORDER_BAND,
    ORDER_BIAS,
    ORDER_FIELD,
    ORDER_DOPING,
    ORDER_VARY,
    ORDER_UNTIL,
    ORDER_ACCURACY,
    ORDER_REFINE,
    ORDER_ESTIMATE,
    ORDER_MAX_BIAS,
    ORDER_SCHEME,
    ORDER_ORDER, /* of the spherical harmonics */
    ORDER_METHOD,
    ORDER_LIMITER,
    ORDER_TOLERANCE,
    ORDER_SNAPSHOTS,
    ORDER_DRIVE,
    ORDER_FREQUENCY,
    ORDER_SWEEP,
    ORDER_HOLD,
    ORDER_OUT, /* this and those after it do not bear on the results */
    ORDER_JOBS,
    ORDER_LAUNCHER,
    ORDER_RANKS,
    ORDER_MPIRUN,
    ORDER_LIKE,
    ORDER_COUNT
} OrderItem;

typedef struct {
    Verb verb;
    const char *operand;            /* or NULL */
    const char *given[ORDER_COUNT]; /* the default if there is one, or else NULL */
    Repeats bands;                  /* each --band */
    const char *const *shipped;     /* the cases that --like offers, and then NULL; or NULL */
    bool answered;                  /* by --help or the like */
} Order;

/* With the defaults. */
Order order_new(Verb verb);

/* The verb's command line, whose options fill the order. */
Status order_command(Arena *arena, Order *order, Command *command);

/* Make's spelling, such as --MAX_BIAS, is the same option. An empty value is none. */
Status order_parse(Pool *pool, int argc, char **argv, Order *order);

const char *order_verb(Verb verb);
const char *order_option(OrderItem item);
const char *order_variable(Pool *pool, OrderItem item);
bool order_takes(Verb verb, OrderItem item);

/* Whether it has a value other than its default. */
bool order_has(const Order *order, OrderItem item);

/* Takes this value, unless it is NULL or the command line gave one. */
void order_default(Order *order, OrderItem item, const char *value);

/* Puts the variable and its value in front of the message of a status that is not STATUS_OK. */
Status order_blame(const Order *order, OrderItem item, Status status);

/* Each leaves the result alone if the item is not given. */
Status order_positive(const Order *order, OrderItem item, double *value);
Status order_count(const Order *order, OrderItem item, int32_t *count);
Status order_choice(const Order *order, OrderItem item, int32_t *index);

#endif
