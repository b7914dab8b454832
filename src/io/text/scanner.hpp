// The cursor that all text formats share. Its text is whole lines, each ending in LF, and then padding,
// so nothing here checks for the end but more(). Lines are counted only when a message needs one.
#pragma once

#include <bit>
#include <cstring>

#include "base/error.hpp"
#include "io/text/words.hpp"

namespace motley {

std::uint64_t count_lines(std::string_view text);

// For text within a binary file, whose name then holds the place.
inline constexpr std::uint64_t kNoLine = 0;

inline std::string place_in(std::string_view file, std::uint64_t line) {
  return line == kNoLine ? std::string(file) : fmt::format("{}:{}", file, line);
}

template <class... Args>
Error error_at(std::string_view file, std::uint64_t line, fmt::format_string<Args...> text, Args&&... args) {
  return bad_input("{}: {}", place_in(file, line), fmt::format(text, std::forward<Args>(args)...));
}

// The numbers that a file may use for the vertices, rows or columns that it declares.
struct IndexRange {
  std::string_view what;
  std::uint64_t count;
  std::uint64_t base = 1;
};

class Scanner {
 public:
  Scanner(std::string_view text, std::string_view file, std::uint64_t first_line = 1)
      : at_(text.data()), text_(text), file_(file), first_line_(first_line) {}

  bool more() const { return at_ < text_.data() + text_.size(); }
  std::size_t offset() const { return at_ - text_.data(); }
  std::uint64_t line() const;
  std::string place() const { return place_in(file_, line()); }
  const char* position() const { return at_; }
  void advance(std::size_t bytes) { at_ += bytes; }

  // The next character that is no blank; the cursor moves up to it.
  char peek() {
    while (is_blank(*at_)) ++at_;
    return *at_;
  }
  bool at_line_end() { return peek() == '\n'; }

  std::string_view rest() const { return text_.substr(offset()); }
  std::string_view rest_of_line() const { return rest().substr(0, rest().find('\n')); }
  void next_line() { at_ += *at_ == '\n' ? 1 : rest_of_line().size() + 1; }
  std::string_view take_line() {
    const std::string_view taken = rest_of_line();
    at_ += taken.size() + 1;
    return taken;
  }

  // Passes empty lines and those that start with one of the marks. False if no other is left.
  bool find_content(std::string_view comment_marks) {
    for (; more(); next_line()) {
      const char c = peek();
      if (is_digit(c) || (c != '\n' && comment_marks.find(c) == std::string_view::npos)) return true;
    }
    return false;
  }

  // The same before a header of numbers, where prose among the comments is one that has lost its mark.
  bool find_header(std::string_view comment_marks);

  std::uint64_t count_content(std::string_view comment_marks) {
    std::uint64_t lines = 0;
    for (; find_content(comment_marks); next_line()) ++lines;
    return lines;
  }

  // Empty at the end of a line.
  std::string_view word() {
    peek();
    const char* const begin = at_;
    while (!ends_word(*at_)) ++at_;
    return {begin, at_};
  }

  // Reads up to 15 digits at `at` with no branch on each, and returns how many there are (16 for more).
  static int read_digits(const char* at, std::uint64_t& value) {
    const int count = read_eight(at, value);
    if (count < 8) [[likely]] {
      return count;
    }
    static constexpr std::uint64_t kTens[] = {1, 10, 100, 1000, 10'000, 100'000, 1'000'000, 10'000'000, 0};
    std::uint64_t low = 0;
    const int rest = read_eight(at + 8, low);
    value = value * kTens[rest] + low;
    return 8 + rest;
  }

  std::uint64_t number(std::string_view what) {
    peek();
    std::uint64_t value = 0;
    const int digits = read_digits(at_, value);
    if (digits == 0 || digits == 16 || !ends_word(at_[digits])) [[unlikely]] {
      const std::string_view text = word();
      return Scanner(*this).unusual_number(text, what);
    }
    at_ += digits;
    return value;
  }

  // Counted from 0.
  std::uint64_t index(const IndexRange& range) {
    const std::uint64_t value = number(range.what);
    if (value - range.base >= range.count) [[unlikely]] {
      Scanner(*this).refuse_index(value, range);
    }
    return value - range.base;
  }

  // The same for a field that the caller has cut out.
  std::uint64_t index(std::string_view field, const IndexRange& range) const;

  // Where a real number in its usual form ends; `at` if there is none.
  static const char* skip_plain_real(const char* at) {
    const char* const digits = at + (*at == '-' ? 1 : 0);
    const char* end = skip_digits(digits);
    if (*end == '.') end = skip_digits(end + 1);
    if (end == digits || !is_digit(end[-1])) return at;
    const bool exponent = (*end | 0x20) == 'e' && (end[1] == '-' || end[1] == '+') && is_digit(end[2]);
    return exponent ? skip_digits(end + 2) : end;
  }

  // Passes a value or weight, checking its form without computing it.
  void skip_real(std::string_view what) {
    peek();
    if (const char* const end = skip_plain_real(at_); end > at_ && ends_word(*end)) [[likely]] {
      at_ = end;
    } else {
      const std::string_view text = word();
      Scanner(*this).check_real(text, what);
    }
  }

  void check_real(std::string_view text, std::string_view what) const;

  template <class... Args>
  Error error(fmt::format_string<Args...> text, Args&&... args) const {
    return error_at(file_, line(), text, std::forward<Args>(args)...);
  }

 private:
  static constexpr std::uint64_t kOnes = 0x0101010101010101;

  // Eight characters, the first lowest, with each digit turned into its value.
  static std::uint64_t load(const char* at) {
    std::uint64_t bytes = 0;
    std::memcpy(&bytes, at, sizeof bytes);
    if constexpr (std::endian::native == std::endian::big) bytes = __builtin_bswap64(bytes);
    return bytes ^ kOnes * '0';
  }
  static int leading_digits(std::uint64_t bytes) {
    return std::countr_zero(((bytes + kOnes * 6) | bytes) & kOnes * 0xf0) / 8;
  }
  static const char* skip_digits(const char* at) {
    for (int count = 8; count == 8; at += count) count = leading_digits(load(at));
    return at;
  }
  static int read_eight(const char* at, std::uint64_t& value) {
    std::uint64_t bytes = load(at);
    const int count = leading_digits(bytes);
    bytes = count == 0 ? 0 : bytes << (64 - 8 * count);
    bytes = (bytes * (10 << 8 | 1) >> 8) & 0x00ff00ff00ff00ff;
    bytes = (bytes * (100 << 16 | 1) >> 16) & 0x0000ffff0000ffff;
    value = bytes * (std::uint64_t{10'000} << 32 | 1) >> 32;
    return count;
  }

  // These are called on a copy, so that the cursor itself can stay in a register.
  std::uint64_t unusual_number(std::string_view text, std::string_view what) const;
  [[noreturn]] void refuse_index(std::uint64_t value, const IndexRange& range) const;

  const char* at_;
  std::string_view text_;
  std::string_view file_;
  std::uint64_t first_line_;
};

}  // namespace motley
