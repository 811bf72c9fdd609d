#include "dg/mesh/cut.h"

#include "base/constants.h"

#include <stdlib.h>

/* Along the whole device, where the doping varies. */
static const double SAMPLES = 2048;

static int32_t count_pieces(const Case *device, const Region *region, int32_t axis, double across) {
    const Box *box = &region->box;
    if (across < box->low[1 - axis] || across >= box->high[1 - axis])
        return 0;
    if (region->oxide || (case_doping_is_stepwise(device, region) &&
                          doping_equal(region->doping[0], region->doping[1])))
        return 1;
    return (int32_t)ceil(SAMPLES * (box->high[axis] - box->low[axis]) / device->size[axis]);
}

static int compare_pieces(const void *one, const void *other) {
    const Piece *a = one, *b = other;
    return (a->low > b->low) - (a->low < b->low);
}

Status cut_take(Arena *arena, const Case *device, int32_t axis, double across, Cut *cut) {
    *cut = (Cut){0};
    ALLOCATE(arena, cut->pieces, SAMPLES + 1 + device->region_count);
    for (int32_t r = 0; r < device->region_count; r++) {
        const Region *region = &device->regions[r];
        const int32_t count = count_pieces(device, region, axis, across);
        const double low = region->box.low[axis], length = region->box.high[axis] - low;
        for (int32_t i = 0; i < count; i++) {
            double at[2] = {across, across};
            at[axis] = low + length * (i + 0.5) / count;
            const double net =
                region->oxide ? 0 : doping_net(case_doping_at(device, region, at[0], at[1]));
            cut->pieces[cut->count++] =
                (Piece){low + length * i / count, low + length * (i + 1) / count, net, region};
        }
    }
    qsort(cut->pieces, (size_t)cut->count, sizeof *cut->pieces, compare_pieces);
    return STATUS_OK;
}

int32_t cut_find_face(const Cut *cut, double position) {
    int32_t face = 0;
    while (face < cut->count && cut->pieces[face].low + cut->pieces[face].high < 2 * position)
        face++;
    return face;
}

typedef struct {
    double width, drop, field; /* µm, V and V/µm */
} Side;

/* Uncovers `charge` cm⁻³ µm of dopants from piece `first` on. The field is q/ε times the charge
 * that is still to come. */
static Side deplete_side(const Cut *cut, int32_t first, int32_t step, double charge) {
    const double scale = ELEMENTARY_CHARGE / VACUUM_PERMITTIVITY * 1e-6;
    Side side = {0};
    for (int32_t i = first; i >= 0 && i < cut->count && charge > 0; i += step) {
        const Piece *piece = &cut->pieces[i];
        if (piece->region->oxide || (piece->net < 0) != (cut->pieces[first].net < 0))
            break;
        const double per_charge = scale / piece->region->permittivity;
        const double held = fmin(charge, piece_density(piece) * (piece->high - piece->low));
        const double width = held / piece_density(piece);
        side.field = fmax(side.field, per_charge * charge);
        side.drop += per_charge * (charge - held / 2) * width;
        side.width += width;
        charge -= held;
    }
    return side;
}

DepletionLayer cut_deplete(const Cut *cut, int32_t face, double voltage) {
    double least = 1, most = 1e23; /* cm⁻³ µm: no layer holds less, or more */
    Side below = {0}, above = {0};
    while (most > 1.001 * least) {
        const double charge = sqrt(least * most);
        below = deplete_side(cut, face - 1, -1, charge);
        above = deplete_side(cut, face, 1, charge);
        *(below.drop + above.drop < voltage ? &least : &most) = charge;
    }
    const double at = face < cut->count ? cut->pieces[face].low : cut->pieces[face - 1].high;
    return (DepletionLayer){at - below.width, at + above.width, fmax(below.field, above.field)};
}
