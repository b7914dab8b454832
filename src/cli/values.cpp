#include "cli/values.hpp"

#include <algorithm>

namespace motley::cli {

std::string list_names(std::span<const std::string_view> names) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    text.append(i == 0 ? "" : i + 1 < names.size() ? ", " : " or ").append(names[i]);
  }
  return text;
}

std::size_t parse_name(const std::string& word, std::span<const std::string_view> names) {
  const auto found = std::find(names.begin(), names.end(), word);
  if (found == names.end()) throw bad_input("'{}' is not one of {}", word, list_names(names));
  return found - names.begin();
}

char parse_separator(const std::string& word) {
  if (word == "tab" || word == "\\t") return '\t';
  if (word == "space") return ' ';
  if (word.size() == 1 && std::string_view(",;|: \t").find(word[0]) != std::string_view::npos) return word[0];
  throw bad_input("'{}' is not one of , ; | : tab and space", word);
}

}  // namespace motley::cli
