#include "io/mesh/gmsh_repeats.hpp"

#include "base/hash.hpp"

namespace motley {
namespace {

// By a hash of each copy's items and their places.
template <class T>
bool is_repeated(Comm& comm, Spread<T>& array, std::uint64_t copies) {
  const std::uint64_t total = comm.sum(array.size());
  if (total % copies != 0) return false;
  array.assign(array.take_evenly(comm));
  std::vector<std::uint64_t> hashes(copies);
  std::uint64_t place = comm.sum_before(array.size());
  for (const T item : array.held()) {
    hashes[place / (total / copies)] += mix(place % (total / copies), item);
    ++place;
  }
  comm.reduce(hashes, Reduction::sum);
  return std::ranges::equal(hashes, std::vector(copies, hashes[0]));
}

}  // namespace

void drop_appended_copies(Comm& comm, RawMesh& mesh, std::uint64_t copies) {
  if (copies < 2 || !is_repeated(comm, mesh.node_tags, copies) || !is_repeated(comm, mesh.tags, copies) ||
      !is_repeated(comm, mesh.types, copies) || !is_repeated(comm, mesh.nodes, copies))
    return;
  mesh.zip(mesh, [&](auto& array, auto&) {
    const std::uint64_t kept = comm.sum(array.size()) / copies;
    auto items = array.take_evenly(comm);
    const std::uint64_t first = comm.sum_before(items.size());
    items.resize(std::min<std::uint64_t>(items.size(), kept - std::min(kept, first)));
    array.assign(std::move(items));
  });
}

}  // namespace motley
