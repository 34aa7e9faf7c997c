// Reading a statement's text, and saying what is wrong with it. There are no tokens, because where
// one ends depends on the statement.
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "emu/fortran/front/front.h"

FtnPosition ftn_position(const Compiler *c, const char *at) {
    return c->statement->positions[at - c->statement->text];
}

static void PRINTF_LIKE(4, 0)
    report(Compiler *c, bool is_error, FtnPosition at, const char *format, va_list arguments) {
    c->errors += is_error;
    if (!c->quiet) {
        char *message = format_string_list(format, arguments);
        (is_error ? asm_error : asm_warning)(c->assembly, at.card, at.column, "%s", message);
        free(message);
    }
}

void ftn_fail(Compiler *c, const char *at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(c, true, ftn_position(c, at), format, arguments);
    va_end(arguments);
    longjmp(c->abandon, 1);
}

void ftn_error(Compiler *c, FtnPosition at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(c, true, at, format, arguments);
    va_end(arguments);
}

void ftn_warn(Compiler *c, const char *at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report(c, false, ftn_position(c, at), format, arguments);
    va_end(arguments);
}

bool ftn_in_library(const Compiler *c) {
    return c->unit->routine->is_library;
}

bool ftn_has(const Compiler *c, DialectFeature feature) {
    return (c->shape->dialect->features & feature) || (ftn_in_library(c) && feature != HAS_TWO);
}

void ftn_extension(Compiler *c, const char *at, DialectFeature feature, const char *what) {
    if (!ftn_has(c, feature) && !symbol_find(&c->told, what)) {
        symbol_enter(&c->told, what);
        ftn_warn(c, at, "%s had no %s; taken here and from now on", c->shape->dialect->title, what);
    }
}

void ftn_require(Compiler *c, const char *at, DialectFeature feature, const char *what) {
    if (!ftn_has(c, feature)) {
        ftn_fail(c, at, "%s has no %s%s", c->shape->dialect->title, what,
                 feature == HAS_H ? "; FORTRAN H has (-m h1200 and up)" : "");
    }
}

void ftn_try(Compiler *c, const FtnStatement *statement, void (*read)(Compiler *c)) {
    Unit *const unit = c->unit;
    c->statement = statement;
    c->at = statement->text;
    c->nesting = c->in_subscript = 0;
    c->exponent_nesting = FORTRAN_MAX_NESTING + 1;
    unit->temporaries_in_use = 0;
    if (setjmp(c->abandon) == 0) {
        read(c);
    }
    c->unit = unit;
    c->statement = statement;
}

bool ftn_accept(Compiler *c, const char *text) {
    bool found = (*c->at == *text || !*text) && ftn_begins(c->at, text);
    c->at += found ? strlen(text) : 0;
    return found;
}

void ftn_expected(Compiler *c, const char *what) {
    if (isgraph((unsigned char)*c->at)) {
        ftn_fail(c, c->at, "expected %s, not '%c'", what, *c->at);
    }
    ftn_fail(c, c->at, "expected %s, %s", what,
             *c->at ? "not Hollerith text" : "but the statement ends");
}

void ftn_expect(Compiler *c, const char *text) {
    if (!ftn_accept(c, text)) {
        char quoted[32];
        snprintf(quoted, sizeof quoted, "'%s'", text);
        ftn_expected(c, quoted);
    }
}

void ftn_expect_end(Compiler *c) {
    if (*c->at) {
        ftn_expected(c, "the end of the statement");
    }
}

// The run time's own names begin with $, which keeps them from the user's.
bool ftn_at_name(const Compiler *c) {
    return isupper((unsigned char)*c->at) ||
           (*c->at == '$' && ftn_in_library(c) && isupper((unsigned char)c->at[1]));
}

bool ftn_at_digit(const Compiler *c) {
    return isdigit((unsigned char)*c->at);
}

const char *ftn_name(Compiler *c) {
    if (!ftn_at_name(c)) {
        ftn_expected(c, "a name");
    }
    const char *first = c->at++;
    while (isalnum((unsigned char)*c->at)) {
        c->at++;
    }
    size_t length = (size_t)(c->at - first);
    if (length > FORTRAN_MAX_NAME) {
        ftn_fail(c, first, "a name has at most %d characters", FORTRAN_MAX_NAME);
    }
    bool is_old_function = c->at[-1] == 'F' && *c->at == '(';
    if (length > 6U + is_old_function) {
        ftn_extension(c, first, HAS_NONE, "names of over six characters");
    }
    return arena_text(&c->program->arena, first, length);
}

int64_t ftn_digits(Compiler *c, int64_t most, const char *what) {
    const char *first = c->at;
    if (!ftn_at_digit(c)) {
        ftn_expected(c, what);
    }
    int64_t value = 0;
    while (ftn_at_digit(c)) {
        value = 10 * value + (*c->at++ - '0');
        if (value > most) {
            ftn_fail(c, first, "%s is at most %" PRId64, what, most);
        }
    }
    return value;
}

void ftn_nest(Compiler *c) {
    if (++c->nesting > FORTRAN_MAX_NESTING) {
        ftn_fail(c, c->at, "nested more than %d deep", FORTRAN_MAX_NESTING);
    }
}
