#include "io/text/fields.hpp"

#include <algorithm>

namespace motley {
namespace {

constexpr std::size_t kNone = std::string_view::npos;

// Apostrophes that are there already count as part of the formula, so that the guard can be undone.
bool is_formula(std::string_view name, bool csv) {
  name.remove_prefix(std::min(name.size(), name.find_first_not_of("' \t")));
  if (name.empty() || (name[0] == '-' && all_digits(name.substr(1)))) return false;
  return std::string_view(csv ? "=+-@" : "=").find(name[0]) != kNone;
}

}  // namespace

std::size_t tuple_length(std::string_view text) {
  constexpr std::size_t kLongest = 1024;  // so that a line of open brackets is not read over and over
  int depth = 0;
  for (std::size_t at = 0; text.starts_with('(') && at < std::min(text.size(), kLongest); ++at) {
    depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
    if (depth == 0) return at + 1;
  }
  return 0;
}

bool take_field(std::string_view& line, char separator, std::string_view& field, std::string& scratch) {
  const auto separates = [&](char c) { return separator == kBlanks ? is_blank(c) : c == separator; };
  const auto take_plain = [&] {
    const std::string_view plain =
        line.substr(0, std::find_if(line.begin() + tuple_length(line), line.end(), separates) - line.begin());
    line.remove_prefix(std::min(line.size(), plain.size() + 1));
    return trimmed(plain);
  };
  while (!line.empty() && is_blank(line[0]) && (separator == kBlanks || line[0] != separator))
    line.remove_prefix(1);
  if (!line.starts_with('"')) {
    field = take_plain();
    return true;
  }
  scratch.clear();
  while (line.starts_with('"')) {
    const std::size_t close = line.find('"', 1);
    if (close == kNone) return false;
    scratch += line.substr(1, close - 1);
    line.remove_prefix(close + 1);
    if (line.starts_with('"')) scratch += '"';
  }
  scratch += take_plain();
  field = scratch;
  return true;
}

std::vector<std::string> fields_of(std::string_view line, char separator, std::size_t most) {
  std::vector<std::string> fields;
  std::string scratch;
  for (std::string_view field;
       !line.empty() && fields.size() < most && take_field(line, separator, field, scratch);) {
    fields.emplace_back(field);
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::vector<std::string> list_fields(const Scanner& in, bool colon, char separator) {
  std::string_view line = trimmed(in.rest_of_line());
  std::vector<std::string> fields;
  if (colon) {
    const std::size_t at = line.find(':');
    fields = fields_of(line.substr(0, at), ':');
    if (at == kNone || fields.size() != 1)
      throw in.error("a list must begin with its vertex and a colon, but the line is {}", shown(line));
    line = trimmed(line.substr(at + 1));
    if (line.ends_with(',')) line.remove_suffix(1);
    if (line.size() > 1 && is_one_of(std::string{line.front(), line.back()}, {"[]", "{}"}))
      line = line.substr(1, line.size() - 2);
    if (line.find(',') != kNone && !line.starts_with('(')) separator = ',';
  }
  std::string scratch;
  for (std::string_view field; !line.empty();) {
    if (!take_field(line, separator, field, scratch))
      throw in.error("a quote is not closed on its line: {}", shown(in.rest_of_line()));
    if (field == "#" && separator == kBlanks) break;
    if (!field.empty()) fields.emplace_back(field);
  }
  return fields;
}

void append_name(std::string& out, std::string_view name, char after) {
  if (!name.empty() && name.find_first_of(" \t,;|\"") == kNone && name[0] != '#' && name[0] != '%' &&
      (name[0] != '(' || tuple_length(name) > 0)) {
    out += name;
  } else {
    out += '"';
    for (const char c : name) out.append(c == '"' ? 2 : 1, c);
    out += '"';
  }
  out += after;
}

std::string guard_formula(std::string_view name, bool csv) {
  return std::string(is_formula(name, csv) ? 1 : 0, '\'').append(name);
}

std::string_view unguard_formula(std::string_view field, bool csv) {
  return field.starts_with('\'') && is_formula(field, csv) ? field.substr(1) : field;
}

}  // namespace motley
