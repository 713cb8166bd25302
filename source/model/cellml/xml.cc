#include "model/cellml/xml.h"

#include <spirula/base/errors.h>

#include <boost/algorithm/string/trim.hpp>
#include <fmt/core.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>

#include <cstring>
#include <fstream>

namespace spirula {

namespace {

/// The largest published cell models have under a megabyte, and are some 30 elements deep.
constexpr std::size_t most_xml_bytes = 16 << 20;
constexpr int deepest_xml = 250;

std::string text_of(const xmlChar *text) {
  return text != nullptr ? reinterpret_cast<const char *>(text) : "";
}

std::string bytes_in(const std::filesystem::path &path) {
  // Only a regular file has a size. Opening a named pipe would wait for a writer.
  std::error_code error;
  const std::size_t size = std::filesystem::file_size(path, error);
  if (!error && size > most_xml_bytes)
    throw InputError(
        fmt::format("{} is larger than the limit of {} MB.", path.string(), most_xml_bytes >> 20));
  std::string bytes(error ? 0 : size, '\0');
  if (error ||
      !std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
    throw InputError(fmt::format("{} cannot be read: {}.", path.string(),
                                 error ? error.message() : std::strerror(errno)));
  return bytes;
}

/// The first fault, since the later ones follow from it.
struct XmlFault {
  static void note(void *parser, const int line, const std::string &cause) {
    auto &fault = *static_cast<XmlFault *>(static_cast<xmlParserCtxt *>(parser)->_private);
    if (fault.cause.empty())
      fault = {line, cause};
  }

  int line = 1;
  std::string cause;
};

void stop_for(void *parser, const std::string &cause) {
  XmlFault::note(parser, xmlSAX2GetLineNumber(parser), cause);
  xmlStopParser(static_cast<xmlParserCtxt *>(parser));
}

void watch_for_faults(xmlSAXHandler &handler) {
  // Releases of libxml2 differ in whether the error is const.
  handler.serror = [](void *parser, auto *error) {
    if (error->level == XML_ERR_FATAL || error->code == XML_WAR_UNDECLARED_ENTITY ||
        error->code == XML_NS_ERR_UNDEFINED_NAMESPACE)
      XmlFault::note(parser, error->line,
                     "the XML is broken: " + boost::trim_copy(std::string(error->message)) + ".");
  };
  handler.entityDecl = [](void *parser, const xmlChar *name, auto... /*definition*/) {
    stop_for(parser, fmt::format("it declares the entity {}. Entities can grow without bound or "
                                 "name other files, so none are read.",
                                 text_of(name)));
  };
  handler.startElementNs = [](void *parser, auto... element) {
    if (static_cast<xmlParserCtxt *>(parser)->nodeNr >= deepest_xml)
      return stop_for(
          parser, fmt::format("it is nested deeper than the limit of {} elements.", deepest_xml));
    xmlSAX2StartElementNs(parser, element...);
  };
}

XmlElement element_of(xmlNode *node, const std::shared_ptr<const std::string> &file) {
  XmlElement element{
      text_of(node->name), node->ns != nullptr ? text_of(node->ns->href) : "", {}, {}, {""}, file,
      xmlGetLineNo(node)};
  for (const xmlAttr *attribute = node->properties; attribute != nullptr;
       attribute = attribute->next)
    element.attributes[text_of(attribute->name)] =
        attribute->children != nullptr ? boost::trim_copy(text_of(attribute->children->content))
                                       : "";
  for (xmlNode *child = node->children; child != nullptr; child = child->next)
    if (child->type == XML_ELEMENT_NODE) {
      element.children.push_back(element_of(child, file));
      element.texts.emplace_back();
    } else if (child->type == XML_TEXT_NODE || child->type == XML_CDATA_SECTION_NODE) {
      element.texts.back() += text_of(child->content);
    }
  for (std::string &text : element.texts)
    boost::trim(text);
  return element;
}

} // namespace

std::string XmlElement::place() const {
  return fmt::format("{}, line {}", *file, line);
}

void XmlElement::refuse(const std::string &cause) const {
  throw InputError(place() + ": " + cause);
}

const std::string &XmlElement::operator[](const std::string &attribute) const {
  if (!has(attribute))
    refuse(fmt::format("<{}> lacks the attribute {}.", name, attribute));
  return attributes.at(attribute);
}

std::vector<const XmlElement *> XmlElement::children_named(const std::string &wanted) const {
  std::vector<const XmlElement *> found;
  for (const XmlElement &child : children)
    if (child.name == wanted && child.name_space == name_space)
      found.push_back(&child);
  return found;
}

XmlElement read_xml(const std::filesystem::path &path) {
  const std::string bytes = bytes_in(path);
  const std::unique_ptr<xmlParserCtxt, void (*)(xmlParserCtxt *)> parser(xmlNewParserCtxt(),
                                                                         xmlFreeParserCtxt);
  XmlFault fault;
  parser->_private = &fault;
  watch_for_faults(*parser->sax);
  const std::unique_ptr<xmlDoc, void (*)(xmlDoc *)> document(
      xmlCtxtReadMemory(parser.get(), bytes.data(), static_cast<int>(bytes.size()), nullptr,
                        nullptr, XML_PARSE_NONET | XML_PARSE_BIG_LINES),
      xmlFreeDoc);
  xmlNode *root = document ? xmlDocGetRootElement(document.get()) : nullptr;
  if (root == nullptr || !fault.cause.empty())
    throw InputError(fmt::format("{}, line {}: {}", path.string(), fault.line,
                                 fault.cause.empty() ? "it holds no XML." : fault.cause));
  return element_of(root, std::make_shared<const std::string>(path.string()));
}

} // namespace spirula
