#include "formats/xml/xml_reader.h"

#include <libxml/xmlreader.h>
#include <libxml/xmlschemas.h>
#include <string.h>

#include "formats/stream/bytes.h"
#include "formats/stream/embedded.h"

struct XmlReader {
    Input *input;
    xmlTextReaderPtr stream;
    xmlSchemaPtr schema;
    bool failed;
    bool end_pending; // the current element is empty
    uint64_t line;
    LIST(xmlChar *) attributes;
    LIST(char) content;
};

static int read_bytes(void *context, char *bytes, int size) {
    XmlReader *reader = context;
    size_t count = input_read(reader->input, bytes, (size_t)size);
    return count == 0 && reader->input->failed ? -1 : (int)count;
}

// libxml2 writes the namespace before every name, which buries the message.
static void tidy_message(char *message) {
    const char *prefix = "{" DESCRIPTOR_NAMESPACE "}";
    for (char *at = message; (at = strstr(at, prefix));) {
        memmove(at, at + strlen(prefix), strlen(at) - strlen(prefix) + 1);
    }
    message[strcspn(message, "\n")] = '\0';
}

// The type of `error` gained a const in libxml2 2.12.
#if LIBXML_VERSION >= 21200
typedef const xmlError *ErrorPointer;
#else
typedef xmlErrorPtr ErrorPointer;
#endif

static void on_error(void *context, ErrorPointer error) {
    XmlReader *reader = context;
    if (error->level < XML_ERR_ERROR || reader->failed) {
        return;
    }
    char *message = copy_string(error->message ? error->message : "not valid XML");
    tidy_message(message);
    reader->line = error->line > 0 ? (uint64_t)error->line : reader->line;
    xml_refuse(reader, "%s", message);
    free(message);
}

void xml_refuse(XmlReader *reader, const char *format, ...) {
    if (reader->failed) {
        return;
    }
    reader->failed = true;
    va_list arguments;
    va_start(arguments, format);
    diag_report_list(reader->input->diag, STATUS_TROUBLE, xml_place(reader), format, arguments);
    va_end(arguments);
}

Place xml_place(const XmlReader *reader) {
    return at_line(reader->input->name, reader->line, 0);
}

static xmlSchemaPtr load_schema(const char *root) {
    char *path = format_string("schemas/%s.xsd", root);
    const EmbeddedFile *file = embedded_file(path);
    free(path);
    if (!file) {
        return NULL;
    }
    xmlSchemaParserCtxtPtr parser = xmlSchemaNewMemParserCtxt(file->text, (int)file->size);
    xmlSchemaPtr schema = parser ? xmlSchemaParse(parser) : NULL;
    xmlSchemaFreeParserCtxt(parser);
    return schema;
}

XmlReader *xml_reader_open(Input *input, const char *root) {
    XmlReader *reader = allocate(1, sizeof *reader);
    reader->input = input;
    reader->line = 1;
    // Errors of character conversion reach only the global handler.
    xmlSetStructuredErrorFunc(reader, on_error);
    reader->schema = load_schema(root);
    reader->stream =
        xmlReaderForIO(read_bytes, NULL, reader, NULL, NULL, XML_PARSE_NONET | XML_PARSE_BIG_LINES);
    if (!reader->schema || !reader->stream) {
        xml_refuse(reader, "cannot start to read a %s descriptor", root);
    } else {
        xmlTextReaderSetStructuredErrorHandler(reader->stream, on_error, reader);
        if (xmlTextReaderSetSchema(reader->stream, reader->schema) != 0) {
            xml_refuse(reader, "cannot use the %s schema", root);
        }
    }
    if (xml_next(reader) != XML_START || !xml_is(reader, root)) {
        xml_refuse(reader, "not a %s descriptor", root);
    } else if (xml_number(reader, "version", 1) > DESCRIPTOR_VERSION) {
        xml_refuse(reader, "descriptor version %s needs a later orthotools",
                   xml_attribute(reader, "version"));
    }
    if (reader->failed) {
        xml_reader_close(reader);
        return NULL;
    }
    return reader;
}

static void forget_attributes(XmlReader *reader) {
    while (reader->attributes.count > 0) {
        xmlFree(reader->attributes.items[--reader->attributes.count]);
    }
}

void xml_reader_close(XmlReader *reader) {
    if (!reader) {
        return;
    }
    xmlSetStructuredErrorFunc(NULL, NULL);
    forget_attributes(reader);
    xmlFreeTextReader(reader->stream);
    xmlSchemaFree(reader->schema);
    free(reader->attributes.items);
    free(reader->content.items);
    free(reader);
}

static void add_content(XmlReader *reader) {
    const char *text = (const char *)xmlTextReaderConstValue(reader->stream);
    size_t length = text ? strlen(text) : 0;
    reader->content.items = reserve(reader->content.items, &reader->content.capacity,
                                    reader->content.count + length, 1);
    if (length > 0) {
        memcpy(reader->content.items + reader->content.count, text, length);
    }
    reader->content.count += length;
}

static XmlEvent step(XmlReader *reader, bool keep_content) {
    if (reader->end_pending && !reader->failed) {
        reader->end_pending = false;
        return XML_END;
    }
    xmlSetStructuredErrorFunc(reader, on_error);
    int result = 0;
    while (!reader->failed && (result = xmlTextReaderRead(reader->stream)) == 1 &&
           !reader->failed) {
        int type = xmlTextReaderNodeType(reader->stream);
        if (type == XML_READER_TYPE_ELEMENT) {
            long line = xmlGetLineNo(xmlTextReaderCurrentNode(reader->stream));
            // libxml2 keeps an element's line in 16 bits; past that, the parser's is the nearest.
            bool exact = line > 0 && line < UINT16_MAX;
            reader->line =
                (uint64_t)(exact ? line : xmlTextReaderGetParserLineNumber(reader->stream));
            reader->end_pending = xmlTextReaderIsEmptyElement(reader->stream) == 1;
            return XML_START;
        }
        if (type == XML_READER_TYPE_END_ELEMENT) {
            return XML_END;
        }
        if (type == XML_READER_TYPE_DOCUMENT_TYPE || type == XML_READER_TYPE_ENTITY_REFERENCE) {
            xml_refuse(reader, "a descriptor may not have a document type or entities");
        } else if (keep_content && type != XML_READER_TYPE_COMMENT &&
                   type != XML_READER_TYPE_PROCESSING_INSTRUCTION) {
            add_content(reader);
        }
    }
    if (result < 0 || (!reader->failed && xmlTextReaderIsValid(reader->stream) != 1)) {
        xml_refuse(reader, "not a valid descriptor");
    }
    return reader->failed ? XML_FAILED : XML_DONE;
}

XmlEvent xml_next(XmlReader *reader) {
    forget_attributes(reader);
    return step(reader, false);
}

const char *xml_content(XmlReader *reader) {
    reader->content.count = 0;
    if (step(reader, true) != XML_END) {
        xml_refuse(reader, "text was expected here, not an element");
        return NULL;
    }
    LIST_ADD(&reader->content, '\0');
    return reader->content.items;
}

bool xml_is(const XmlReader *reader, const char *name) {
    return xmlStrEqual(xmlTextReaderConstLocalName(reader->stream), (const xmlChar *)name);
}

const char *xml_attribute(XmlReader *reader, const char *name) {
    xmlChar *value = xmlTextReaderGetAttribute(reader->stream, (const xmlChar *)name);
    if (value) {
        LIST_ADD(&reader->attributes, value);
    }
    return (const char *)value;
}

bool xml_flag(XmlReader *reader, const char *name) {
    const char *value = xml_attribute(reader, name);
    return value && strpbrk(value, "t1");
}

uint64_t xml_number(XmlReader *reader, const char *name, uint64_t absent) {
    const char *value = xml_attribute(reader, name);
    if (!value) {
        return absent;
    }
    const char *digits = value + strspn(value, " +");
    uint64_t number = 0;
    if (!scan_number(&digits, 10, &number) || digits[strspn(digits, " ")] != '\0') {
        xml_refuse(reader, "%s=\"%s\" is not a number in range", name, value);
        return absent;
    }
    return number;
}
