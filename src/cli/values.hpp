// The values of options, from their words.
#pragma once

#include <charconv>
#include <span>
#include <string>

#include "base/error.hpp"
#include "base/options.hpp"

namespace motley::cli {

// Each throws, with the cause, unless the whole word is one of the values allowed.
template <class Number>
Number parse_number(const std::string& word, Number least, Number most = std::numeric_limits<Number>::max()) {
  Number value{};
  const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
  if (error == std::errc() && end == word.data() + word.size() && value >= least && value <= most)
    return value;
  throw bad_input("'{}' is not a {}number from {} to {}", word, std::is_integral_v<Number> ? "whole " : "",
                  least, most);
}

std::size_t parse_name(const std::string& word, std::span<const std::string_view> names);

template <class Enum>
Enum parse_choice(const std::string& word) {
  return static_cast<Enum>(parse_name(word, names_of(Enum())));
}

// "a, b or c"
std::string list_names(std::span<const std::string_view> names);

char parse_separator(const std::string& word);

}  // namespace motley::cli
