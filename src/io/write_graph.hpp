#pragma once

#include <array>
#include <string>

#include "io/input/input.hpp"

namespace motley {

inline constexpr std::array<std::string_view, 5> kOutputFormats{"mtx", "metis", "dimacs", "edges", "motley"};

// The format that a path's extension asks for. Throws if it asks for none that can be written.
std::string output_format(const std::string& path);

// Collective. Only the formats `edges` and `motley` keep the vertices' labels.
void write_graph(Comm& comm, const std::string& path, const std::string& format, const Input& input);

}  // namespace motley
