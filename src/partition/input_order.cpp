#include "base/parallel.hpp"
#include "comm/collectives.hpp"
#include "partition/partition.hpp"

namespace motley {

Buffer<Color> to_input_order(Comm& comm, const Shard& shard, std::span<const Color> owned_colors) {
  const Ranges& readers = shard.input_ranges;
  if (!shard.migrated) {
    Buffer<Color> colors(owned_colors.size());
    for_each_index(0, colors.size(), [&](std::size_t i) { colors[i] = owned_colors[i]; });
    return colors;
  }
  // Input ids ascend within a shard, so each reader's vertices are one run.
  const std::span<const GlobalId> ids(shard.input_ids.data() + shard.first, shard.owned());
  Buffer<Vertex> rows(ids.size());
  std::vector<std::span<const Vertex>> outgoing_rows;
  std::vector<std::span<const Color>> outgoing_colors;
  std::size_t begin = 0;
  for (int r = 0; r < comm.size(); ++r) {
    const std::size_t end = std::lower_bound(ids.begin(), ids.end(), readers.last(r)) - ids.begin();
    for_each_index(begin, end, [&](std::size_t i) { rows[i] = ids[i] - readers.first(r); });
    outgoing_rows.emplace_back(rows.data() + begin, end - begin);
    outgoing_colors.push_back(owned_colors.subspan(begin, end - begin));
    begin = end;
  }
  rows = route(comm, outgoing_rows).items;
  const Buffer<Color> arrived = route(comm, outgoing_colors).items;
  Buffer<Color> colors(rows.size());
  for_each_index(0, rows.size(), [&](std::size_t i) { colors[rows[i]] = arrived[i]; });
  return colors;
}

}  // namespace motley
