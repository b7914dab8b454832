// Rows of a table, as spreadsheets write and read them.
#pragma once

#include <array>
#include <bit>
#include <charconv>

#include "io/text/scanner.hpp"

namespace motley {

inline constexpr char kBlanks = ' ';  // as a separator: any run of spaces and tabs

// The length of the (0, 1) that the text starts with, or 0. A separator within it separates nothing.
std::size_t tuple_length(std::string_view text);

// Takes the next field off a line, without its quotes and outer blanks, and returns false if a quote is
// left open. The field may point into `scratch`.
bool take_field(std::string_view& line, char separator, std::string_view& field, std::string& scratch);

// The first `most` fields, less the empty ones at the end.
std::vector<std::string> fields_of(std::string_view line, char separator, std::size_t most = 256);

// A vertex and its neighbors, from `v a b`, or with a colon from `v: a b` or `v: [a, b]`.
std::vector<std::string> list_fields(const Scanner& in, bool colon, char separator);

// As a spreadsheet writes a formula that failed.
inline bool is_cell_error(std::string_view cell) {
  return is_one_of(cell, {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#NV"});
}

inline void append_number(std::string& out, std::uint64_t number, char after) {
  char digits[24];
  char* const end = std::to_chars(digits, digits + 20, number).ptr;
  *end = after;
  out.append(digits, end + 1 - digits);
}

// How much append_number adds.
inline std::size_t printed_size(std::uint64_t number) {
  static constexpr auto kPowers = [] {
    std::array<std::uint64_t, 20> powers{0, 10};
    for (std::size_t i = 2; i < powers.size(); ++i) powers[i] = 10 * powers[i - 1];
    return powers;
  }();
  const std::size_t digits = std::bit_width(number) * 1233 >> 12;  // by log10(2); it may be one short
  return digits + (number >= kPowers[digits] ? 1 : 0) + 1;
}

// Appends a name so that take_field gives it back whole, whatever the separator.
void append_name(std::string& out, std::string_view name, char after);

// A name with an apostrophe before it if a spreadsheet would run it, and the inverse. A CSV file is
// guarded against all of = + - @, other text against = alone.
std::string guard_formula(std::string_view name, bool csv);
std::string_view unguard_formula(std::string_view field, bool csv);

}  // namespace motley
