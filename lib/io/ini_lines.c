#include "io/ini_lines.h"

#include "io/settings.h"

#include <ini.h>
#include <stdio.h>
#include <string.h>

enum { INIH_SECTION_BYTES = 49, INIH_LINE_BYTES = 190 };

static void copy_text(char *to, const char *from) {
    memcpy(to, from, strlen(from) + 1);
}

static int take_pair(void *context, const char *section, const char *key, const char *value) {
    IniLine *line = context;
    line->kind = line->text[0] == '[' ? LINE_SECTION : LINE_KEY;
    copy_text(line->name, line->kind == LINE_SECTION ? section : key);
    copy_text(line->value, line->kind == LINE_SECTION ? "" : value);
    return 1;
}

/* A comment starts at '#' or ';', at the start or after a space or ']', outside quotes. */
static char *find_comment(char *text) {
    for (char *next = text;; next++) {
        const char *closing = *next == '"' ? strchr(next + 1, '"') : NULL;
        if (closing)
            next += closing - next;
        else if (!*next || (strchr("#;", *next) && (next == text || strchr(" \t]", next[-1]))))
            return next;
    }
}

static Status parse_section(IniLine *line) {
    const size_t length = strlen(line->text);
    if (strcspn(line->text, "]") != length - 1)
        return STATUS_OK;
    if (length - 2 > INIH_SECTION_BYTES)
        return STATUS_OK;
    char heading_and_key[INIH_LINE_BYTES];
    snprintf(heading_and_key, sizeof heading_and_key, "%s\nkey=", line->text);
    return ini_parse_string(heading_and_key, take_pair, line) < 0 ? FAILED("out of memory")
                                                                  : STATUS_OK;
}

static Status parse_pair(IniLine *line) {
    char start[INIH_LINE_BYTES];
    snprintf(start, sizeof start, "%s", line->text);
    if (ini_parse_string(start, take_pair, line) < 0)
        return FAILED("out of memory");
    /* inih has seen only the start of a long value, and knows no quotes. */
    if (line->kind == LINE_KEY && (strlen(line->text) >= sizeof start || strchr(start, '"')))
        copy_text(line->value, line->text + strcspn(line->text, "=:") + 1);
    line->value = text_trim(line->value);
    const size_t length = strlen(line->value);
    if (length >= 2 && strchr("\"'", line->value[0]) && line->value[length - 1] == line->value[0]) {
        line->value[length - 1] = '\0';
        line->value++;
    }
    return STATUS_OK;
}

Status ini_line_parse(Arena *arena, char *text, IniLine *line) {
    text = text_trim(text);
    char *comment = find_comment(text);
    *line = (IniLine){.kind = LINE_BLANK, .text = "", .comment = ""};
    if (comment == text)
        return STATUS_OK;
    TRY(arena_format(arena, &line->comment, "%.80s", comment));
    *comment = '\0';
    line->text = text_trim(text);
    line->kind = LINE_OTHER;
    const size_t length = strlen(line->text);
    if (length > SETTINGS_MAX_LINE_BYTES)
        return INVALID("the line is longer than the limit of %d bytes; give one key a line",
                       SETTINGS_MAX_LINE_BYTES);
    ALLOCATE(arena, line->name, 2 * (length + 1));
    line->value = line->name + length + 1;
    return line->text[0] == '[' ? parse_section(line) : parse_pair(line);
}
