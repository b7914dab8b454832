#include "io/input/assemble.hpp"

#include "base/parallel.hpp"
#include "graph/build/bipartite.hpp"
#include "io/text/limits.hpp"
#include "io/text/scanner.hpp"

namespace motley {
namespace {

bool colors_a_side(Problem problem) { return problem == Problem::columns || problem == Problem::rows; }

Input finish(Comm& comm, Built built, const std::optional<Sides>& sides, Labels labels) {
  Input input{std::move(built.rows), std::move(labels), {},   built.edges,
              built.self_loops,      built.repeats,     sides};
  input.labels.ranges = input.rows.ranges;
  recut_labels(comm, input.labels, colored_ranges(input).count(comm.rank()));
  return input;
}

}  // namespace

void check_shape(const Source& source, const Shape& shape, Problem problem) {
  if (const GlobalId most = std::max(shape.rows, shape.columns); most > limits::kVertices) {
    throw error_at(source.name(), shape.line, "{} vertices are more than the limit of {}", most,
                   limits::kVertices);
  }
  if (shape.rows == shape.columns) return;
  if (shape.symmetric) {
    throw error_at(source.name(), shape.line, "a symmetric matrix must be square, but this one is {} x {}",
                   shape.rows, shape.columns);
  }
  if (!colors_a_side(problem)) {
    throw error_at(
        source.name(), shape.line,
        "the matrix is rectangular ({} x {}), so it is no graph; use --problem columns or --problem rows",
        shape.rows, shape.columns);
  }
}

EdgeCollector collector_for(const Source& source, Problem problem) {
  return EdgeCollector(source.comm().alone() && !colors_a_side(problem));
}

Input assemble(const Source& source, const Shape& shape, EdgeCollector entries, Problem problem,
               Labels labels) {
  Comm& comm = source.comm();
  check_shape(source, shape, problem);
  const std::uint64_t count = comm.sum(entries.size());
  if (const GlobalId most = std::max(shape.rows, shape.columns);
      most > 2 * count + limits::kUnnamedVertices) {
    throw error_at(
        source.name(), shape.line,
        "the header declares {} vertices for only {} entries; the limit is {} beyond two for each entry",
        most, count, limits::kUnnamedVertices);
  }
  if (!colors_a_side(problem)) {
    return finish(comm, entries.build(comm, shape.rows), {}, std::move(labels));
  }
  const bool by_rows = problem == Problem::rows;
  const Sides sides = by_rows ? Sides(shape.rows, shape.columns) : Sides(shape.columns, shape.rows);
  Built built = build_bipartite(comm, sides, entries.take_pairs(), by_rows, shape.symmetric);
  return finish(comm, std::move(built), sides, std::move(labels));
}

Input assemble(Comm& comm, Built graph, Problem problem, Labels labels) {
  if (!colors_a_side(problem)) return finish(comm, std::move(graph), {}, std::move(labels));
  const Sides sides(graph.rows.ranges.total(), graph.rows.ranges.total());
  return finish(comm, build_bipartite(comm, std::move(graph.rows)), sides, std::move(labels));
}

}  // namespace motley
