// The command line. CLI11 is slow to compile, so it stays behind this one file.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "cli/values.hpp"

namespace CLI {
class App;
}

namespace motley::cli {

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
