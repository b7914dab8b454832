// Gebremedhin and Manne (2000), Algorithms 1 and 2 as published: each of p threads colors one of p
// equal blocks, a scan of every edge finds the conflicts, and one thread repairs them. Algorithm 2
// colors everything again before the scan, class by class from the last.
#include <thread>

#include "base/stopwatch.hpp"
#include "graph/lists.hpp"
#include "kernel/first_fit.hpp"
#include "published/published.hpp"

namespace motley {
namespace {

// Lock step waits twice for each vertex. OpenMP's barrier then either sleeps too soon or, where
// ranks share cores, spins too long; and it could not let a failed thread leave.
class StepBarrier {
 public:
  // False if a thread has left.
  bool wait(int team) {
    const std::uint64_t all_here = (arrivals_.fetch_add(1, std::memory_order_acq_rel) / team + 1) * team;
    for (std::uint64_t spins = 0; arrivals_.load(std::memory_order_acquire) < all_here; ++spins) {
      if (left_) return false;
      if (spins > kSpins) std::this_thread::yield();
    }
    return true;
  }
  void leave() { left_ = true; }

 private:
  static constexpr std::uint64_t kSpins = 2000;  // some microseconds: longer than a step of a running thread
  std::atomic<std::uint64_t> arrivals_ = 0;
  std::atomic<bool> left_ = false;
};

std::span<const Vertex> block_of(std::span<const Vertex> vertices, int block, int blocks) {
  const std::size_t start = even_cut(vertices.size(), blocks, block);
  return vertices.subspan(start, even_cut(vertices.size(), blocks, block + 1) - start);
}

// Both return the threads that colored.
int color_at_will(const Shard& shard, std::span<const Vertex> vertices, int blocks, Colors& colors) {
  return for_tasks(blocks, [&](std::size_t b) {
    fit_in_order(shard, block_of(vertices, static_cast<int>(b), blocks), colors);
  });
}

// In each step every block chooses a color and then every block writes it, as on the paper's PRAM.
// The colors depend on the blocks alone, so threads beyond the cores would add only waiting.
template <class Narrow>
int color_in_lock_step(Lists lists, std::span<const Vertex> vertices, int blocks, Narrow* codes) {
  StepBarrier barrier;
  const auto take_steps = [&](int thread, int team) {
    FirstFit first_fit;
    std::vector<std::span<const Vertex>> mine;
    for (int b = thread; b < blocks; b += team) mine.push_back(block_of(vertices, b, blocks));
    std::vector<std::pair<Vertex, Code>> chosen;
    for (std::size_t step = 0, steps = divide_up(vertices.size(), blocks); step < steps; ++step) {
      chosen.clear();
      for (const auto block : mine) {
        if (step < block.size()) chosen.emplace_back(block[step], first_fit(lists[block[step]], codes).code);
      }
      if (!barrier.wait(team)) return;
      for (const auto& [v, code] : chosen) codes[v] = code;
      if (!barrier.wait(team)) return;
    }
  };
  return on_threads(std::min(blocks, omp_get_num_procs()), [&](int thread, int team) {
    try {
      take_steps(thread, team);
    } catch (...) {
      barrier.leave();
      throw;
    }
  });
}

class Phases {
 public:
  Phases(const Shard& shard, bool synchronous)
      : shard_(shard), synchronous_(synchronous), coloring_{colors_for_any_order(solo(), shard)} {}

  void color(std::span<const Vertex> sequence) {
    color_blocks(sequence);
    end_phase("color");
  }

  void recolor_by_classes(std::span<const Vertex> sequence) {
    const std::size_t conflicts = find_conflicts().size();
    coloring_.phases.back().conflicts = conflicts;
    Keys old_codes(sequence.size());
    coloring_.colors.visit([&](const auto* codes) {
      for_each_index(0, sequence.size(), [&](std::size_t i) { old_codes[i] = codes[sequence[i]]; });
    });
    const Sequence places = sort_by_key(0, old_codes);
    Sequence by_class(sequence.size());
    for_each_index(0, places.size(), [&](std::size_t i) { by_class[i] = sequence[places[i]]; });
    end_phase("classes", conflicts);

    coloring_.colors = colors_for_any_order(solo(), shard_);
    for (const Vertex* begin = places.begin(); begin != places.end();) {
      const Vertex* end = std::partition_point(begin, places.end(),
                                               [&](Vertex i) { return old_codes[i] == old_codes[*begin]; });
      color_blocks(std::span(by_class).subspan(begin - places.begin(), end - begin));
      begin = end;
    }
    end_phase("recolor");
  }

  Coloring detect_and_repair() && {
    const std::vector<Vertex> conflicts = find_conflicts();
    coloring_.conflicts = coloring_.phases.back().conflicts = conflicts.size();
    end_phase("detect", conflicts.size());
    color_at_will(shard_, conflicts, 1, coloring_.colors);
    end_phase("repair");
    return std::move(coloring_);
  }

 private:
  void color_blocks(std::span<const Vertex> vertices) {
    const auto in_lock_step = [&](auto* codes) {
      return color_in_lock_step(shard_.lists(), vertices, thread_count(), codes);
    };
    coloring_.count_team(synchronous_ ? coloring_.colors.visit(in_lock_step)
                                      : color_at_will(shard_, vertices, thread_count(), coloring_.colors));
  }

  // The lower end of each edge whose ends share a color.
  std::vector<Vertex> find_conflicts() const {
    return visit_both(shard_, coloring_.colors, [&](auto lists, const auto* codes) {
      const auto check = [=](Vertex v, std::vector<Vertex>& out) {
        Vertex highest_twin = 0;
        for (const Vertex u : lists[v]) highest_twin = std::max(highest_twin, codes[u] == codes[v] ? u : 0);
        if (highest_twin > v) out.push_back(v);
      };
      return collect<Vertex>(shard_.first, shard_.last, check, kListGrain);
    });
  }

  void end_phase(const char* name, std::uint64_t conflicts = 0) {
    const auto colors = coloring_.colors.visit([&](const auto* codes) {
      return static_cast<Color>(max_over(shard_.first, shard_.last, [=](Vertex v) { return codes[v]; }));
    });
    coloring_.phases.push_back({name, colors, conflicts, watch_.lap()});
  }

  Stopwatch watch_;
  const Shard& shard_;
  bool synchronous_;
  Coloring coloring_;
};

}  // namespace

Coloring color_gm1(const Shard& shard, std::span<const Vertex> sequence, bool synchronous) {
  Phases phases(shard, synchronous);
  phases.color(sequence);
  return std::move(phases).detect_and_repair();
}

Coloring color_gm2(const Shard& shard, std::span<const Vertex> sequence, bool synchronous) {
  Phases phases(shard, synchronous);
  phases.color(sequence);
  phases.recolor_by_classes(sequence);
  return std::move(phases).detect_and_repair();
}

}  // namespace motley
