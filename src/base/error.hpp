#pragma once

#include <fmt/format.h>

#include <utility>

#include "motley/error.hpp"

namespace motley {

template <class... Args>
Error bad_input(fmt::format_string<Args...> text, Args&&... args) {
  return {Failure::bad_input, fmt::format(text, std::forward<Args>(args)...)};
}

template <class... Args>
Error machine_failure(fmt::format_string<Args...> text, Args&&... args) {
  return {Failure::machine, fmt::format(text, std::forward<Args>(args)...)};
}

// The exception being handled, as an Error. Call it inside a catch block.
Error current_error();

}  // namespace motley
