/* The solver for blocks of SIZE by SIZE numbers of the type NUMBER, with NAME(...) on its names. */

/* result -= a · b */
SPECIALISED void NAME(subtract)(const NUMBER *a, const NUMBER *b, NUMBER *restrict result) {
    UNROLLED (i, SIZE)
        UNROLLED (m, SIZE)
            UNROLLED (j, SIZE)
                result[i * SIZE + j] -= a[i * SIZE + m] * b[m * SIZE + j];
}

/* Gathers column and row k of the matrix, less what the earlier columns take from them. The last
 * row of the diagonal block is then the leak. */
SPECIALISED void NAME(reduce)(const ConservingLu *lu, int32_t k, NUMBER *restrict column,
                              NUMBER *restrict row, NUMBER *restrict pivot) {
    enum { AREA = SIZE * SIZE, LAST = AREA - SIZE };
    const Elimination *pattern = lu->pattern;
    const NUMBER *const links[2] = {(const NUMBER *)lu->backward, (const NUMBER *)lu->forward};
    const NUMBER *lower = (const NUMBER *)lu->lower, *upper = (const NUMBER *)lu->upper;
    for (int32_t block = pattern->starts[k] + 1; block < pattern->starts[k + 1]; block++) {
        const int32_t link = pattern->links[block], at = pattern->rows[block] * AREA;
        UNROLLED (i, AREA) {
            column[at + i] = link == NO_LINK ? 0 : links[link % 2][link / 2 * AREA + i];
            row[at + i] = link == NO_LINK ? 0 : links[1 - link % 2][link / 2 * AREA + i];
        }
    }
    UNROLLED (i, AREA)
        pivot[i] = ((const NUMBER *)lu->own)[pattern->nodes[k] * AREA + i];
    for (int32_t t = pattern->row_starts[k]; t < pattern->row_starts[k + 1]; t++) {
        const ColumnTail tail = pattern->tails[t];
        NUMBER left[AREA], above[AREA], own[AREA];
        UNROLLED (i, AREA) {
            left[i] = lower[(int64_t)tail.first * AREA + i];
            above[i] = upper[(int64_t)tail.first * AREA + i];
            own[i] = i < LAST ? left[i] : ((const NUMBER *)lu->leaks)[tail.column * AREA + i];
        }
        NAME(subtract)(own, above, pivot);
        const int32_t end = pattern->starts[tail.column + 1];
        for (int64_t block = tail.first + 1; block < end; block++) {
            NAME(subtract)(lower + block * AREA, above, column + pattern->rows[block] * AREA);
            NAME(subtract)(left, upper + block * AREA, row + pattern->rows[block] * AREA);
        }
    }
}

/* The negated inverse. */
SPECIALISED void NAME(invert)(const NUMBER *pivot, NUMBER *negated) {
#if SIZE == 1
    negated[0] = -1 / fmax(pivot[0], LEAST_PIVOT);
#else
    const NUMBER ratio = pivot[1] / pivot[0], factor = pivot[2] / pivot[0];
    const NUMBER last = 1 / (pivot[3] - pivot[2] * ratio);
    negated[0] = -1 / pivot[0] - ratio * (last * factor);
    negated[1] = ratio * last;
    negated[2] = last * factor;
    negated[3] = -last;
#endif
}

/* A = L U. The blocks of L are kept in `lower`, where the diagonal has U's inverse, and those of U
 * in `upper`. */
FOR_EACH_INSTRUCTION_SET
static void NAME(factor)(const ConservingLu *lu) {
    enum { AREA = SIZE * SIZE, LAST = AREA - SIZE };
    const Elimination *pattern = lu->pattern;
    NUMBER *column = (NUMBER *)lu->work, *row = column + (int64_t)pattern->count * AREA;
    NUMBER *lower = (NUMBER *)lu->lower, *upper = (NUMBER *)lu->upper;
    for (int32_t k = 0; k < pattern->count; k++) {
        const int64_t first = pattern->starts[k], end = pattern->starts[k + 1];
        NUMBER leak[AREA], pivot[AREA], negated[AREA], *leaks = (NUMBER *)lu->leaks + k * AREA;
        NAME(reduce)(lu, k, column, row, leak);
        UNROLLED (i, AREA)
            pivot[i] = leak[i];
        for (int64_t block = first + 1; block < end; block++)
            UNROLLED (j, SIZE)
                pivot[LAST + j] -= column[pattern->rows[block] * AREA + LAST + j];
        NAME(invert)(pivot, negated);
        UNROLLED (i, AREA) {
            lower[first * AREA + i] = -negated[i];
            leaks[i] = 0;
        }
        NAME(subtract)(leak, negated, leaks);
        for (int64_t block = first + 1; block < end; block++) {
            UNROLLED (i, AREA) {
                lower[block * AREA + i] = 0;
                upper[block * AREA + i] = row[pattern->rows[block] * AREA + i];
            }
            NAME(subtract)(column + pattern->rows[block] * AREA, negated, lower + block * AREA);
        }
    }
}

/* result -= block · x */
SPECIALISED void NAME(apply)(const NUMBER *block, const NUMBER *x, NUMBER *restrict result) {
    UNROLLED (i, SIZE)
        UNROLLED (j, SIZE)
            result[i] -= block[i * SIZE + j] * x[j];
}

FOR_EACH_INSTRUCTION_SET
static void NAME(solve)(const ConservingLu *lu, NUMBER *vector) {
    enum { AREA = SIZE * SIZE };
    const Elimination *pattern = lu->pattern;
    const NUMBER *lower = (const NUMBER *)lu->lower, *upper = (const NUMBER *)lu->upper;
    NUMBER *x = (NUMBER *)lu->work;
    for (int32_t k = 0; k < pattern->count; k++)
        UNROLLED (i, SIZE)
            x[k * SIZE + i] = vector[pattern->nodes[k] * SIZE + i];
    for (int32_t k = 0; k < pattern->count; k++)
        for (int64_t block = pattern->starts[k] + 1; block < pattern->starts[k + 1]; block++)
            NAME(apply)(lower + block * AREA, x + k * SIZE, x + pattern->rows[block] * SIZE);
    for (int32_t k = pattern->count; k-- > 0;) {
        NUMBER rest[SIZE], negated[SIZE] = {0};
        UNROLLED (i, SIZE)
            rest[i] = x[k * SIZE + i];
        for (int64_t block = pattern->starts[k] + 1; block < pattern->starts[k + 1]; block++)
            NAME(apply)(upper + block * AREA, x + pattern->rows[block] * SIZE, rest);
        NAME(apply)(lower + (int64_t)pattern->starts[k] * AREA, rest, negated);
#if SIZE == 1
        negated[0] =
            fabs(negated[0]) > LARGEST_UNKNOWN ? copysign(LARGEST_UNKNOWN, negated[0]) : negated[0];
#endif
        UNROLLED (i, SIZE)
            vector[pattern->nodes[k] * SIZE + i] = x[k * SIZE + i] = -negated[i];
    }
}

#undef NAME
#undef NUMBER
#undef SIZE
