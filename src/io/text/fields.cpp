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

bool take_field(std::string_view& line, char separator, std::string_view& field, std::string& scratch) {
  const auto separates = [&](char c) { return separator == kBlanks ? is_blank(c) : c == separator; };
  const auto take_plain = [&] {
    const std::string_view plain =
        line.substr(0, std::find_if(line.begin(), line.end(), separates) - line.begin());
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

void append_name(std::string& out, std::string_view name, char after) {
  if (!name.empty() && name.find_first_of(" \t,;|\"") == kNone && name[0] != '#' && name[0] != '%') {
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
