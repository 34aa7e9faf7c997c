#include "formats/xml/xml_reader.h"

#include <libxml/xmlreader.h>
#include <libxml/xmlschemas.h>
#include <libxml/xmlschemastypes.h>
#include <string.h>

#include "formats/base/bytes.h"
#include "formats/base/embedded.h"

struct XmlReader {
    Input *input;
    xmlTextReaderPtr stream;
    xmlSchemaPtr schema;
    bool failed;
    bool end_pending; // the current element is empty

    // The schema's first complaint waits until the root has shown the right kind and version.
    bool opening;
    char *complaint;
    uint64_t complaint_line;

    uint64_t line;
    uint64_t fed, fed_at_tag; // bytes given to libxml2: in all, and by the latest event
    LIST(xmlChar *) attributes;
    LIST(char) content;
};

static void refuse_length(XmlReader *reader, const char *what, int most) {
    reader->line = (uint64_t)xmlTextReaderGetParserLineNumber(reader->stream);
    xml_refuse(reader, "%s is longer than %d bytes", what, most);
}

// The parser leaves a tag or a comment unconsumed until it has seen the end of it.
static void check_limits(XmlReader *reader) {
    uint64_t since_tag = reader->fed - reader->fed_at_tag;
    if (since_tag > XML_MAX_TEXT_BYTES) {
        refuse_length(reader, "what lies between two tags", XML_MAX_TEXT_BYTES);
    } else if (since_tag > XML_MAX_MARKUP_BYTES) {
        long consumed = xmlTextReaderByteConsumed(reader->stream);
        if (consumed >= 0 && reader->fed > (uint64_t)consumed + XML_MAX_MARKUP_BYTES) {
            refuse_length(reader, "a tag or comment", XML_MAX_MARKUP_BYTES);
        }
    }
}

static int read_bytes(void *context, char *bytes, int size) {
    XmlReader *reader = context;
    check_limits(reader);
    size_t count = reader->failed ? 0 : input_read(reader->input, bytes, (size_t)size);
    reader->fed += count;
    return reader->failed || (count == 0 && reader->input->failed) ? -1 : (int)count;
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
    uint64_t line = error->line > 0 ? (uint64_t)error->line : reader->line;
    if (reader->opening && error->domain == XML_FROM_SCHEMASV) {
        if (reader->complaint) {
            free(message);
        } else {
            reader->complaint = message;
            reader->complaint_line = line;
        }
        return;
    }
    reader->line = line;
    // The streaming parser says "extra content" of a document that has too little, too.
    bool unbalanced = error->domain == XML_FROM_PARSER && error->code == XML_ERR_DOCUMENT_END;
    xml_refuse(reader, "%s",
               unbalanced ? "the document is cut short, or goes on after its last end tag"
                          : message);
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

// The validator prints remarks of its own about what is refused anyway.
static void drop_remark(void *context, const char *format, ...) {
    (void)context;
    (void)format;
}

static xmlParserInputPtr load_no_entity(const char *url, const char *id, xmlParserCtxtPtr parser) {
    (void)url;
    (void)id;
    (void)parser;
    return NULL;
}

static void check_descriptor(XmlReader *reader, const char *root) {
    const xmlChar *namespace_name = xmlTextReaderConstNamespaceUri(reader->stream);
    if (!xmlStrEqual(namespace_name, (const xmlChar *)DESCRIPTOR_NAMESPACE)) {
        xml_refuse(reader, "<%s> lacks xmlns=\"%s\"", root, DESCRIPTOR_NAMESPACE);
    } else if (xml_number(reader, "version", 1) > DESCRIPTOR_VERSION) {
        xml_refuse(reader, "descriptor version %s needs a later orthotools",
                   xml_attribute(reader, "version"));
    } else if (reader->complaint) {
        reader->line = reader->complaint_line;
        xml_refuse(reader, "%s", reader->complaint);
    }
}

static XmlReader *open_reader(Input *input, const char *root, bool descriptor) {
    XmlReader *reader = allocate(1, sizeof *reader);
    *reader = (XmlReader){.input = input, .opening = true, .line = 1};
    // Errors of character conversion reach only the global handler.
    xmlSetStructuredErrorFunc(reader, on_error);
    xmlSetGenericErrorFunc(NULL, drop_remark);
    // The parser reads a document type before the reader shows it and it can be refused.
    xmlSetExternalEntityLoader(load_no_entity);
    reader->schema = load_schema(root);
    reader->stream =
        xmlReaderForIO(read_bytes, NULL, reader, NULL, NULL, XML_PARSE_NONET | XML_PARSE_BIG_LINES);
    if ((descriptor && !reader->schema) || !reader->stream) {
        xml_refuse(reader, "cannot start to read a %s document", root);
    } else {
        xmlTextReaderSetStructuredErrorHandler(reader->stream, on_error, reader);
        if (reader->schema && xmlTextReaderSetSchema(reader->stream, reader->schema) != 0) {
            xml_refuse(reader, "cannot use the %s schema", root);
        }
    }
    if (xml_next(reader) != XML_START || !xml_is(reader, root)) {
        xml_refuse(reader, "not a %s %s", root, descriptor ? "descriptor" : "document");
    } else if (descriptor) {
        check_descriptor(reader, root);
    }
    reader->opening = false;
    if (reader->failed) {
        xml_reader_close(reader);
        return NULL;
    }
    return reader;
}

XmlReader *xml_reader_open(Input *input, const char *root) {
    return open_reader(input, root, true);
}

XmlReader *xml_reader_open_foreign(Input *input, const char *root) {
    return open_reader(input, root, false);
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
    free(reader->complaint);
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
    reader->fed_at_tag = reader->fed;
    int result = 0;
    while (!reader->failed && (result = xmlTextReaderRead(reader->stream)) == 1 &&
           !reader->failed) {
        int type = xmlTextReaderNodeType(reader->stream);
        if (type == XML_READER_TYPE_ELEMENT) {
            long line = xmlGetLineNo(xmlTextReaderCurrentNode(reader->stream));
            // libxml2 keeps an element's line in 16 bits. Past that it gives the line of the text
            // in or beside the element; if there is none, the parser's is the nearest.
            bool known = line > 0 && line != UINT16_MAX;
            reader->line =
                (uint64_t)(known ? line : xmlTextReaderGetParserLineNumber(reader->stream));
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
    if (result < 0 ||
        (!reader->failed && reader->schema && xmlTextReaderIsValid(reader->stream) != 1)) {
        xml_refuse(reader, "not a valid document");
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

void xml_prepare_for_threads(void) {
    xmlInitParser();
    xmlSchemaInitTypes();
}
