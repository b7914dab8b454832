#include "io/text/scanner.hpp"

#include <algorithm>

namespace motley {

// Sums in bytes, which the compiler turns into vector code several times faster than std::count's.
std::uint64_t count_lines(std::string_view text) {
  constexpr std::size_t kRun = 240;  // whole vectors, and a sum that fits a byte
  std::uint64_t lines = 0;
  for (; text.size() >= kRun; text.remove_prefix(kRun)) {
    std::uint8_t run = 0;
    for (std::size_t i = 0; i < kRun; ++i) run += text[i] == '\n' ? 1 : 0;
    lines += run;
  }
  return lines + std::count(text.begin(), text.end(), '\n');
}

std::uint64_t Scanner::line() const { return first_line_ + count_lines(text_.substr(0, offset())); }

bool Scanner::find_header(std::string_view comment_marks) {
  for (; find_content(comment_marks); next_line()) {
    Scanner ahead = *this;
    if (is_real(ahead.word())) return true;
    ahead.next_line();
    if (!ahead.find_content("") || comment_marks.find(ahead.peek()) == std::string_view::npos) return true;
  }
  return false;
}

std::uint64_t Scanner::unusual_number(std::string_view text, std::string_view what) const {
  if (const std::optional<std::uint64_t> value = whole_number(text)) return *value;
  if (text.empty()) throw error("the line ends where the {} should be; is the file cut short?", what);
  if (all_digits(text)) throw error("the {} {} is out of range: it overflows 64 bits", what, shown(text));
  if (text[0] == '-' && is_real(text))
    throw error("the {} {} is negative, so out of range", what, shown(text));
  throw error("the {} {} is not a whole number", what, shown(text));
}

std::uint64_t Scanner::index(std::string_view field, const IndexRange& range) const {
  const std::uint64_t value = unusual_number(field, range.what);
  if (value - range.base >= range.count) refuse_index(value, range);
  return value - range.base;
}

void Scanner::refuse_index(std::uint64_t value, const IndexRange& range) const {
  if (range.count == 0) throw error("{} {} is out of range: the header declares none", range.what, value);
  const std::string_view hint =
      value < range.base ? "; the file looks zero-based, but this format counts from 1" : "";
  throw error("{} {} is out of range {} to {}{}", range.what, value, range.base, range.base + range.count - 1,
              hint);
}

void Scanner::check_real(std::string_view text, std::string_view what) const {
  if (text.empty()) throw error("the line ends where the {} should be; is the file cut short?", what);
  if (!is_real(text)) throw error("the {} {} is not a number", what, shown(text));
}

}  // namespace motley
