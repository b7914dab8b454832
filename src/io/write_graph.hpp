#pragma once

#include <string>

#include "io/input.hpp"

namespace motley {

// The format that a path's extension asks for. Throws if it asks for none that can be written.
std::string output_format(const std::string& path);

// Collective. The format is mtx, metis, dimacs, edges or motley; only the last two keep the vertices' labels.
void write_graph(Comm& comm, const std::string& path, const std::string& format, const Input& input);

}  // namespace motley
