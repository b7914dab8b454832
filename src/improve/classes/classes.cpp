#include "improve/classes/classes.hpp"

#include "shard/halo.hpp"

namespace motley {
namespace {

// A counting sort of vertex(0) to vertex(count - 1).
template <class Narrow, class VertexAt>
Buckets sort_by_code(const Narrow* codes, Code most, Vertex count, const VertexAt& vertex) {
  const std::size_t width = std::size_t{most} + 1;
  const Blocks<Vertex> blocks(0, count, std::max(kGrain, width));
  std::vector<std::vector<Vertex>> places(blocks.count());
  for_tasks(blocks.count(), [&](std::size_t b) {
    places[b].resize(width);
    for (Vertex i = blocks.start(b), end = blocks.start(b + 1); i < end; ++i) ++places[b][codes[vertex(i)]];
  });
  Buckets buckets{Buffer<Vertex>(count), std::vector<std::uint64_t>(width + 1)};
  Vertex next = 0;
  for (std::size_t code = 0; code < width; ++code) {
    for (std::vector<Vertex>& place : places) next += std::exchange(place[code], next);
    buckets.starts[code + 1] = next;
  }
  for_tasks(blocks.count(), [&](std::size_t b) {
    for (Vertex i = blocks.start(b), end = blocks.start(b + 1); i < end; ++i) {
      buckets.items[places[b][codes[vertex(i)]]++] = vertex(i);
    }
  });
  return buckets;
}

}  // namespace

Code count_classes(Comm& comm, const Shard& shard, const Colors& colors) {
  return static_cast<Code>(comm.max(colors.most(shard.first, shard.last)));
}

Classes::Classes(Comm& comm, const Shard& shard, Colors& colors) : comm_(comm), shard_(shard) {
  // The ranks must send codes of one width, and any of them may have widened its own.
  const Code most = count_classes(comm, shard, colors);
  const std::uint64_t widest = comm.max(colors.overflow());
  colors.make_room(static_cast<Code>(widest - 1));
  colors.visit([&](auto* codes) {
    if (!comm.alone()) update_ghosts(comm, shard, codes);
    const auto sort_run = [&](Vertex first, Vertex last) {
      return sort_by_code(codes, most, last - first, [=](Vertex i) { return first + i; });
    };
    owned_ = sort_run(shard.first, shard.last);
    for (const Link& link : shard.links) {
      const auto count = static_cast<Vertex>(link.shared.size());
      shared_.push_back(sort_by_code(codes, most, count, [&](Vertex i) { return link.shared[i]; }));
      ghosts_.push_back(sort_run(link.first, link.last));
    }
  });
  sizes_.resize(std::size_t{most} + 1);
  for (Code code = 1; code <= most; ++code) sizes_[code] = owned_[code].size();
  comm.reduce(sizes_, Reduction::sum);
}

// Both ends of a link know who is in the class, so only the codes travel.
void Classes::share(Code code, Colors& colors) const {
  if (comm_.alone()) return;
  std::vector<int> peers;
  std::vector<std::vector<Code>> outgoing;
  std::vector<std::uint64_t> counts;
  std::vector<std::size_t> links;
  for (std::size_t link = 0; link < shard_.links.size(); ++link) {
    const std::span<const Vertex> shared = shared_[link][code];
    if (shared.empty() && ghosts(link, code).empty()) continue;
    links.push_back(link);
    peers.push_back(shard_.links[link].rank);
    counts.push_back(ghosts(link, code).size());
    std::vector<Code>& out = outgoing.emplace_back(shared.size());
    colors.visit([&](const auto* codes) {
      for_each_index(0, out.size(), [&](std::size_t i) { out[i] = codes[shared[i]]; });
    });
  }
  const Inbox<Code> inbox = exchange_counted<Code>(comm_, peers, outgoing, counts);
  colors.visit([&](auto* codes) {
    for (std::size_t peer = 0; peer < peers.size(); ++peer) {
      const std::span<const Vertex> ghost = ghosts(links[peer], code);
      const std::span<const Code> in = inbox.from(peer);
      for_each_index(0, in.size(), [&](std::size_t i) { codes[ghost[i]] = in[i]; });
    }
  });
}

}  // namespace motley
