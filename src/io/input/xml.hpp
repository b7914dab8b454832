// XML as a stream of elements. Nothing outside the file is read, and no entity may be declared.
#pragma once

#include "io/bytes/stream.hpp"

namespace motley {

struct XmlElement {
  std::string_view name;  // without its prefix
  const char** attributes;
  std::uint64_t line;

  // Empty if there is none.
  std::string_view operator[](std::string_view attribute) const;
};

class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(const XmlElement& element) = 0;
  virtual void close(std::string_view name) = 0;
  virtual void text(std::string_view /*piece*/) {}

  // Set to end the parse after this element, where raw bytes follow.
  bool done = false;
};

// `file` is for messages. If the handler ends it, the stream stands just after that element's tag.
void parse_xml(Stream& stream, const std::string& file, XmlHandler& handler);

// The name of the first element, without its prefix, if the text starts as XML does.
std::string_view xml_root(std::string_view head);

}  // namespace motley
