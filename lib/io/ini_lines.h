/* The syntax of INI files, as a list of lines. inih parses them. It is fed in a way that lifts its
 * limits: it cuts long lines short, joins indented lines to the one above, and is silent about
 * sections that have no keys. */
#ifndef HOTBAND_IO_INI_LINES_H
#define HOTBAND_IO_INI_LINES_H

#include "io/text.h"

typedef enum { LINE_BLANK, LINE_SECTION, LINE_KEY, LINE_OTHER } LineKind;

typedef struct {
    LineKind kind;
    const char *text;    /* the line without its comment */
    const char *comment; /* from its '#' or ';' on; may be empty */
    char *name;          /* the key, or what is between the brackets */
    char *value;
} IniLine;

/* Parses one line, which it changes in place. The message does not name the place. */
Status ini_line_parse(Arena *arena, char *text, IniLine *line);

#endif
