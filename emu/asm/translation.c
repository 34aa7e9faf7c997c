#include "emu/asm/translation.h"

void asm_translate(Assembly *assembly, SourceCard *origin, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = format_string_list(format, arguments);
    va_end(arguments);
    LIST_ADD(&assembly->translation,
             (TranslatedCard){arena_string(&assembly->arena, text), origin});
    free(text);
}

void translation_write(const Assembly *assembly, Output *output) {
    for (size_t i = 0; i < assembly->translation.count; i++) {
        output_printf(output, "%s\n", assembly->translation.items[i].text);
    }
}

void translation_assemble(Assembly *assembly, const PunchCode *code, void (*assemble)(Assembly *)) {
    size_t size = 0;
    for (size_t i = 0; i < assembly->translation.count; i++) {
        size += strlen(assembly->translation.items[i].text) + 1;
    }
    if (size == 0) {
        return;
    }
    char *text = arena_allocate(&assembly->arena, size + 1);
    char *end = text;
    for (size_t i = 0; i < assembly->translation.count; i++) {
        end = stpcpy(stpcpy(end, assembly->translation.items[i].text), "\n");
    }
    Source *original = assembly->source;
    Source *translated = asm_open_text(assembly, "translation", text, size);
    if (translated) {
        source_set_code(translated, code);
        assembly->original = original;
        assembly->source = translated;
        assemble(assembly);
        assembly->source = original;
    }
}
