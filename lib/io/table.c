#include "io/table.h"

#include "io/heading.h"
#include "io/number.h"
#include "io/spelling.h"
#include "io/text.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MAX_TITLE_LINES = 200, COMPLETE = 1000 };

static const char DELIMITERS[] = ",;\t| ";

/* What the numbers have shown about one decimal mark. */
typedef struct {
    bool decimal; /* some number can only be read with it as the decimal mark */
    Numeral doubtful;
    int32_t doubtful_line; /* of the first number in which it might group thousands, or 0 */
} MarkUse;

/* A line that may be the header. Its score is COMPLETE if it names every required column. */
typedef struct {
    size_t score;
    const char *start;
    int32_t line;
    char delimiter;
} Candidate;

typedef struct {
    Text text;
    Column *columns;
    size_t column_count;
    Place *places;
    Fields *fields;
    char delimiter;
    size_t width; /* fields in the header */
    const char *cursor;
    int32_t line; /* the one at the cursor */
    MarkUse point, comma;
} Reader;

static void advance(Reader *reader, const char *cursor) {
    for (; reader->cursor < cursor; reader->cursor++)
        reader->line += *reader->cursor == '\n';
}

static const char *next_line(const char *line) {
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

/* Splits what may be a header, which NumPy and MATLAB write as a comment. Returns its end. */
static const char *split_header(Reader *reader, const char *line, char delimiter) {
    const char *start = line + strspn(line, " ");
    const size_t marks = strspn(start, "#%");
    const char *cursor = marks > 0 && start[marks] != delimiter ? start + marks : line;
    if (delimiter == ' ')
        cursor = start + marks;
    if (fields_split(&cursor, delimiter, reader->fields) != STATUS_OK)
        reader->fields->count = reader->fields->total = 0;
    if (delimiter == ' ')
        heading_join_units(reader->fields);
    heading_place(reader->fields, reader->columns, reader->column_count, reader->places);
    return cursor;
}

static const Column *missing_column(const Reader *reader) {
    for (size_t c = 0; c < reader->column_count; c++)
        if (!reader->columns[c].optional && !reader->places[c].heading)
            return &reader->columns[c];
    return NULL;
}

static size_t likeness_to_header(const Reader *reader) {
    size_t score = 0;
    for (size_t c = 0; c < reader->column_count; c++)
        score +=
            reader->places[c].heading ? 2 : heading_mentions(reader->fields, &reader->columns[c]);
    return score;
}

static Status accept_header(Reader *reader, char delimiter, const char *end) {
    for (size_t c = 0; c < reader->column_count; c++)
        if (reader->places[c].repeated)
            return INVALID("%s:%d: two columns are headed %s; rename or remove one",
                           reader->text.name, reader->line, reader->places[c].heading->name);
    reader->delimiter = delimiter;
    reader->width = reader->fields->total;
    advance(reader, end);
    return STATUS_OK;
}

static bool holds_just_the_columns(const Reader *reader) {
    Numeral numeral;
    bool fits = reader->fields->count == reader->column_count;
    for (size_t c = 0; fits && c < reader->column_count; c++)
        fits = !strchr(reader->columns[c].headings[0].name, '_') &&
               number_parse_numeral(reader->fields->items[c], &numeral) == STATUS_OK;
    return fits;
}

/* Columns that have no units need no header, if the first row holds them and nothing else. */
static bool start_without_header(Reader *reader) {
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        const char *cursor = reader->text.content;
        Status status = STATUS_OK;
        do
            status = fields_split(&cursor, *delimiter, reader->fields);
        while (status == STATUS_OK && reader->fields->count == 0);
        if (status != STATUS_OK || !holds_just_the_columns(reader))
            continue;
        for (size_t c = 0; c < reader->column_count; c++)
            reader->places[c] = (Place){reader->columns[c].headings, c, false};
        reader->delimiter = *delimiter;
        reader->width = reader->column_count;
        reader->cursor = reader->text.content;
        reader->line = 1;
        return true;
    }
    return false;
}

static Status refuse_no_header(const Reader *reader) {
    char header[512] = "";
    for (size_t c = 0, used = 0; c < reader->column_count; c++, used = strlen(header))
        if (!reader->columns[c].optional)
            snprintf(header + used, sizeof header - used, "%s%s", used ? "," : "",
                     reader->columns[c].headings[0].name);
    const char *first = reader->text.content;
    if (!first[strspn(first, " \t\n")])
        return INVALID("%s: the table is empty; it needs the header %s and rows of numbers",
                       reader->text.name, header);
    return INVALID("%s:1: no header names the columns; put the line %s above the numbers",
                   reader->text.name, header);
}

static bool has_number(Reader *reader, char delimiter) {
    const char *cursor = reader->cursor;
    Numeral numeral;
    const bool split = fields_split(&cursor, delimiter, reader->fields) == STATUS_OK;
    for (size_t i = 0; split && i < reader->fields->count; i++)
        if (number_parse_numeral(reader->fields->items[i], &numeral) == STATUS_OK)
            return true;
    return false;
}

/* Keeps the line at the cursor, split in its best way, unless it is less like a header. */
static void weigh_line(Reader *reader, Candidate *best) {
    Candidate line = {0, reader->cursor, reader->line, ','};
    for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
        split_header(reader, line.start, *delimiter);
        const size_t score = missing_column(reader) ? likeness_to_header(reader) : COMPLETE;
        if (score > line.score) {
            line.score = score;
            line.delimiter = *delimiter;
        }
    }
    if (line.score > 0 && line.score >= best->score)
        *best = line;
}

/* The header is the last line above the numbers that names every required column, since a title
 * may name them too. */
static Status find_header(Reader *reader) {
    Candidate best = {0, NULL, 0, ','};
    while (*reader->cursor && reader->line <= MAX_TITLE_LINES &&
           !(best.score == COMPLETE && has_number(reader, best.delimiter))) {
        weigh_line(reader, &best);
        advance(reader, next_line(reader->cursor));
    }
    /* A comment that mentions every column is a header, perhaps with units that are not ours. */
    if (best.score < reader->column_count && start_without_header(reader))
        return STATUS_OK;
    if (!best.start)
        return refuse_no_header(reader);
    reader->cursor = best.start;
    reader->line = best.line;
    const char *end = split_header(reader, best.start, best.delimiter);
    const Column *missing = missing_column(reader);
    if (missing)
        return text_blame(reader->text.name, best.line, heading_explain(reader->fields, missing));
    return accept_header(reader, best.delimiter, end);
}

static void note_mark(Reader *reader, Numeral numeral) {
    MarkUse *use = numeral.mark == ',' ? &reader->comma : &reader->point;
    if (numeral.mark && !numeral.maybe_grouped)
        use->decimal = true;
    if (numeral.maybe_grouped && use->doubtful_line == 0) {
        use->doubtful = numeral;
        use->doubtful_line = reader->line;
    }
}

/* 1,250 needs another number to show that commas are decimal. So does 1.250, where they are. */
static Status check_marks(const Reader *reader) {
    const MarkUse *point = &reader->point, *comma = &reader->comma, *doubt = NULL;
    if (comma->doubtful_line && !comma->decimal)
        doubt = comma;
    else if (point->doubtful_line && comma->decimal)
        doubt = point;
    if (!doubt)
        return STATUS_OK;
    return text_blame(reader->text.name, doubt->doubtful_line,
                      number_refuse_grouped(doubt->doubtful));
}

static Status read_cell(Reader *reader, const Place *place, double *value) {
    if (place->field >= reader->fields->count || !*reader->fields->items[place->field])
        return INVALID("the value is missing; fill it in, or delete the row");
    Numeral numeral;
    TRY(number_parse_numeral(reader->fields->items[place->field], &numeral));
    note_mark(reader, numeral);
    *value = number_scale(numeral.value, place->heading->scale);
    return isfinite(*value) ? STATUS_OK : INVALID("%g is too large; check its unit", numeral.value);
}

static Status read_row(Reader *reader, size_t row) {
    /* With spaces between the fields, a short row does not show which of them it lacks. */
    const size_t count = reader->fields->count;
    if (count > reader->width || (reader->delimiter == ' ' && count < reader->width))
        return INVALID("this row has %zu fields for %zu columns; %s", count, reader->width,
                       reader->delimiter == ','
                           ? "with decimal commas, part the columns by semicolons or tabs"
                           : "give each column one heading and one value");
    for (size_t c = 0; c < reader->column_count; c++) {
        const Place *place = &reader->places[c];
        double *values = reader->columns[c].values;
        if (values && read_cell(reader, place, &values[row]) != STATUS_OK) {
            status_add_context("column %s", place->heading->name);
            return STATUS_INVALID;
        }
    }
    return STATUS_OK;
}

static Status allocate_rows(Arena *arena, Reader *reader, Rows *rows) {
    const size_t breaks = text_count(reader->cursor, '\n');
    if (breaks > TABLE_MAX_ROWS)
        return INVALID("%s: more than the limit of %d rows; thin the table out", reader->text.name,
                       TABLE_MAX_ROWS);
    rows->count = 0;
    ALLOCATE(arena, rows->lines, breaks + 1);
    for (size_t c = 0; c < reader->column_count; c++) {
        reader->columns[c].values = NULL;
        if (reader->places[c].heading)
            ALLOCATE(arena, reader->columns[c].values, breaks + 1);
    }
    return STATUS_OK;
}

static Status read_rows(Reader *reader, Rows *rows) {
    const char *name = reader->text.name;
    while (*reader->cursor) {
        const char *end = reader->cursor;
        TRY(text_blame(name, reader->line, fields_split(&end, reader->delimiter, reader->fields)));
        if (reader->fields->count > 0) {
            TRY(text_blame(name, reader->line, read_row(reader, rows->count)));
            rows->lines[rows->count++] = reader->line;
        }
        advance(reader, end);
    }
    if (rows->count == 0)
        return INVALID("%s: the header has no rows under it; add the numbers", name);
    return check_marks(reader);
}

Status table_read(Arena *arena, const char *path, Column *columns, size_t column_count,
                  Rows *rows) {
    SCOPED_ARENA(scratch);
    Reader reader = {.columns = columns, .column_count = column_count, .line = 1};
    ALLOCATE(&scratch, reader.places, column_count);
    ALLOCATE(&scratch, reader.fields, 1);
    TRY(text_read(&scratch, path, (size_t)TABLE_MAX_MEGABYTES * MEGABYTE, &reader.text));
    reader.cursor = reader.text.content;
    TRY(find_header(&reader));
    TRY(allocate_rows(arena, &reader, rows));
    return read_rows(&reader, rows);
}
