#include "io/read_graph.hpp"

#include <array>
#include <set>

#include "graph/generate/generate.hpp"
#include "io/formats/readers.hpp"

namespace motley {
namespace {

struct Format {
  std::string_view name;
  bool (*matches)(const Source&);
  Input (*read)(Source&, const ReadOptions&);
};

bool is_edge_list(const Source& source) {
  refuse_other_formats(source);
  return true;
}

// In the order of testing: formats that carry a mark come before those told by their shape.
constexpr std::array kFormats{
    Format{"motley", is_motley, read_motley},
    Format{"mtx", is_matrix_market, read_matrix_market},
    Format{"harwell-boeing", is_harwell_boeing, read_harwell_boeing},
    Format{"dimacs-binary", is_dimacs_binary, read_dimacs_binary},
    Format{"pace", is_pace, read_dimacs},
    Format{"dimacs", is_dimacs, read_dimacs},
    Format{"grail", is_grail, read_grail},
    Format{"mtx", is_bare_matrix, read_matrix_market},
    Format{"metis", is_metis, read_metis},
    Format{"edges", is_edge_list, read_edge_list},
};

const Format& choose_format(const Source& source, const ReadOptions& options) {
  refuse_non_graphs(source);
  std::string_view name = options.format;
  if (options.header || options.separator || !options.columns.empty()) {
    if (!name.empty() && name != "edges")
      throw bad_input("--header, --separator and --columns are for edge lists, not for --format {}", name);
    if (name.empty() && !is_matrix_market(source) && !is_motley(source) && !is_dimacs(source)) name = "edges";
  }
  for (const Format& format : kFormats) {
    if (name.empty() ? format.matches(source) : name == format.name) return format;
  }
  throw bad_input("unknown format {}", shown(name));
}

}  // namespace

std::vector<std::string_view> format_names() {
  std::set<std::string_view> names;
  for (const Format& format : kFormats) names.emplace(format.name);
  return {names.begin(), names.end()};
}

Input read_graph(Comm& comm, const std::string& source, const ReadOptions& options, Progress& progress) {
  if (is_recipe(source)) {
    progress.begin("generate");
    Input input = assemble(comm, generate(comm, source), options.side);
    input.format = "generated";
    input.side = options.side;
    return input;
  }
  progress.begin("read");
  Source file(comm, source, options.member, &progress);
  const Format& format = choose_format(file, options);
  Input input = format.read(file, options);
  input.format = format.name;
  input.side = options.side;
  return input;
}

}  // namespace motley
