// What single words of a text file mean.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/unicode.hpp"

namespace motley {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool ends_word(char c) { return c == '\n' || is_blank(c); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool all_digits(std::string_view word);
bool has_digit(std::string_view word);

// The value of 12, +12, 12.0 or 1.2e+01, exactly, if it is whole and fits in 64 bits.
std::optional<std::uint64_t> whole_number(std::string_view word);

// Any real number as C or Fortran prints it, with a decimal point or comma.
bool is_real(std::string_view word);
bool is_zero(std::string_view real);

std::string lowercase(std::string_view text);
std::string_view trimmed(std::string_view text);
std::vector<std::string_view> words_of(std::string_view line);
bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words);

// In lower case, without the dot.
std::string extension_of(std::string_view path);

// In quotes, cut short and safe for a terminal.
std::string shown(std::string_view text);

}  // namespace motley
