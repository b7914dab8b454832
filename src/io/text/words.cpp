#include "io/text/words.hpp"

#include <algorithm>
#include <charconv>

namespace motley {
namespace {

// A real number taken apart. Its sign is dropped.
struct Decimal {
  std::string_view whole;
  std::string_view fraction;
  long exponent = 0;
};

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits =
      text.substr(0, std::find_if_not(text.begin(), text.end(), is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

bool take(std::string_view& text, std::string_view choices) {
  if (text.empty() || choices.find(text[0]) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

std::optional<Decimal> decimal(std::string_view text) {
  take(text, "+-");
  Decimal number{take_digits(text)};
  if (take(text, ".,")) number.fraction = take_digits(text);
  if (number.whole.empty() && number.fraction.empty()) return {};
  // Fortran has no room for the letter before an exponent of three digits.
  const bool bare = !number.fraction.empty() && text.size() == 4 && (text[0] == '-' || text[0] == '+');
  if (bare || take(text, "eEdD")) {
    const bool negative = text.starts_with('-');
    take(text, "+-");
    const std::string_view digits = take_digits(text);
    if (digits.empty() || digits.size() > 6) return {};
    std::from_chars(digits.data(), digits.data() + digits.size(), number.exponent);
    if (negative) number.exponent = -number.exponent;
  }
  return text.empty() ? std::optional(number) : std::nullopt;
}

}  // namespace

bool all_digits(std::string_view word) {
  return !word.empty() && std::all_of(word.begin(), word.end(), is_digit);
}

bool has_digit(std::string_view word) { return std::any_of(word.begin(), word.end(), is_digit); }

std::optional<std::uint64_t> whole_number(std::string_view word) {
  const std::optional<Decimal> number = decimal(word);
  // 1,000 may be one or a thousand, and 12e3 is more often a hexadecimal name than a number.
  if (!number || word[0] == '-' ||
      (word.find(',') != std::string_view::npos && number->fraction.size() == 3)) {
    return {};
  }
  if (word.find_first_of("eEdD") != std::string_view::npos &&
      word.find_first_of(".,+") == std::string_view::npos) {
    return {};
  }
  long places = static_cast<long>(number->whole.size()) + number->exponent;
  std::uint64_t value = 0;
  const auto shift_in = [&](int digit) {
    return !__builtin_mul_overflow(value, 10, &value) && !__builtin_add_overflow(value, digit, &value);
  };
  for (const std::string_view digits : {number->whole, number->fraction}) {
    for (const char c : digits) {
      if (places-- > 0 ? !shift_in(c - '0') : c != '0') return {};
    }
  }
  for (; places > 0 && value > 0; --places) {
    if (!shift_in(0)) return {};
  }
  return value;
}

bool is_real(std::string_view word) {
  if (decimal(word)) return true;
  take(word, "+-");
  return word.size() <= 8 && is_one_of(lowercase(word), {"nan", "inf", "infinity"});
}

bool is_zero(std::string_view real) {
  const std::optional<Decimal> number = decimal(real);
  const auto zeros = [](std::string_view digits) {
    return digits.find_first_not_of('0') == std::string_view::npos;
  };
  return number && zeros(number->whole) && zeros(number->fraction);
}

std::string lowercase(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> words_of(std::string_view line) {
  std::vector<std::string_view> words;
  for (line = trimmed(line); !line.empty(); line = trimmed(line.substr(words.back().size()))) {
    words.push_back(line.substr(0, std::find_if(line.begin(), line.end(), is_blank) - line.begin()));
  }
  return words;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::string extension_of(std::string_view path) {
  const std::size_t dot = path.find_last_of("./");
  return dot == std::string_view::npos || path[dot] == '/' ? "" : lowercase(path.substr(dot + 1));
}

std::string shown(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length > 56 && length < text.size() && (text[length] & 0xc0) == 0x80) --length;
  std::string safe = as_utf8(text.substr(0, length));
  std::replace_if(
      safe.begin(), safe.end(), [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7f; }, '?');
  return "'" + safe + (length < text.size() ? "...'" : "'");
}

}  // namespace motley
