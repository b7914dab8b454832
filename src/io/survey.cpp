#include "io/survey.hpp"

#include <array>

#include "base/parallel.hpp"
#include "io/coloring_file.hpp"
#include "io/text/words.hpp"

namespace motley {
namespace {

Degrees degrees_of(Comm& comm, const Input& input, bool colored) {
  const Rows& rows = input.rows;
  const GlobalId first = rows.ranges.first(comm.rank());
  const auto counts = [&](std::size_t v) {
    return (!input.sides || input.sides->is_colored(first + v)) == colored;
  };
  const auto degree = [&](std::size_t v) { return rows.offsets[v + 1] - rows.offsets[v]; };
  return {~comm.max(max_over(0, rows.count(), [&](std::size_t v) { return counts(v) ? ~degree(v) : 0; })),
          comm.max(max_over(0, rows.count(), [&](std::size_t v) { return counts(v) ? degree(v) : 0; })),
          comm.sum(sum_over(0, rows.count(), [&](std::size_t v) { return counts(v) && degree(v) == 0; }))};
}

}  // namespace

Survey survey(Comm& comm, const Input& input) {
  Survey found{degrees_of(comm, input, true)};
  if (input.sides) {
    found.others = degrees_of(comm, input, false);
  } else if (input.vertices() > 0) {
    const std::vector<std::string> ends =
        spell_vertices(comm, input, std::array<GlobalId, 2>{0, input.vertices() - 1});
    const bool named = input.labels.kind == Labels::Kind::names;
    found.first_label = named ? shown(ends[0]) : ends[0];
    found.last_label = named ? shown(ends[1]) : ends[1];
  }
  return found;
}

}  // namespace motley
