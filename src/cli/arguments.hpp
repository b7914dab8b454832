// The command line. CLI11 is slow to compile, so it stays behind this one file.
#pragma once

#include <charconv>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "base/error.hpp"
#include "base/options.hpp"

namespace CLI {
class App;
}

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

// Declares what one command takes. A name without a dash is a required positional argument.
class Arguments {
 public:
  using Take = std::function<void(const std::string& word)>;

  explicit Arguments(CLI::App& command) : command_(command) {}

  void examples(const std::string& text);
  void heading(const std::string& text) { heading_ = text; }  // for the options that follow

  void flag(const std::string& name, bool& value, const std::string& help);
  void one(const std::string& name, const std::string& placeholder, const std::string& help,
           const Take& take);

  // Positional: one word or more. An option: values with commas between them.
  void many(const std::string& name, const std::string& placeholder, const std::string& help,
            const Take& take);

  void text(const std::string& name, const std::string& placeholder, std::string& value,
            const std::string& help) {
    one(name, placeholder, help, [&value](const std::string& word) {
      if (word.empty()) throw bad_input("the value is empty");
      value = word;
    });
  }

  // Those of kOptions under one heading of the help, or with these names.
  void options(Settings& settings, Topic topic);
  void options(Settings& settings, std::initializer_list<std::string_view> names);

 private:
  template <class Option>
  void declare(const Option& option, Settings& settings);

  CLI::App& command_;
  std::string heading_ = "Options";
};

}  // namespace motley::cli
