#pragma once

#include <array>

#include "cli/arguments.hpp"
#include "cli/session.hpp"
#include "io/input/input.hpp"

namespace motley::cli {

// Runs on every rank, once the arguments are parsed. It fails by throwing an Error.
using Action = std::function<void(Session&)>;

struct Command {
  const char* name;
  const char* summary;
  Action (*declare)(Arguments&);
};

Action bench_command(Arguments& arguments);
Action color_command(Arguments& arguments);
Action verify_command(Arguments& arguments);
Action info_command(Arguments& arguments);
Action convert_command(Arguments& arguments);

inline constexpr std::array kCommands{
    Command{"color", "Color a graph", color_command},
    Command{"verify", "Check a coloring of a graph", verify_command},
    Command{"bench", "Time algorithms, orders and thread counts side by side", bench_command},
    Command{"info", "Show a graph's format, size and degrees", info_command},
    Command{"convert", "Write a graph in another format", convert_command},
};

// What the words ask for: a command, or printing the help or the version.
Action parse_command_line(int argc, char** argv);

inline constexpr const char* kGraphHelp = "a file, - for standard input, or gen:KIND:SIZE[:SEED]";

// The options that say how to read a graph, but for --problem.
void add_read_arguments(Arguments& arguments, ReadOptions& options);

}  // namespace motley::cli
