#include "io/input/labels.hpp"

#include "graph/build/deliver.hpp"

namespace motley {

Names recut_names(Comm& comm, const Names& names, std::uint64_t wanted) {
  Buffer<std::uint64_t> lengths(names.size());
  std::adjacent_difference(names.ends.begin(), names.ends.end(), lengths.begin());
  Names moved{recut(comm, std::move(lengths), wanted)};
  std::partial_sum(moved.ends.begin(), moved.ends.end(), moved.ends.begin());
  Buffer<char> text(names.size() == 0 ? 0 : names.ends[names.size() - 1]);
  std::copy_n(names.text.begin(), text.size(), text.begin());
  moved.text = recut(comm, std::move(text), wanted == 0 ? 0 : moved.ends[wanted - 1]);
  return moved;
}

void recut_labels(Comm& comm, Labels& labels, std::uint64_t wanted) {
  if (comm.alone()) return;
  if (labels.kind == Labels::Kind::numbers) labels.numbers = recut(comm, std::move(labels.numbers), wanted);
  if (labels.kind == Labels::Kind::names) labels.names = recut_names(comm, labels.names, wanted);
}

}  // namespace motley
