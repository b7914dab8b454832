#pragma once

#include "cli/arguments.hpp"
#include "io/input.hpp"

namespace motley::cli {

inline constexpr const char* kGraphHelp = "a file, - for standard input, or gen:KIND:SIZE[:SEED]";

// The options that say how to read a graph, but for --problem.
inline void add_read_arguments(Arguments& arguments, ReadOptions& options) {
  arguments.heading("Reading");
  arguments.text("--format", "F", options.format, "the graph's format, where its content should not decide");
}

}  // namespace motley::cli
