// The names of the options' values, in the order of their enumerators.
#pragma once

#include <array>
#include <string_view>

#include "motley/options.hpp"

namespace motley {

constexpr std::array<std::string_view, 4> names_of(Problem) {
  return {"distance1", "distance2", "columns", "rows"};
}

constexpr std::array<std::string_view, 7> names_of(Algorithm) {
  return {"speculative", "gm1", "gm2", "jp", "luby", "segments", "greedy"};
}

constexpr std::array<std::string_view, 9> names_of(Order) {
  return {"natural", "random", "lf", "llf", "sl", "sll", "sdl", "id", "dsatur"};
}

template <class Enum>
constexpr std::string_view name_of(Enum value) {
  return names_of(value).at(static_cast<std::size_t>(value));
}

}  // namespace motley
