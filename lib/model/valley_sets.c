#include "model/valley_sets.h"

#include <math.h>
#include <string.h>

typedef struct {
    int32_t count;
    const char *labels; /* a letter for each line, which goes into a set's name */
    double lines[6][3];
} Star;

static const Star STARS[] = {
    [DIRECTION_NONE] = {1, "a", {{1, 0, 0}}},
    [DIRECTION_100] = {3, "xyz", {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}},
    [DIRECTION_110] = {6,
                       "abcdef",
                       {{1, 1, 0}, {1, -1, 0}, {1, 0, 1}, {1, 0, -1}, {0, 1, 1}, {0, 1, -1}}},
    [DIRECTION_111] = {4, "abcd", {{1, 1, 1}, {1, 1, -1}, {1, -1, 1}, {-1, 1, 1}}},
};

/* [orientation][axis of the device] */
static const double FRAMES[][2][3] = {
    [DIRECTION_NONE] = {{1, 0, 0}, {0, 1, 0}},
    [DIRECTION_100] = {{1, 0, 0}, {0, 1, 0}},
    [DIRECTION_110] = {{1, 1, 0}, {0, 0, 1}},
    [DIRECTION_111] = {{1, 1, 1}, {1, -1, 0}},
};

bool valleys_fit_axis(int32_t valleys, CubicDirection axis) {
    return valleys == STARS[axis].count || valleys == 2 * STARS[axis].count;
}

Status valleys_refuse_axis(const ValleyFamily *family) {
    const Entry *axis = section_find(family->keys, "axis");
    const Entry *count = section_find(family->keys, "valleys");
    CubicDirection fitting = DIRECTION_100;
    while (fitting < DIRECTION_111 && !valleys_fit_axis(family->valleys, fitting))
        fitting++;
    const char *name = CUBIC_DIRECTION_NAMES[fitting];
    if (valleys_fit_axis(family->valleys, fitting))
        return axis
                   ? entry_blame(
                         axis,
                         INVALID("%d valleys cannot lie along these axes; write a line 'axis = %s'",
                                 family->valleys, name))
                   : section_blame(family->keys, INVALID("the axes of the ellipsoids are not "
                                                         "known; add a line like 'axis = %s'",
                                                         name));
    const Status status =
        INVALID("ellipsoids come in 3 or 6 along 100, 4 or 8 along 111, and 6 or 12 along 110; %s "
                "'valleys = %d'",
                count ? "write a line" : "add a line like", axis ? STARS[family->axis].count : 6);
    return count ? entry_blame(count, status) : section_blame(family->keys, status);
}

ValleySets valley_sets_merged(const Material *material) {
    return (ValleySets){{{"", 0, material->families[0].valleys, 1, 1, {1, 1}, {1.0 / 3, 1.0 / 3}}},
                        1};
}

static double dot(const double a[3], const double b[3]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static double cosine(const double a[3], const double b[3]) {
    return dot(a, b) / sqrt(dot(a, a) * dot(b, b));
}

/* 1/m = cos²θ/m_l + sin²θ/m_t, at an angle θ to the valley's axis, and 3/m_c = 1/m_l + 2/m_t. */
static double anisotropy_at(const ValleyFamily *family, double cos_theta) {
    if (family->longitudinal_mass == 0)
        return 1;
    const double along = 1 / family->longitudinal_mass, across = 1 / family->transverse_mass;
    return sqrt(3 * (across + (along - across) * cos_theta * cos_theta) / (along + 2 * across));
}

/* The set that has the same family and masses, or else a new one; NULL if there is no room. */
static ValleySet *find_set(ValleySets *sets, const ValleySet *like) {
    for (int32_t s = 0; s < sets->count; s++) {
        ValleySet *set = &sets->sets[s];
        if (set->family == like->family && fabs(set->anisotropy[0] - like->anisotropy[0]) < 1e-9 &&
            fabs(set->anisotropy[1] - like->anisotropy[1]) < 1e-9)
            return set;
    }
    if (sets->count == MAX_POPULATIONS)
        return NULL;
    sets->sets[sets->count] = *like;
    return &sets->sets[sets->count++];
}

/* Only ellipsoids along 100 have an orientation at which none is tilted. */
static Status refuse_tilted(const ValleyFamily *family) {
    const char *const fault = "at this orientation these ellipsoids are tilted within the plane of "
                              "a 2D device, which the model cannot describe";
    return section_blame(
        family->keys,
        family->axis == DIRECTION_100
            ? INVALID("%s; give the case 'orientation = 100', or 110", fault)
            : INVALID(
                  "%s; use a 1D device, or put 'mass = %.4g m0' in place of their masses and axis",
                  fault, family->mass));
}

static Status split_family(const Material *material, int32_t index, CubicDirection orientation,
                           int32_t dimensions, ValleySets *sets) {
    const ValleyFamily *family = &material->families[index];
    const Star *star = &STARS[family->axis];
    const int32_t first = sets->count;
    for (int32_t line = 0; line < star->count; line++) {
        const double to_x = cosine(star->lines[line], FRAMES[orientation][0]);
        const double to_y = cosine(star->lines[line], FRAMES[orientation][1]);
        if (dimensions == 2 && fabs(to_x * to_y) > 1e-9 &&
            family->longitudinal_mass != family->transverse_mass)
            return refuse_tilted(family);
        ValleySet like = {.family = index,
                          .family_axes = star->count,
                          .anisotropy = {anisotropy_at(family, to_x),
                                         dimensions == 2 ? anisotropy_at(family, to_y) : 1}};
        const bool has_axis = family->longitudinal_mass != family->transverse_mass;
        like.alignment[0] = has_axis ? to_x * to_x : 1.0 / 3;
        like.alignment[1] = has_axis && dimensions == 2 ? to_y * to_y : 1.0 / 3;
        snprintf(like.name, sizeof like.name, "%s_", family->name);
        ValleySet *set = find_set(sets, &like);
        if (!set)
            return section_blame(family->keys,
                                 INVALID("these valleys pass the limit of %d populations; leave "
                                         "them out, or make some spherical",
                                         MAX_POPULATIONS));
        strncat(set->name, &star->labels[line], 1);
        set->axes++;
        set->valleys += family->valleys / star->count;
    }
    if (sets->count == first + 1)
        sets->sets[first].name[strlen(family->name)] = '\0';
    return STATUS_OK;
}

/* One final valley lies on the electron's own axis: it is the opposite one, or the same. */
static double finals_on_own_axis(const Phonon *phonon, int32_t valleys, int32_t axes) {
    const int32_t per_axis = valleys / axes;
    if (axes == 1 || phonon->final_valleys == 1)
        return phonon->final_valleys;
    return phonon->final_valleys - (valleys - per_axis);
}

/* A phonon line within the family that leads to all its other axes. */
typedef struct {
    char text[200];
} PhononLine;

static PhononLine line_across_axes(const Material *material, const ValleyFamily *family,
                                   double energy, double coupling) {
    char ends[100] = "";
    if (material->names_valleys)
        snprintf(ends, sizeof ends, " from %s to %s", family->name, family->name);
    PhononLine line;
    snprintf(line.text, sizeof line.text, "phonon = %g meV %g eV/cm%s %d valleys", 1e3 * energy,
             coupling / 100, ends, family->valleys - family->valleys / STARS[family->axis].count);
    return line;
}

static Status check_axes(const Material *material) {
    for (int32_t f = 0; f < material->family_count; f++)
        if (material->families[f].longitudinal_mass > 0 &&
            material->families[f].axis == DIRECTION_NONE)
            return valleys_refuse_axis(&material->families[f]);
    for (int32_t i = 0; i < material->phonon_count; i++) {
        const Phonon *phonon = &material->phonons[i];
        const ValleyFamily *family = &material->families[phonon->families[0]];
        const int32_t axes = STARS[family->axis].count, per_axis = family->valleys / axes;
        const double own = finals_on_own_axis(phonon, family->valleys, axes);
        if (phonon->families[0] == phonon->families[1] && axes > 1 && (own < 0 || own > per_axis))
            return entry_blame(
                phonon->entry,
                INVALID("which %d valleys these are is not known; 1 valley is on the electron's "
                        "own axis, and for all the other axes, write a line '%s'",
                        phonon->final_valleys,
                        line_across_axes(material, family, phonon->energy, phonon->coupling).text));
    }
    return STATUS_OK;
}

/* Without exchange, bulk material has a steady state for any shares, and the solver would give one
 * that depends on its path. A phonon between two families joins all their sets, so only a lone
 * family can fall apart, and a phonon that leaves one of its axes reaches all the others. */
static Status check_joined(const Material *material, const ValleySets *sets) {
    if (material->family_count > 1 || sets->count == 1)
        return STATUS_OK;
    for (int32_t i = 0; i < material->phonon_count; i++)
        if (valley_sets_finals(&material->phonons[i], &sets->sets[0], &sets->sets[1]) > 0)
            return STATUS_OK;
    return section_blame(
        material->transport_keys,
        INVALID("no phonon leads from one axis of the ellipsoids to another, so nothing sets their "
                "shares; add a line like '%s'",
                line_across_axes(material, &material->families[0], 0.047, 2e10).text));
}

static Status check_names(const Material *material, const ValleySets *sets) {
    for (const ValleySet *set = sets->sets; set < sets->sets + sets->count; set++)
        for (const ValleySet *other = sets->sets; other < sets->sets + sets->count; other++)
            if (other != set && strcmp(set->name, other->name) == 0 &&
                set->axes == set->family_axes)
                return section_blame(material->families[set->family].keys,
                                     INVALID("some of the %s valleys get this name too; rename "
                                             "this valley, here and in its phonons",
                                             material->families[other->family].name));
    return STATUS_OK;
}

Status valley_sets_split(const Material *material, CubicDirection orientation, int32_t dimensions,
                         ValleySets *sets) {
    TRY(check_axes(material));
    sets->count = 0;
    for (int32_t family = 0; family < material->family_count; family++)
        TRY(split_family(material, family, orientation, dimensions, sets));
    TRY(check_names(material, sets));
    return check_joined(material, sets);
}

/* Between two families it reaches every valley. Within one, the final valleys that are not on the
 * electron's own axis are spread evenly over the others. */
double valley_sets_finals(const Phonon *phonon, const ValleySet *from, const ValleySet *to) {
    const int32_t *ends = phonon->families;
    if (!(ends[0] == from->family && ends[1] == to->family) &&
        !(ends[1] == from->family && ends[0] == to->family))
        return 0;
    if (from->family != to->family)
        return to->valleys;
    const int32_t axes = to->family_axes;
    const double own = finals_on_own_axis(phonon, to->valleys / to->axes * axes, axes);
    const double per_other_axis = axes > 1 ? (phonon->final_valleys - own) / (axes - 1) : 0;
    return from == to ? own + per_other_axis * (to->axes - 1) : per_other_axis * to->axes;
}

bool population_name_is_possible(const char *name) {
    return strlen(name) < POPULATION_NAME_SIZE && name[strspn(name, VALLEY_NAME_LETTERS)] == '\0';
}
