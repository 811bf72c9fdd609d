/* An order for run or bulk, once it has been checked with the parsers of the tools. */
#ifndef HOTBAND_PIPELINE_STUDY_H
#define HOTBAND_PIPELINE_STUDY_H

#include "pipeline/bands.h"
#include "pipeline/factors.h"
#include "pipeline/files.h"
#include "pipeline/home.h"
#include "request/request.h"
#include "run/mesh_choice.h"
#include "waveform/waveform.h"

/* The case with one combination of the varied parameters. */
typedef struct {
    Case device;
    MeshChoice mesh;
    Copy copy; /* which loads by itself */
} Variant;

typedef struct {
    Order order;
    const char *case_name; /* of its file */
    Variant own;           /* the case as it is written */
    Factors varied;
    Variant *variants; /* one for each combination of those */
    Bands bands;
    Scheme named[SCHEME_COUNT]; /* by the order, in place of the case's */
    size_t named_count;
    Factors held;      /* voltages; in bulk, the doping */
    Values values;     /* the biases, or the fields */
    Request step;      /* what all points share */
    double estimate;   /* the factor on the cell counts; 0 for no estimate */
    SchemeSet schemes; /* all that its curves take */
    int32_t ranks;     /* 0 for no MPI */
    bool bulk;
    int32_t swept;                /* the terminal */
    Copy material, doping, drive; /* with no name unless the user gave a file */
    const char *drive_essence;    /* the drive as step understands it; empty for none */
    Texts warnings;
    Texts notes; /* on each scheme that was chosen and not named */
} Study;

/* Reads the user's files, and writes none. Warnings are kept, each once. */
Status study_read(Pool *pool, const Home *home, const Order *order, Study *study);

/* How many schemes it compares: 1 unless it names several. */
size_t study_scheme_count(const Study *study);

/* For folders and curves: the name of one of several schemes, and empty for the only one. */
const char *study_scheme_label(const Study *study, size_t scheme);

typedef struct {
    SchemeChoice choice;
    bool is_named; /* to precompute, which would not take it by itself */
} Approach;

/* The scheme of the curves with these indices into the lists of bands and schemes. */
Approach study_approach(const Study *study, size_t band, size_t scheme, const Variant *variant);

/* Whether its curves are a transistor's transfer curves. */
bool study_is_gate_sweep(const Study *study);

/* Whether it is steady, and its device has one contact, through which nothing can flow. */
bool study_is_of_capacitor(const Study *study);

/* The stages of that, for the files of lib/pipeline alone. */
Status study_read_cases(Pool *pool, const Home *home, Study *study);
Status study_read_stepping(Pool *pool, Study *study);
Status study_read_schemes(Pool *pool, Study *study);
Status study_choose_schemes(Pool *pool, Study *study);
Status study_check_band(const Study *study, const BandChoice *band, Scheme scheme,
                        const Case *device);

#endif
