#include "io/input/assemble.hpp"

#include "base/parallel.hpp"
#include "graph/build/build.hpp"
#include "io/text/limits.hpp"
#include "io/text/scanner.hpp"

namespace motley {
namespace {

Labels copy_of(const Labels& labels) {
  using Numbers = Buffer<std::uint64_t>;
  return {{},
          labels.kind,
          labels.base,
          Numbers::copy_of(labels.numbers),
          {Numbers::copy_of(labels.names.ends), Buffer<char>::copy_of(labels.names.text)}};
}

Input finish(Comm& comm, Built built, Side side, const std::optional<Sides>& sides, Labels labels,
             std::optional<Labels> row_labels = {}) {
  Input input{std::move(built.rows), std::move(labels), {},   {}, side, built.edges,
              built.self_loops,      built.repeats,     sides};
  input.labels.ranges = input.rows.ranges;
  if (side == Side::both) {
    input.row_labels = row_labels ? std::move(*row_labels) : copy_of(input.labels);
    recut_labels(comm, input.row_labels, other_ranges(input).count(comm.rank()));
  }
  recut_labels(comm, input.labels, colored_ranges(input).count(comm.rank()));
  return input;
}

}  // namespace

void check_shape(const Source& source, const Shape& shape, Side side) {
  if (const GlobalId most = std::max(shape.rows, shape.columns); most > limits::kVertices) {
    throw error_at(source.name(), shape.line, "{} vertices are more than the limit of {}", most,
                   limits::kVertices);
  }
  if (shape.rows == shape.columns) return;
  if (shape.symmetric) {
    throw error_at(source.name(), shape.line, "a symmetric matrix must be square, but this one is {} x {}",
                   shape.rows, shape.columns);
  }
  if (side == Side::vertices) {
    throw error_at(
        source.name(), shape.line,
        "the matrix is rectangular ({} x {}), so it is no graph; use --problem columns, rows or bicolor",
        shape.rows, shape.columns);
  }
}

EdgeCollector collector_for(const Source& source, Side side) {
  return {side == Side::vertices, source.comm().alone()};
}

Input assemble(const Source& source, const Shape& shape, EdgeCollector entries, Side side, Labels labels,
               std::optional<Labels> row_labels) {
  Comm& comm = source.comm();
  check_shape(source, shape, side);
  const std::uint64_t count = comm.sum(entries.size());
  if (const GlobalId most = std::max(shape.rows, shape.columns);
      most > 2 * count + limits::kUnnamedVertices) {
    throw error_at(
        source.name(), shape.line,
        "the header declares {} vertices for only {} entries; the limit is {} beyond two for each entry",
        most, count, limits::kUnnamedVertices);
  }
  if (side == Side::vertices) {
    return finish(comm, entries.build(comm, shape.rows), side, {}, std::move(labels));
  }
  const Sides sides = Sides::of(side, shape.rows, shape.columns);
  Built built = build_bipartite(comm, sides, entries.take_pairs(), side == Side::rows, shape.symmetric);
  return finish(comm, std::move(built), side, sides, std::move(labels), std::move(row_labels));
}

Input assemble(Comm& comm, Built graph, Side side, Labels labels) {
  if (side == Side::vertices) return finish(comm, std::move(graph), side, {}, std::move(labels));
  const Sides sides(graph.rows.ranges.total(), graph.rows.ranges.total());
  return finish(comm, build_bipartite(comm, std::move(graph.rows)), side, sides, std::move(labels));
}

}  // namespace motley
