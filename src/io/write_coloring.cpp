#include "comm/collectives.hpp"
#include "io/bytes/output_file.hpp"
#include "io/coloring_file.hpp"
#include "io/text/fields.hpp"

namespace motley {

void write_coloring(Comm& comm, const std::string& path, const Input& input, std::span<const Color> colors) {
  const Labels& labels = input.labels;
  const bool csv = format_extension(path) == "csv";
  const char separator = csv ? ',' : ' ';
  const GlobalId first = labels.ranges.first(comm.rank());
  const GlobalId first_colored = colored_ranges(input).first(comm.rank());
  OutputFile file(comm, path);
  if (csv) file.append_once("vertex,color\n");
  file.append(colors.size(), [&](std::size_t begin, std::size_t end, std::string& out) {
    GlobalId index = input.sides ? input.sides->colored_before(first + begin) : first + begin;
    for (std::size_t v = begin; v < end; ++v) {
      if (input.sides && !input.sides->is_colored(first + v)) continue;
      if (labels.kind == Labels::Kind::names) {
        append_name(out, guard_formula(labels.names[index - first_colored], csv), separator);
      } else {
        append_number(out, labels.number(index - first_colored, index), separator);
      }
      append_number(out, colors[v], '\n');
      ++index;
    }
  });
  file.commit();
}

std::vector<std::string> spell_vertices(Comm& comm, const Input& input, std::span<const GlobalId> ids) {
  const GlobalId first_colored = colored_ranges(input).first(comm.rank());
  std::vector<std::string> spelled;
  for (const GlobalId id : ids) {
    const int owner = input.labels.ranges.owner(id);
    std::string text;
    if (input.sides && !input.sides->is_colored(id)) {
      text = std::to_string(input.sides->others_before(id) + 1);
    } else if (owner == comm.rank()) {
      const GlobalId index = input.sides ? input.sides->colored_before(id) : id;
      text = input.labels.spell(index - first_colored, index);
    }
    broadcast_items(comm, text, owner);
    spelled.push_back(std::move(text));
  }
  return spelled;
}

}  // namespace motley
