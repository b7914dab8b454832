// The kernel for distance 1.
//
// In any order but the natural one, a thread marks its chunk before it colors it. Of two neighbors colored at
// once, at least one then sees the other's mark or color, so only vertices that saw a mark are suspects.
#include "kernel/first_fit.hpp"
#include "kernel/one_way.hpp"
#include "speculate/blocks.hpp"
#include "speculate/chunks.hpp"

namespace motley {
namespace {

// Few enough that hubs, which degree orders put side by side, seldom meet.
constexpr std::size_t kEntriesInChunk = 4096;
constexpr std::size_t kLongestChunk = 512;

struct alignas(kCacheLine) Leftovers {
  std::vector<Vertex> suspects;
  std::vector<Vertex> too_wide;  // left uncolored
};

// As walk does. Where the vertices are nearly a run of ids, their lists stream in unasked, and the codes that
// those name are fetched early instead, in a loop with no list ends.
template <class AnyList, class Narrow, class Visit>
void walk_ahead(AnyList lists, const Narrow* codes, Vertex size, std::span<const Vertex> vertices,
                std::size_t begin, std::size_t end, const Visit& visit) {
  constexpr std::size_t kBatch = 16;
  constexpr std::size_t kCachedBytes = std::size_t{1} << 20;
  constexpr Offset kMostFetched = 512;  // more would push each other out of the first-level cache
  for (; begin < end; begin += kBatch) {
    const bool more = begin + 3 * kBatch < vertices.size();
    const Vertex from = more ? vertices[begin + 2 * kBatch] : 0;
    const Vertex to = more ? vertices[begin + 3 * kBatch] : 0;
    const bool run = more && to - from <= 2 * kBatch;
    if (run && size * sizeof(Narrow) > kCachedBytes) {
      const Offset stop = std::min<Offset>(lists.offsets[to], lists.offsets[from] + kMostFetched);
      for (Offset at = lists.offsets[from]; at < stop; ++at) prefetch(codes + lists.targets[at]);
    }
    walk(lists, run ? vertices.first(std::min(begin + kBatch, end)) : vertices, begin,
         std::min(begin + kBatch, end), visit);
  }
}

template <class AnyList, class Narrow>
void color_chunk(AnyList lists, Narrow* codes, Vertex size, std::span<const Vertex> vertices,
                 std::size_t begin, std::size_t end, bool alone, Leftovers& left) {
  if (!alone) {
    for (std::size_t i = begin; i < end; ++i) store_relaxed(codes[vertices[i]], kOverflow<Narrow>);
    std::atomic_thread_fence(std::memory_order_seq_cst);
  }
  FirstFit first_fit;
  walk_ahead(lists, codes, size, vertices, begin, end, [&](Vertex v) {
    const Fit fit = first_fit(lists[v], codes, size);
    const bool fits = fit.code < kOverflow<Narrow>;
    store_relaxed(codes[v], fits ? fit.code : 0);
    if (!fits) left.too_wide.push_back(v);
    if (fits && fit.saw_marked) left.suspects.push_back(v);
  });
}

class ListKernel final : public Kernel {
 public:
  ListKernel(Comm& comm, const Shard& shard, const Workers& workers, Coloring& coloring)
      : Kernel(comm, shard, coloring), workers_(workers), colors_(coloring.colors) {}

  void color(std::span<const Vertex> vertices) override {
    if (vertices.empty()) return;
    const std::size_t least = workers_.chunk > 0 ? workers_.chunk : grain(vertices);
    const std::size_t chunk =
        workers_.chunk > 0 ? least
                           : std::clamp<std::size_t>(least * kEntriesInChunk / kGrain, 1, kLongestChunk);
    std::vector<Leftovers> left(std::clamp<std::size_t>(vertices.size() / least, 1, workers_.threads));
    Dealer dealer(static_cast<int>(left.size()));
    visit_both(shard_, colors_, [&](auto lists, auto* codes) {
      coloring_.count_team(on_threads(static_cast<int>(left.size()), [&](int thread, int team) {
        const std::size_t step = team == 1 ? vertices.size() : chunk;
        for (std::size_t at = thread * step; at < vertices.size(); at = dealer.next(thread, team) * step)
          color_chunk(lists, codes, shard_.size, vertices, at, std::min(at + step, vertices.size()),
                      team == 1, left[thread]);
      }));
    });
    std::vector<Vertex> too_wide;
    for (const Leftovers& each : left) {
      suspects_.insert(suspects_.end(), each.suspects.begin(), each.suspects.end());
      too_wide.insert(too_wide.end(), each.too_wide.begin(), each.too_wide.end());
    }
    if (!too_wide.empty()) colors_.widen();
    color(too_wide);
  }

  void color_dealt(Vertex begin, Vertex end) override {
    if (shard_.form == Form::one_way) return fit_one_way(shard_, colors_);
    const std::vector<Vertex> late = deal_chunks(shard_, workers_, begin, end, coloring_);
    suspects_.insert(suspects_.end(), late.begin(), late.end());
  }

  Changed color_long_blocks(const LongBlocks& blocks) override {
    blocks_ = local_blocks(shard_, blocks.cuts);
    return sweep_in_turns(comm_, shard_, workers_, blocks_, coloring_,
                          [&](const Changed& done) { exchange(done); });
  }

  std::vector<Vertex> find_conflicts(const Changed& changed) override {
    if (!blocks_.empty()) return conflicts_on_seams(std::exchange(blocks_, {}));
    std::vector<Vertex> losers = conflicts_of_threads(std::exchange(suspects_, {}));
    if (!shard_.links.empty() && shard_.links.front().first < shard_.first) {
      const std::vector<Vertex>& boundary = shard_.boundary;
      const std::span<const Vertex> run(std::lower_bound(boundary.begin(), boundary.end(), changed.first),
                                        std::lower_bound(boundary.begin(), boundary.end(), changed.last));
      losers = concatenate<Vertex>(
          {std::move(losers), beaten(changed.others, shard_.first), beaten(run, shard_.first)});
    }
    return ascending(losers, shard_.size);
  }

  void color_independent(std::span<const Vertex> vertices) override {
    const auto run = [&](std::size_t begin, std::size_t end) {
      fit_in_order(shard_, vertices.subspan(begin, end - begin), colors_);
    };
    coloring_.count_team(for_blocks(0, vertices.size(), run, kListGrain));
  }

  void color_exactly(Vertex begin, Vertex end) override {
    deal_chunks_exactly(shard_, workers_, begin, end, coloring_);
  }

  // The keys can only ask for the input's order; other orders have Jones-Plassmann.
  void enqueue(std::vector<Vertex> pending, std::span<const std::uint64_t> keys) override {
    by_input_ = !keys.empty() && shard_.migrated;
    pending_ = std::move(pending);
    colors_.make_room(static_cast<Code>(
        max_over(0, pending_.size(), [&](std::size_t i) { return shard_.length(pending_[i]) + 1; })));
  }

  // Threads cannot collide here: of two pending neighbors, the higher waits for the lower.
  std::vector<Vertex> color_ready() override {
    std::vector<Vertex> pending = pending_;
    // One thread gets as far as can be in one sweep; threads are worth it while each sweep halves what is
    // left.
    for (bool last = false, alone = workers_.threads == 1; !pending.empty() && !last;) {
      const std::size_t before = pending.size();
      const std::size_t least = alone ? before : 4 * grain(pending);
      last = before < 2 * least;
      pending = visit_both(shard_, colors_, [&](auto lists, auto* codes) {
        const auto sweep = [&](std::size_t begin, std::size_t end) {
          FirstFit first_fit;
          std::vector<Vertex> waiting;
          for (const Vertex v : std::span(pending).subspan(begin, end - begin)) {
            const auto holds_up = [&](Vertex u) {
              return load_relaxed(codes[u]) == 0 &&
                     (by_input_ ? shard_.input_ids[u] < shard_.input_ids[v] : u >= shard_.origin);
            };
            if (any_below(lists[v], by_input_ ? shard_.size : v, shard_.form, holds_up)) {
              waiting.push_back(v);
            } else {
              store_relaxed(codes[v], first_fit(lists[v], codes, shard_.size).code);
            }
          }
          return waiting;
        };
        return concatenate(map_blocks(0, pending.size(), sweep, least));
      });
      alone = 2 * pending.size() > before;
    }
    std::vector<Vertex> colored;
    std::set_difference(pending_.begin(), pending_.end(), pending.begin(), pending.end(),
                        std::back_inserter(colored));
    pending_ = std::move(pending);
    return colored;
  }

  bool can_start_over() const override { return true; }

 private:
  // How many of these vertices outweigh waking a thread. A rough mean of their degrees is enough.
  std::size_t grain(std::span<const Vertex> vertices) const {
    constexpr std::size_t kSamples = 32;
    std::uint64_t work = 0;
    for (std::size_t i = 0; i < kSamples && !vertices.empty(); ++i) {
      const Vertex v = vertices[even_cut(vertices.size(), kSamples, i)];
      work += shard_.work(v, v + 1);
    }
    return divide_up(kGrain * kSamples, work + 1);
  }

  // What check(v, its list, the codes, out) appends for these vertices.
  template <class Check>
  std::vector<Vertex> check_each(std::span<const Vertex> vertices, const Check& check) const {
    if (vertices.empty()) return {};
    return visit_both(shard_, colors_, [&](auto lists, const auto* codes) {
      const auto run = [&](std::size_t begin, std::size_t end) {
        std::vector<Vertex> out;
        walk_ahead(lists, codes, shard_.size, vertices, begin, end,
                   [&](Vertex v) { check(v, lists[v], codes, out); });
        return out;
      };
      return concatenate(map_blocks(0, vertices.size(), run, grain(vertices)));
    });
  }

  // A suspect may be either end.
  std::vector<Vertex> conflicts_of_threads(const std::vector<Vertex>& suspects) const {
    return check_each(suspects, [last = shard_.last](Vertex v, auto list, const auto* codes, auto& out) {
      for (const auto u : list) {
        if (u < last && codes[u] == codes[v] && u != v) out.push_back(std::max<Vertex>(u, v));
      }
    });
  }

  // Those that have the color of a neighbor below `bound`, in their order.
  std::vector<Vertex> beaten(std::span<const Vertex> vertices, Vertex bound) const {
    return check_each(
        vertices, [bound, form = shard_.form](Vertex v, auto list, const auto* codes, auto& out) {
          if (any_below(list, bound, form, [codes, code = codes[v]](Vertex u) { return codes[u] == code; }))
            out.push_back(v);
        });
  }

  std::vector<Vertex> conflicts_on_seams(std::vector<Block> blocks) {
    if (blocks.size() == 1 && comm_.alone()) return {};
    coloring_.block_colors = count_classes(comm_, shard_, colors_);
    align_palettes(comm_, shard_, blocks, coloring_.block_colors, colors_);
    std::erase_if(blocks, [](const Block& block) { return block.seam.empty(); });
    std::vector<std::vector<Vertex>> losers(blocks.size());
    for_tasks(blocks.size(), [&](std::size_t b) { losers[b] = beaten(blocks[b].seam, blocks[b].floor); });
    return concatenate(std::move(losers));
  }

  Workers workers_;
  Colors& colors_;
  std::vector<Vertex> suspects_;
  std::vector<Vertex> pending_;
  bool by_input_ = false;
  std::vector<Block> blocks_;  // from their coloring until their conflicts are found
};

}  // namespace

std::unique_ptr<Kernel> make_list_kernel(Comm& comm, const Task& task, const Workers& workers,
                                         Coloring& coloring) {
  return std::make_unique<ListKernel>(comm, task.shard, workers, coloring);
}

}  // namespace motley
