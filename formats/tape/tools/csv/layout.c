#include "formats/tape/tools/csv/layout.h"

#include <string.h>

#include "formats/xml/xml_reader.h"

// The schema has refused an element that lacks the attribute.
static const char *required(ItemLayout *layout, XmlReader *xml, const char *attribute) {
    const char *value = xml_attribute(xml, attribute);
    return arena_string(&layout->arena, value ? value : "");
}

// The number of fields if there is none of this name.
static size_t field_named(const ItemLayout *layout, const char *name) {
    size_t index = 0;
    while (index < layout->fields.count && strcmp(layout->fields.items[index].name, name) != 0) {
        index++;
    }
    return index;
}

static FieldType type_named(const char *name) {
    FieldType type = FIELD_ALPHANUMERIC;
    while (type + 1 < FIELD_TYPES && strcmp(field_type_name(type), name) != 0) {
        type++;
    }
    return type;
}

static void check_field(const ItemLayout *layout, XmlReader *xml, const Field *field) {
    size_t units = field->length;
    for (size_t i = 0; i < layout->fields.count; i++) {
        units += layout->fields.items[i].length;
    }
    if (field_named(layout, field->name) < layout->fields.count) {
        xml_refuse(xml, "there is already a field named %s", field->name);
    } else if (field->decimals &&
               (field->type == FIELD_ALPHANUMERIC || field->type == FIELD_OCTAL)) {
        xml_refuse(xml, "an %s field has no decimals", field_type_name(field->type));
    } else if (field->type == FIELD_BINARY && field->length > FIELD_MAX_BINARY_BITS) {
        xml_refuse(xml, "a binary field has at most %d bits", FIELD_MAX_BINARY_BITS);
    } else if (field->type == FIELD_SIGNED && field->length < 2) {
        xml_refuse(xml, "the length of a signed field counts its sign, and so is at least 2");
    } else if (layout->item_words && field_words_needed(field) > layout->item_words) {
        xml_refuse(xml, "%s ends in word %zu, but an item has %zu", field->name,
                   field_words_needed(field), layout->item_words);
    } else if (units > LAYOUT_MAX_UNITS) {
        xml_refuse(xml, "the fields have more than %d characters, digits and bits",
                   LAYOUT_MAX_UNITS);
    }
}

static void read_column_field(ItemLayout *layout, XmlReader *xml, Field field) {
    field.column = xml_number(xml, "column", 0);
    field.length = xml_number(xml, "length", 1);
    if (xml_attribute(xml, "word") || xml_attribute(xml, "start")) {
        xml_refuse(xml, "a field has either a column, or a word and a start");
    } else if (field.type == FIELD_SIGNED || field.type == FIELD_UNSIGNED) {
        xml_refuse(xml, "a field of type %s lies in words; by column there are zoned and packed",
                   field_type_name(field.type));
    } else if (field.type == FIELD_BINARY && 8 * field.length > FIELD_MAX_BINARY_BITS) {
        xml_refuse(xml, "a binary field has at most %d characters", FIELD_MAX_BINARY_BITS / 8);
    } else if (layout->item_words || layout->header_words != 1) {
        xml_refuse(
            xml,
            "item-words and header-words do not go with columns; --record-length parts a block");
    } else {
        check_field(layout, xml, &field);
    }
    LIST_ADD(&layout->fields, field);
}

static void read_field(ItemLayout *layout, XmlReader *xml) {
    Field field = {.name = required(layout, xml, "name"),
                   .type = type_named(required(layout, xml, "type")),
                   .decimals = xml_number(xml, "decimals", 0)};
    bool by_column = xml_attribute(xml, "column") != NULL;
    if (layout->fields.count > 0 && by_column != layout->by_column) {
        xml_refuse(xml, "either every field has a column, or none");
        return;
    }
    layout->by_column = by_column;
    if (by_column) {
        read_column_field(layout, xml, field);
        return;
    }
    if (!xml_attribute(xml, "word")) {
        xml_refuse(xml, "a field needs a word or a column");
    } else if (field.type >= FIELD_ZONED) {
        xml_refuse(xml, "a field of type %s needs a column", field_type_name(field.type));
    } else if (layout->tape_code && layout->tape_code->family != CODE_MACHINE) {
        xml_refuse(xml, "words do not hold %s; give the fields columns",
                   layout->tape_code->description);
    }
    size_t in_a_word = FIELD_WORD_BITS / field_unit_bits(field.type);
    size_t start = xml_number(xml, "start", 1) - 1;
    if (start >= in_a_word) {
        xml_refuse(xml, "a field of type %s starts at 1 to %zu of its word",
                   field_type_name(field.type), in_a_word);
        return;
    }
    field.first_bit =
        (xml_number(xml, "word", 1) - 1) * FIELD_WORD_BITS + start * field_unit_bits(field.type);
    field.length = xml_number(xml, "length", in_a_word - start);
    check_field(layout, xml, &field);
    LIST_ADD(&layout->fields, field);
    if (field_words_needed(&field) > layout->words_needed) {
        layout->words_needed = field_words_needed(&field);
    }
}

static void read_test(ItemLayout *layout, XmlReader *xml) {
    const char *name = required(layout, xml, "field");
    ItemTest test = {field_named(layout, name), required(layout, xml, "equals"),
                     xml_is(xml, "only")};
    if (test.field == layout->fields.count) {
        xml_refuse(xml, "no field is named %s", name);
    }
    LIST_ADD(&layout->tests, test);
}

bool item_layout_read(ItemLayout *layout, Input *input) {
    *layout = (ItemLayout){0};
    XmlReader *xml = xml_reader_open(input, "layout");
    if (!xml) {
        return false;
    }
    const char *code = xml_attribute(xml, "code");
    layout->tape_code = code ? tape_code_named(code) : NULL;
    layout->code = layout->tape_code ? layout->tape_code->punch : punch_code_default();
    layout->header_words = xml_number(xml, "header-words", 1);
    layout->item_words = xml_number(xml, "item-words", 0);
    XmlEvent event = XML_START;
    while ((event = xml_next(xml)) != XML_DONE && event != XML_FAILED) {
        if (event != XML_START || xml_is(xml, "description")) {
            continue;
        }
        if (layout->fields.count + layout->tests.count == LAYOUT_MAX_ELEMENTS) {
            xml_refuse(xml, "a layout has at most %d fields and tests", LAYOUT_MAX_ELEMENTS);
        } else if (xml_is(xml, "field")) {
            read_field(layout, xml);
        } else {
            read_test(layout, xml);
        }
    }
    xml_reader_close(xml);
    return event == XML_DONE;
}

void item_layout_free(ItemLayout *layout) {
    free(layout->fields.items);
    free(layout->tests.items);
    arena_free(&layout->arena);
}
