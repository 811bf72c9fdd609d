/* The harmonics are the monomials Ω_xᵃ Ω_yᵇ, made orthonormal in the order of their degree. */
#include "she/expansion.h"

#include <math.h>

typedef struct {
    int32_t count;
    int32_t powers[MAX_ODDS][2];
    double mix[MAX_ODDS][MAX_ODDS]; /* [harmonic][monomial] */
} Basis;

/* ⟨|Ω_x|ᵃ |Ω_y|ᵇ⟩ = Γ((a+1)/2) Γ((b+1)/2) / (2√π Γ((a+b+3)/2)) */
static double mean_of_sizes(int32_t a, int32_t b) {
    return tgamma((a + 1) / 2.0) * tgamma((b + 1) / 2.0) /
           (2 * sqrt(M_PI) * tgamma((a + b + 3) / 2.0));
}

static double mean_of_powers(int32_t a, int32_t b) {
    return a < 0 || b < 0 || a % 2 || b % 2 ? 0 : mean_of_sizes(a, b);
}

typedef enum { PLAIN, STREAM, TURN, CROSSING } Bracket;

/* Between two monomials. On the sphere, ∂/∂Ω_x of one of degree n is its plain derivative less
 * n Ω_x times itself. */
static double bracket(Bracket kind, int32_t axis, const int32_t left[2], const int32_t right[2]) {
    const int32_t a = left[0] + right[0], b = left[1] + right[1], x = axis == 0, y = axis == 1;
    if (kind == PLAIN)
        return mean_of_powers(a, b);
    if (kind == STREAM)
        return mean_of_powers(a + x, b + y);
    if (kind == TURN)
        return right[axis] * mean_of_powers(a - x, b - y) -
               (right[0] + right[1]) * mean_of_powers(a + x, b + y);
    return a % 2 || b % 2 ? 0 : mean_of_sizes(a + x, b + y);
}

/* matrix[i · right->count + j], between the harmonics. */
static void project(Bracket kind, int32_t axis, const Basis *left, const Basis *right,
                    double *matrix) {
    double half[MAX_ODDS][MAX_ODDS] = {{0}}; /* [left monomial][right harmonic] */
    for (int32_t m = 0; m < left->count; m++) {
        for (int32_t n = 0; n < right->count; n++) {
            const double value = bracket(kind, axis, left->powers[m], right->powers[n]);
            for (int32_t j = 0; j < right->count; j++)
                half[m][j] += value * right->mix[j][n];
        }
    }
    for (int32_t i = 0; i < left->count; i++) {
        for (int32_t j = 0; j < right->count; j++) {
            double sum = 0;
            for (int32_t m = 0; m < left->count; m++)
                sum += left->mix[i][m] * half[m][j];
            /* Round-off in place of a zero would disturb the state of rest. */
            matrix[i * right->count + j] = fabs(sum) < 1e-9 ? 0 : sum;
        }
    }
}

static double overlap(const Basis *basis, const double *gram, int32_t i, int32_t j) {
    double sum = 0;
    for (int32_t m = 0; m <= i; m++)
        for (int32_t n = 0; n <= j; n++)
            sum += basis->mix[i][m] * gram[m * basis->count + n] * basis->mix[j][n];
    return sum;
}

static void build_basis(int32_t parity, int32_t order, int32_t dimensions, Basis *basis,
                        int32_t *degrees) {
    double gram[MAX_ODDS * MAX_ODDS];
    *basis = (Basis){0};
    for (int32_t degree = parity; degree <= order; degree += 2) {
        for (int32_t b = 0; b <= (dimensions == 2 ? degree : 0); b++, basis->count++) {
            basis->powers[basis->count][0] = degree - b;
            basis->powers[basis->count][1] = b;
            basis->mix[basis->count][basis->count] = 1;
            degrees[basis->count] = degree;
        }
    }
    project(PLAIN, 0, basis, basis, gram);
    for (int32_t i = 0; i < basis->count; i++) {
        for (int32_t j = 0; j < i; j++) {
            const double shared = overlap(basis, gram, i, j);
            for (int32_t m = 0; m <= j; m++)
                basis->mix[i][m] -= shared * basis->mix[j][m];
        }
        const double length = sqrt(overlap(basis, gram, i, i));
        for (int32_t m = 0; m <= i; m++)
            basis->mix[i][m] /= length;
    }
}

void expansion_init(int32_t order, int32_t dimensions, Expansion *expansion) {
    /* At order 1 the barrier's resistance can be integrated, and 2/3 is exact. The others are
     * solved for on a high barrier. None is a fit to a device. */
    static const double CLOSURES[MAX_ODD_DEGREES] = {2.0 / 3, 1.14, 1.64, 2.14};
    Basis even, odd;
    *expansion = (Expansion){order, .odd_degrees = order / 2 + 1, .closure = CLOSURES[order / 2]};
    build_basis(0, order, dimensions, &even, expansion->even_degree);
    build_basis(1, order, dimensions, &odd, expansion->odd_degree);
    expansion->evens = even.count;
    expansion->odds = odd.count;
    for (int32_t e = 0; e < even.count; e++)
        expansion->negated[e] = even.powers[e][1] % 2 == 1;
    for (int32_t axis = 0; axis < 2 && axis < dimensions; axis++) {
        project(STREAM, axis, &odd, &even, expansion->stream[axis]);
        project(TURN, axis, &odd, &even, expansion->turn[axis]);
        project(CROSSING, axis, &even, &even, expansion->crossing[axis]);
    }
}
