#include "io/text/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "io/text/words.hpp"

namespace motley {
namespace {

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

// Calls visit(code) for each character, and for a byte that begins none with its value negated.
template <class Visit>
void for_each_character(std::string_view text, const Visit& visit) {
  while (!text.empty()) {
    utf8proc_int32_t code = 0;
    const utf8proc_ssize_t length = utf8proc_iterate(bytes_of(text), std::ssize(text), &code);
    visit(length > 0 ? code : -*bytes_of(text));
    text.remove_prefix(length > 0 ? length : 1);
  }
}

char32_t from_windows_1252(unsigned byte) {
  // It is Latin-1 but for these, from 0x80 on.
  constexpr std::u16string_view kOwn = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
  static_assert(kOwn.size() == 32);
  return byte >= 0x80 && byte < 0xa0 ? kOwn[byte - 0x80] : byte;
}

bool is_grouped_number(std::string_view text) {
  const std::size_t first = text.find_first_not_of("0123456789");
  if (first == 0 || first > 3 || (text.size() - first) % 4 != 0 ||
      std::string_view(",.' _").find(text[first]) == std::string_view::npos)
    return false;
  for (std::size_t at = first; at < text.size(); at += 4) {
    if (text[at] != text[first] || !all_digits(text.substr(at + 1, 3))) return false;
  }
  return true;
}

}  // namespace

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; });
}

void append_character(std::string& out, char32_t code) {
  utf8proc_uint8_t bytes[4];
  out.append(reinterpret_cast<const char*>(bytes),
             utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes));
}

std::string as_utf8(std::string_view text) {
  std::size_t strays = 0;
  std::size_t sound = 0;
  for_each_character(text, [&](int code) {
    strays += code < 0 ? 1 : 0;
    sound += code >= 0x80 ? 1 : 0;
  });
  if (strays == 0) return std::string(text);
  std::string out;
  if (strays > sound) {
    for (const unsigned char byte : text) append_character(out, from_windows_1252(byte));
  } else {
    for_each_character(text,
                       [&](int code) { append_character(out, code < 0 ? from_windows_1252(-code) : code); });
  }
  return out;
}

std::string composed(std::string_view text, bool compatible) {
  if (is_ascii(text)) return std::string(text);
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t length =
      utf8proc_map(bytes_of(text), std::ssize(text), &result,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE |
                                                  (compatible ? UTF8PROC_COMPAT : 0)));
  const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
  if (length == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return length < 0 ? std::string(text) : std::string(reinterpret_cast<const char*>(result), length);
}

std::string skeleton_of(std::string_view name) {
  std::string plain;
  for_each_character(composed(name, true), [&](int code) {
    const utf8proc_category_t category = code < 0x80 ? UTF8PROC_CATEGORY_LO : utf8proc_category(code);
    if (code >= 0 && category != UTF8PROC_CATEGORY_CF)
      append_character(plain, category == UTF8PROC_CATEGORY_ZS ? ' ' : code);
  });
  plain = std::string(trimmed(plain));
  if (is_grouped_number(plain)) std::erase_if(plain, [](char c) { return !is_digit(c); });
  return plain;
}

}  // namespace motley
