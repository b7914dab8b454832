#include "pipeline/plan/sample.hpp"

#include "base/hash.hpp"
#include "base/parallel.hpp"
#include "comm/collectives.hpp"

namespace motley {

Form sample_form(Comm& comm, const Shard& shard) {
  if (!shard.given) return Form::sorted;
  // On a small graph a wrong guess costs little, and the sample must cost less.
  constexpr Vertex kVerticesPerSample = 128;
  constexpr std::size_t kSamples = 128;
  constexpr Vertex kLongestRead = 1024;
  const std::size_t samples = std::min<std::size_t>(kSamples, divide_up(shard.owned(), kVerticesPerSample));
  constexpr std::size_t kMostRead = 8192;  // entries; long lists show their form in few samples
  std::size_t read = 0;
  Form form = Form::sorted;
  Random random(0);
  shard.visit([&](auto lists) {
    for (std::size_t i = 0; i < samples && read < kMostRead && form != Form::one_way; ++i) {
      const auto v = static_cast<Vertex>(shard.first + random.below(shard.owned()));
      const auto list = lists[v].first(std::min(lists.degree(v), kLongestRead));
      if (list.empty()) continue;
      read += list.size();
      if (!std::is_sorted(list.begin(), list.end())) form = Form::unsorted;
      const auto u = list[random.below(list.size())];
      if (u < shard.first || u >= shard.last || lists.degree(static_cast<Vertex>(u)) > kLongestRead) continue;
      if (!shard.names(static_cast<Vertex>(u), v)) form = Form::one_way;
    }
  });
  return static_cast<Form>(comm.max(static_cast<std::uint64_t>(form)));
}

Form form_at_faults(Comm& comm, const Shard& shard, const Verdict& verdict) {
  if (!shard.given) return Form::sorted;
  shard.source->check_ids();
  const auto form_at = [&](GlobalId id, GlobalId other) {
    if (id - shard.base >= shard.owned() || id == other) return Form::sorted;
    return shard.visit([&](auto lists) {
      const auto list = lists[shard.local_bound(id)];
      if (!shard.names(shard.local_bound(id), shard.local_bound(other))) return Form::one_way;
      return std::is_sorted(list.begin(), list.end()) ? Form::sorted : Form::unsorted;
    });
  };
  auto least = static_cast<std::uint64_t>(Form::one_way);
  for (const Fault& fault : verdict.first_faults) {
    const Form mine = std::max(form_at(fault.first, fault.second), form_at(fault.second, fault.first));
    least = std::min(least, comm.max(static_cast<std::uint64_t>(mine)));
  }
  return static_cast<Form>(least);
}

Diagonals find_diagonals(Comm& comm, const Task& task, bool closed) {
  const Shard& nets = task.nets();
  const auto count =
      static_cast<std::int64_t>(task.sides ? task.sides->colored() : task.shard.global_vertices());
  const auto row_of = [&](Vertex net) {
    return static_cast<std::int64_t>(task.sides ? task.sides->others_before(nets.input_id(net))
                                                : nets.input_id(net));
  };
  const auto diagonal_of = [&](Vertex member, std::int64_t row) {
    return static_cast<std::int64_t>(task.index_of(member)) - row;
  };

  // The longest of a few nets in the middle of each shard names the diagonals.
  constexpr Vertex kLooks = 8;
  std::vector<std::int64_t> diagonals;
  const Vertex middle = nets.first + (nets.owned() - std::min(nets.owned(), kLooks)) / 2;
  for (Vertex net = middle; net < std::min(middle + kLooks, nets.last); ++net) {
    if (!task.is_open_net(net) || nets.length(net) <= diagonals.size()) continue;
    diagonals.clear();
    nets.for_each_entry(net, [&](Vertex u) { diagonals.push_back(diagonal_of(u, row_of(net))); });
  }
  const std::uint64_t best = comm.max(diagonals.size() << 32 | comm.rank());
  broadcast_items(comm, diagonals, static_cast<int>(best % (std::uint64_t{1} << 32)));
  if (diagonals.empty()) return {};
  std::sort(diagonals.begin(), diagonals.end());

  // A periodic matrix has entries in its corners, which a row or two of each diagonal may show.
  const std::uint64_t most_odd = std::min<std::uint64_t>(2 * diagonals.size(), count / 8);
  std::atomic<std::uint64_t> odd = 0;
  for_blocks(nets.first, nets.last, [&](Vertex begin, Vertex end) {
    for (Vertex net = begin; net < end && odd.load(std::memory_order_relaxed) <= most_odd; ++net) {
      if (!task.is_open_net(net)) continue;
      const std::int64_t row = row_of(net);
      const auto inside = std::lower_bound(diagonals.begin(), diagonals.end(), count - row) -
                          std::lower_bound(diagonals.begin(), diagonals.end(), -row);
      if (nets.length(net) != inside) ++odd;
    }
  });
  if (comm.sum(odd) > most_odd) return {};

  if (closed) diagonals.insert(std::lower_bound(diagonals.begin(), diagonals.end(), 0), 0);
  diagonals.erase(std::unique(diagonals.begin(), diagonals.end()), diagonals.end());
  const auto width = static_cast<std::uint64_t>(diagonals.back() - diagonals.front()) + 1;
  if (width > diagonals.size()) return {true};
  const auto strays = [&, low = diagonals.front()](Vertex net) {
    bool stray = false;
    if (task.is_open_net(net))
      nets.for_each_entry(net, [&, from = row_of(net) + low](Vertex u) {
        stray |= static_cast<std::uint64_t>(diagonal_of(u, from)) >= width;
      });
    return stray;
  };
  return {true,
          comm.any(sum_over(nets.first, nets.last, strays, kListGrain) > 0) ? 0 : static_cast<Code>(width)};
}

}  // namespace motley
