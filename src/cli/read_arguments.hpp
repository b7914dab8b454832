#pragma once

#include "cli/arguments.hpp"
#include "io/input/input.hpp"

namespace motley::cli {

inline constexpr const char* kGraphHelp = "a file, - for standard input, or gen:KIND:SIZE[:SEED]";

// The options that say how to read a graph, but for --problem.
void add_read_arguments(Arguments& arguments, ReadOptions& options);

}  // namespace motley::cli
