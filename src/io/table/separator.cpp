#include <algorithm>

#include "io/table/layout.hpp"

namespace motley {
namespace {

constexpr std::array kSeparators{'\t', ';', ',', '|', kBlanks};  // the earlier wins a tie
constexpr std::size_t kRowsTried = 200;                          // enough to get past a title

// Whether the line has text on both sides of a separator that is outside quotes, tuples and NetworkX's
// braces.
bool is_split_by(std::string_view line, char separator) {
  bool quoted = false;
  bool before = false;
  bool split = false;
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char c = line[at];
    if (c == '(' && !quoted && (at == 0 || is_blank(line[at - 1])))
      at += std::max<std::size_t>(tuple_length(line.substr(at)), 1) - 1;
    if (c == '"') quoted = !quoted;
    if (!quoted && c == separator) {
      split = before;
    } else if (!is_blank(c)) {
      if (split) return true;
      if (c == '{' && before && !quoted) return false;
      before = true;
    }
  }
  return false;
}

// Counts double where the first two fields are numbers, so that `1 2 0,5` is not split at its comma.
int support(std::string_view line, char separator) {
  if (!is_split_by(line, separator)) return 0;
  const std::vector<std::string> fields = fields_of(line, separator, 4);
  if (fields.size() < 2) return 1;
  const auto is_id = [](const std::string& field) { return whole_number(field) && is_digit(field.back()); };
  const bool decimal_comma = separator == kBlanks && fields.size() == 3 && is_real(fields[2]) &&
                             line.find(',') == line.rfind(',') && fields[2].find(',') != std::string::npos;
  return (is_id(fields[0]) && is_id(fields[1])) || decimal_comma ? 2 : 1;
}

bool leaves_quote_open(std::string_view line, char separator) {
  std::string scratch;
  for (std::string_view field; !line.empty();) {
    if (!take_field(line, separator, field, scratch)) return true;
  }
  return false;
}

char guess_separator(Scanner in) {
  std::array<int, kSeparators.size()> votes{};
  for (std::size_t row = 0; row < kRowsTried && in.more();) {
    const std::string_view line = trimmed(in.take_line()).substr(0, 4096);
    if (const std::size_t at = line.starts_with('"') ? 1 : 0;
        row == 0 && line.size() > at + 4 && line.size() < 8 && lowercase(line.substr(at, 4)) == "sep=") {
      return line[at + 4];  // Excel's own declaration
    }
    if (line.empty() || is_comment_line(line, row > 0)) continue;
    // The first rows may be a title, so later ones count for more.
    const int weight = std::min(static_cast<int>(++row), 5);
    for (std::size_t i = 0; i < votes.size(); ++i) votes[i] += weight * support(line, kSeparators[i]);
  }
  // A title has blanks and no separator, so blanks must win clearly.
  const auto best = std::max_element(votes.begin(), votes.end() - 1);
  return 5 * *best > 3 * votes.back() ? kSeparators[best - votes.begin()] : kBlanks;
}

}  // namespace

char find_separator(Source& source, const ReadOptions& options) {
  const char separator = options.separator ? *options.separator : guess_separator(scan_head(source));
  if (separator == kBlanks || source.head().find('"') == std::string_view::npos) return separator;
  for (Scanner in = scan_head(source); in.find_content("#%");) {
    if (!leaves_quote_open(in.take_line(), separator)) continue;
    if (source.head().find('"', in.offset()) != std::string_view::npos) source.join_quoted_lines();
    break;
  }
  return separator;
}

}  // namespace motley
