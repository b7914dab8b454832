// From a user's file to adjacency lists. docs/formats.md says what each format means.
#pragma once

#include "base/progress.hpp"
#include "io/input/input.hpp"

namespace motley {

// The values that ReadOptions::format may take.
std::vector<std::string_view> format_names();

// Collective. The source is a file, `-` or `gen:KIND:SIZE[:SEED]`.
Input read_graph(Comm& comm, const std::string& source, const ReadOptions& options, Progress& progress);

}  // namespace motley
