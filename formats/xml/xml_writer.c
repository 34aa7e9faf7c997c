#include "formats/xml/xml_writer.h"

#include <inttypes.h>
#include <libxml/xmlwriter.h>

#include "formats/text/utf8.h"
#include "formats/xml/xml.h"

struct XmlWriter {
    xmlTextWriterPtr stream;
    LIST(char) cleaned;
};

static int write_bytes(void *context, const char *bytes, int size) {
    output_write(context, bytes, (size_t)size);
    return size;
}

XmlWriter *xml_writer_open_foreign(Output *output, const char *root) {
    XmlWriter *writer = allocate(1, sizeof *writer);
    xmlOutputBufferPtr buffer = xmlOutputBufferCreateIO(write_bytes, NULL, output, NULL);
    writer->stream = buffer ? xmlNewTextWriter(buffer) : NULL;
    if (!writer->stream) {
        memory_exhausted();
    }
    xmlTextWriterSetIndent(writer->stream, 1);
    xmlTextWriterSetIndentString(writer->stream, (const xmlChar *)"  ");
    xmlTextWriterStartDocument(writer->stream, NULL, "UTF-8", NULL);
    xml_start(writer, root);
    return writer;
}

XmlWriter *xml_writer_open(Output *output, const char *root) {
    XmlWriter *writer = xml_writer_open_foreign(output, root);
    xml_put_attribute(writer, "xmlns", DESCRIPTOR_NAMESPACE);
    xml_put_number(writer, "version", DESCRIPTOR_VERSION);
    return writer;
}

void xml_writer_close(XmlWriter *writer) {
    if (writer) {
        xmlTextWriterEndDocument(writer->stream);
        xmlFreeTextWriter(writer->stream);
        free(writer->cleaned.items);
        free(writer);
    }
}

// Writing to the Output never fails as far as libxml2 can see, which leaves only memory.
static void require(int result) {
    if (result < 0) {
        memory_exhausted();
    }
}

static const xmlChar *cleaned(XmlWriter *writer, const char *text) {
    size_t length = strlen(text);
    writer->cleaned.items =
        reserve(writer->cleaned.items, &writer->cleaned.capacity, 3 * length + 1, 1);
    char *end = writer->cleaned.items;
    while (*text) {
        CodePoint code_point = utf8_next(&text);
        end +=
            utf8_encode(code_point == '\r' ? code_point : code_point_for_markup(code_point), end);
    }
    *end = '\0';
    return (const xmlChar *)writer->cleaned.items;
}

void xml_start(XmlWriter *writer, const char *name) {
    require(xmlTextWriterStartElement(writer->stream, (const xmlChar *)name));
}

void xml_end(XmlWriter *writer) {
    require(xmlTextWriterEndElement(writer->stream));
}

void xml_put_attribute(XmlWriter *writer, const char *name, const char *value) {
    if (value) {
        require(xmlTextWriterWriteAttribute(writer->stream, (const xmlChar *)name,
                                            cleaned(writer, value)));
    }
}

void xml_put_number(XmlWriter *writer, const char *name, uint64_t value) {
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, value);
    xml_put_attribute(writer, name, digits);
}

void xml_put_flag(XmlWriter *writer, const char *name, bool value) {
    xml_put_attribute(writer, name, value ? "true" : NULL);
}

void xml_put_text(XmlWriter *writer, const char *text) {
    if (*text) {
        require(xmlTextWriterWriteString(writer->stream, cleaned(writer, text)));
    }
}

void xml_put_element(XmlWriter *writer, const char *name, const char *text) {
    xml_start(writer, name);
    xml_put_text(writer, text);
    xml_end(writer);
}
