#include "io/input.hpp"

#include <array>

#include "graph/generate.hpp"
#include "io/readers.hpp"

namespace motley {
namespace {

struct Format {
  std::string_view name;
  bool (*matches)(const Source&);
  Input (*read)(Source&, const ReadOptions&);
};

// In the order of testing: formats that carry a mark come before those told by their shape.
constexpr std::array kFormats{
    Format{"mtx", is_matrix_market, read_matrix_market},
    Format{"dimacs-binary", is_dimacs_binary, read_dimacs_binary},
    Format{"pace", is_pace, read_dimacs},
    Format{"dimacs", is_dimacs, read_dimacs},
    Format{"grail", is_grail, read_grail},
    Format{"mtx", is_bare_matrix, read_matrix_market},
    Format{"metis", [](const Source&) { return true; }, read_metis},
};

const Format& choose_format(const Source& source, const std::string& name) {
  for (const Format& format : kFormats) {
    if (name.empty() ? format.matches(source) : name == format.name) return format;
  }
  throw bad_input("unknown format {}", shown(name));
}

}  // namespace

Ranges colored_ranges(const Input& input) {
  Ranges ranges = input.labels.ranges;
  if (input.sides) {
    for (GlobalId& start : ranges.starts) start = input.sides->colored_before(start);
  }
  return ranges;
}

Input read_graph(Comm& comm, const std::string& source, const ReadOptions& options, Progress& progress) {
  if (is_recipe(source)) {
    progress.begin("generate");
    Input input = assemble(comm, generate(comm, source), options.problem);
    input.format = "generated";
    return input;
  }
  progress.begin("read");
  Source file(comm, source, options.member, &progress);
  const Format& format = choose_format(file, options.format);
  Input input = format.read(file, options);
  input.format = format.name;
  return input;
}

}  // namespace motley
