#include "io/input/xml.hpp"

#include <expat.h>
#include <iconv.h>

#include <bit>
#include <cerrno>
#include <exception>

#include "io/text/limits.hpp"
#include "io/text/scanner.hpp"

namespace motley {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

// Expat knows only Unicode and Latin-1. This gives it any other encoding of one byte for each character.
int describe_encoding(void* /*data*/, const char* name, XML_Encoding* encoding) {
  iconv_t converter = iconv_open(std::endian::native == std::endian::little ? "UTF-32LE" : "UTF-32BE", name);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return XML_STATUS_ERROR;
  *encoding = {};
  bool single_bytes = true;
  for (int value = 0; value < 256; ++value) {
    auto byte = static_cast<char>(value);
    int code = -1;  // stays if the byte is no character
    char* in = &byte;
    char* out = reinterpret_cast<char*>(&code);
    std::size_t in_left = 1;
    std::size_t out_left = sizeof(code);
    if (iconv(converter, &in, &in_left, &out, &out_left) == ~std::size_t{0} && errno == EINVAL)
      single_bytes = false;
    iconv(converter, nullptr, nullptr, &out, &out_left);  // a letter may be held back for an accent
    encoding->map[value] = code;
  }
  iconv_close(converter);
  return single_bytes ? XML_STATUS_OK : XML_STATUS_ERROR;
}

class XmlParser {
 public:
  XmlParser(const std::string& file, XmlHandler& handler, const char* encoding)
      : file_(file), handler_(handler), parser_(XML_ParserCreate(encoding), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetUnknownEncodingHandler(parser_.get(), describe_encoding, nullptr);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          guarded(self, [=](XmlParser& p) { p.open(name, attributes); });
        },
        [](void* self, const char* name) {
          guarded(self, [=](XmlParser& p) {
            --p.depth_;
            p.handler_.close(without_prefix(name));
          });
        });
    XML_SetCharacterDataHandler(parser_.get(), [](void* self, const char* text, int length) {
      guarded(self, [=](XmlParser& p) { p.handler_.text({text, static_cast<std::size_t>(length)}); });
    });
    XML_SetEntityDeclHandler(parser_.get(), [](void* self, const char*, int, const char*, int, const char*,
                                               const char*, const char*, const char*) {
      guarded(self, [](XmlParser& p) {
        throw error_at(p.file_, p.line(), "the XML declares an entity, which motley does not expand");
      });
    });
  }

  void parse(Stream& stream) {
    constexpr std::size_t kBlock = std::size_t{1} << 20;  // Expat reads an unfinished tag anew with each
    for (std::uint64_t fed = 0;;) {
      const std::string_view block = stream.peek(kBlock);
      const XML_Status status =
          XML_Parse(parser_.get(), block.data(), static_cast<int>(block.size()), block.empty() ? 1 : 0);
      if (failure_) std::rethrow_exception(failure_);
      if (status != XML_STATUS_OK && !handler_.done) {
        const XML_Error code = XML_GetErrorCode(parser_.get());
        if (code == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
        if (code == XML_ERROR_UNKNOWN_ENCODING)
          throw error_at(file_, line(), "motley does not read the XML's encoding; save the file as UTF-8");
        throw error_at(file_, line(), "the XML is damaged ({}){}", XML_ErrorString(code),
                       block.empty() ? "; is the file cut short?" : "");
      }
      stream.skip(handler_.done ? std::max(handled_, fed) - fed : block.size());
      fed += block.size();
      if (block.empty() || handler_.done) return;
      if (fed - handled_ > limits::kHeadBytes)
        throw error_at(file_, line(), "a tag or comment is longer than the limit of {} MiB",
                       limits::kHeadBytes >> 20);
    }
  }

 private:
  // No exception may pass through Expat.
  template <class Work>
  static void guarded(void* owner, const Work& work) {
    XmlParser& self = *static_cast<XmlParser*>(owner);
    if (self.failure_ || self.handler_.done) return;
    XML_Parser parser = self.parser_.get();
    self.handled_ = XML_GetCurrentByteIndex(parser) + XML_GetCurrentByteCount(parser);
    try {
      work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
    }
    if (self.failure_ || self.handler_.done) XML_StopParser(parser, XML_FALSE);
  }

  void open(const char* name, const char** attributes) {
    if (++depth_ > limits::kNesting)
      throw error_at(file_, line(), "elements nest deeper than the limit of {}", limits::kNesting);
    handler_.open({without_prefix(name), attributes, line()});
  }

  std::uint64_t line() const { return XML_GetCurrentLineNumber(parser_.get()); }

  const std::string& file_;
  XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::exception_ptr failure_;
  int depth_ = 0;
  std::uint64_t handled_ = 0;  // bytes
};

}  // namespace

std::string_view XmlElement::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (attribute == pair[0]) return pair[1];
  }
  return {};
}

void parse_xml(Stream& stream, const std::string& file, XmlHandler& handler) {
  // Wide text has been turned into UTF-8, whatever it declares.
  const bool was_wide = lowercase(stream.peek(64)).find("utf-16") != std::string::npos;
  XmlParser(file, handler, was_wide ? "UTF-8" : nullptr).parse(stream);
}

std::string_view xml_root(std::string_view head) {
  for (std::size_t at = head.find_first_not_of(" \t\r\n"); at < head.size() && head[at] == '<';) {
    head.remove_prefix(at + 1);
    if (!head.starts_with('?') && !head.starts_with('!'))
      return without_prefix(head.substr(0, head.find_first_of(" \t\r\n/>")));
    at = head.find('<', head.starts_with("!--") ? head.find("-->") : 0);
  }
  return {};
}

}  // namespace motley
