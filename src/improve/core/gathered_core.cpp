#include "improve/core/gathered_core.hpp"

#include "graph/lists.hpp"
#include "shard/halo.hpp"
#include "speculate/speculative.hpp"

namespace motley {
namespace {

template <class Test>
std::vector<Vertex> those_of(const std::vector<Vertex>& vertices, const Test& test) {
  const auto pick = [&](std::size_t i, std::vector<Vertex>& out) {
    if (test(vertices[i])) out.push_back(vertices[i]);
  };
  return collect<Vertex>(0, vertices.size(), pick, kListGrain);
}

}  // namespace

std::optional<GatheredCore> GatheredCore::gather(Comm& comm, const Shard& shard, Color colors,
                                                 Offset most_entries, const Deadline& deadline) {
  GatheredCore core(comm, shard, colors);
  if (!core.peel(most_entries, deadline)) return {};
  core.copy();
  return core;
}

GatheredCore GatheredCore::among(Comm& comm, const Shard& shard, std::vector<Vertex> vertices) {
  GatheredCore core(comm, shard, 0);
  core.kept_ = std::move(vertices);
  core.copy();
  return core;
}

// Each step reads all lists that are left, so it gives up on a graph that goes slowly.
bool GatheredCore::peel(Offset most_entries, const Deadline& deadline) {
  constexpr std::uint64_t kLeastGain = 50;  // one part in this many
  std::vector<std::uint8_t> alive(shard_.size, 1);
  std::vector<Vertex> degrees(shard_.size);
  kept_.resize(shard_.owned());
  std::iota(kept_.begin(), kept_.end(), shard_.first);
  const auto count_living = [&](std::size_t i) {
    Vertex degree = 0;
    shard_.for_each_neighbor(kept_[i], [&](Vertex u) { degree += alive[u]; });
    degrees[kept_[i]] = degree;
    return std::max<Vertex>(degree, 1);
  };
  for (std::uint64_t before = std::numeric_limits<std::uint64_t>::max();;) {
    const std::uint64_t entries = comm_.sum(sum_over(0, kept_.size(), count_living, kListGrain));
    if (comm_.any(deadline.passed())) return false;
    if (entries <= most_entries) return true;
    if (before - entries <= entries / kLeastGain) return false;
    before = entries;
    layers_.push_back(those_of(kept_, [&](Vertex v) { return degrees[v] < colors_; }));
    kept_ = those_of(kept_, [&](Vertex v) { return degrees[v] >= colors_; });
    for (const Vertex v : layers_.back()) alive[v] = 0;
    update_ghosts(comm_, shard_, alive.data());
  }
}

// The core's ids keep the global order, so its lists come out sorted.
void GatheredCore::copy() {
  first_ = static_cast<Vertex>(comm_.sum_before(kept_.size()));
  std::vector<Vertex> ids(shard_.size, kNoVertex);
  for (Vertex i = 0; i < kept_.size(); ++i) ids[kept_[i]] = first_ + i;
  update_ghosts(comm_, shard_, ids.data());
  std::vector<Offset> degrees;
  std::vector<Vertex> targets;
  std::vector<GlobalId> input_ids;
  for (const Vertex v : kept_) {
    const std::size_t before = targets.size();
    shard_.for_each_neighbor(v, [&](Vertex u) {
      if (ids[u] != kNoVertex) targets.push_back(ids[u]);
    });
    if (shard_.given) {
      std::sort(targets.begin() + before, targets.end());
      targets.erase(std::unique(targets.begin() + before, targets.end()), targets.end());
    }
    degrees.push_back(targets.size() - before);
    input_ids.push_back(shard_.input_id(v));
  }
  if (comm_.rank() == comm_.size() - 1) degrees.push_back(0);
  Buffer<Offset> offsets = gather_all_items<Offset>(comm_, degrees);
  exclusive_scan(offsets);
  graph_ = whole_graph(std::move(offsets), gather_all_items<Vertex>(comm_, targets));
  input_ids_ = gather_all_items<GlobalId>(comm_, input_ids);
}

Codes GatheredCore::restrict(const Colors& colors) const {
  Codes mine(kept_.size());
  colors.visit([&](const auto* codes) {
    std::transform(kept_.begin(), kept_.end(), mine.begin(), [=](Vertex v) { return codes[v]; });
  });
  const Buffer<Code> all = gather_all_items<Code>(comm_, mine);
  return {all.begin(), all.end()};
}

void GatheredCore::write_back(const Codes& codes, Colors& colors) const {
  colors.visit([&](auto* narrow) {
    for (Vertex i = 0; i < kept_.size(); ++i) narrow[kept_[i]] = codes[first_ + i];
  });
}

// A peeled vertex has fewer than `colors_` neighbors in its own layer and those that come back before it.
Colors GatheredCore::extend(const Codes& codes) const {
  Coloring coloring{Colors(shard_.size, std::max(highest(codes), colors_))};
  write_back(codes, coloring.colors);
  const Task task{shard_};
  const std::unique_ptr<Kernel> kernel = make_list_kernel(comm_, task, {thread_count()}, coloring);
  kernel->exchange(Changed::only(kept_));

  // A step for each layer, which must be free of conflicts before the next.
  for (auto layer = layers_.rbegin(); layer != layers_.rend(); ++layer) {
    Schedule schedule{Schedule::Blocks::listed};
    schedule.sequence = Sequence::borrowed(layer->data(), layer->size());
    schedule.steps = {static_cast<Vertex>(layer->size())};
    color_speculatively(comm_, shard_, schedule, *kernel);
  }
  return std::move(coloring.colors);
}

}  // namespace motley
