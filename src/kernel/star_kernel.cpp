// The kernel for star coloring. Each worker colors by the sets that it knows. Where workers meet, the sets
// are then made anew from the colors, which shows the conflicts. A ghost's sets come from its owner, so no
// rank needs another's lists.
#include "kernel/kernel.hpp"
#include "kernel/star_fit.hpp"

namespace motley {
namespace {

class StarKernel final : public Kernel {
 public:
  using Vertices = std::vector<Vertex>;

  StarKernel(Comm& ranks, const Task& what, Coloring& result, bool scattered)
      : Kernel(ranks, what, result),
        codes_(result.colors.widest()),
        fit_(shard, codes_, scattered),
        sets_(fit_.sets()) {}

  // A vertex changes its neighbors' sets, and those of their neighbors.
  Traits traits() const override { return {.fewest_sharing = kFewestSharing, .reach = 2}; }

  void color(Run run, Access access, Leftovers& left) override {
    run.for_spans([&](std::span<const Vertex> vertices) {
      fit_.color(vertices, access);
      if (access == Access::shared)
        left.suspects.insert(left.suspects.end(), vertices.begin(), vertices.end());
    });
  }

  void finish(std::span<const Vertex> /*unfinished*/) override {}

  Vertices find_conflicts(std::span<const Vertex> suspects, const Changed& changed) override {
    if (comm.alone() && suspects.empty()) return {};
    watch(!suspects.empty());
    Vertices fresh(changed.last - changed.first);
    std::iota(fresh.begin(), fresh.end(), changed.first);
    fresh.insert(fresh.end(), changed.others.begin(), changed.others.end());
    std::erase_if(fresh, [&](Vertex v) { return watched_[v] == 0; });
    fresh = concatenate<Vertex>({std::move(fresh), std::exchange(fresh_ghosts_, {})});
    for (const Vertex v : fresh) fresh_[v] = 1;

    const Vertices near = around(fresh);
    for_each_index(
        0, near.size(), [&](std::size_t i) { fit_.recount(near[i]); }, kListGrain);
    const Vertices further = around(concatenate<Vertex>({near, send_sets(near)}));
    const auto bar = [&](std::size_t i, Vertices& out) { bar_and_judge(further[i], out); };
    Vertices beaten = collect<Vertex>(0, further.size(), bar, kListGrain);
    send_sets(further);
    for (const Vertex v : fresh) fresh_[v] = 0;

    Vertices losers;
    std::ranges::copy_if(beaten, std::back_inserter(losers), [&](Vertex v) { return shard.owns(v); });
    tell_owners(comm, shard, beaten, codes_, [&](Vertex v, Code) { losers.push_back(v); });
    return ascending(losers, shard.size);
  }

 private:
  void hear(const Received& received) override {
    for (const Vertex ghost : received.ghosts()) {
      if (codes_[ghost] != 0) fresh_ghosts_.push_back(ghost);
    }
  }

  // Threads that share the graph may meet anywhere. Between ranks, the middle edge of a path that spans two
  // has both ends within a step of the boundary, and what is barred follows from a step further.
  void watch(bool everywhere) {
    if (!fresh_.empty() && !everywhere) return;
    fresh_ = Buffer<std::uint8_t>::zeroed(shard.size);
    watched_.assign(shard.size, 0);
    std::fill(watched_.begin() + shard.first, watched_.begin() + shard.last, 1);
    if (everywhere) return;
    const Vertices zone = around(around(shard.boundary));
    watched_.assign(shard.size, 0);
    for (const Vertex v : zone) watched_[v] = 1;
  }

  // Ascending: the watched ones among these vertices and their neighbors.
  Vertices around(const Vertices& vertices) const {
    std::vector<std::uint8_t> near(shard.size);
    const auto mark = [&](Vertex u) { store_relaxed(near[u], 1); };
    const auto look = [&](std::size_t i) {
      const Vertex v = vertices[i];
      mark(v);
      if (shard.owns(v)) return shard.for_each_neighbor(v, mark);
      std::ranges::for_each(fit_.owned_neighbors(v), mark);
    };
    for_each_index(0, vertices.size(), look, kListGrain);
    return collect<Vertex>(shard.first, shard.last, [&](Vertex v, Vertices& out) {
      if ((near[v] & watched_[v]) != 0) out.push_back(v);
    });
  }

  // Returns the ghosts whose sets came.
  Vertices send_sets(const Vertices& changed) {
    struct Item {
      Vertex ghost;
      Code place;
      std::uint64_t seen;
      std::uint64_t twice;
      std::uint64_t barred;
    };
    std::vector<std::vector<Item>> outgoing;
    for (const Link& link : shard.links) {
      std::vector<Item>& out = outgoing.emplace_back();
      auto next = changed.begin();
      for (Vertex i = 0; i < link.shared.size(); ++i) {
        const Vertex v = link.shared[i];
        while (next != changed.end() && *next < v) ++next;
        if (next == changed.end() || *next != v || codes_[v] == 0) continue;
        sets_.for_each_word(v, [&](Code place, const ColorSets::Word& word) {
          if (place == 0 || word.seen != 0) out.push_back({i, place, word.seen, word.twice, word.barred});
        });
      }
    }
    const Inbox<Item> inbox = exchange_over_links(comm, shard, outgoing);
    Vertices ghosts;
    for (std::size_t l = 0; l < shard.links.size(); ++l) {
      for (const Item& item : inbox.from(l)) {
        const Vertex ghost = shard.links[l].first + item.ghost;
        if (item.place == 0) sets_.clear(ghosts.emplace_back(ghost));
        ColorSets::Word& word = sets_.word(ghost, item.place);
        word = {item.seen, item.twice, item.barred, word.next};
      }
    }
    return ghosts;
  }

  // Makes the vertex's barred set anew, and finds the conflicts on its edges. An edge is in conflict if its
  // ends have one color, or if it is the middle of a path of two colors. Its higher fresh end loses. If
  // neither end is fresh, the fresh neighbors that completed the path do.
  void bar_and_judge(Vertex v, Vertices& beaten) {
    const Code code = codes_[v];
    if (code == 0) return;
    std::vector<Code> spoiled;
    shard.for_each_neighbor(v, [&](Vertex u) {
      if (codes_[u] == 0) return;
      const bool barred = sets_.has_twice(u, code);
      if (barred) sets_.word(v, codes_[u] / ColorSets::kBits).barred |= ColorSets::bit_of(codes_[u]);
      if (codes_[u] != code && !(barred && sets_.has_twice(v, codes_[u]))) return;
      if (fresh_[v] != 0 || fresh_[u] != 0) {
        beaten.push_back(fresh_[v] == fresh_[u] ? std::max(u, v) : fresh_[v] != 0 ? v : u);
      } else {
        spoiled.push_back(codes_[u]);
      }
    });
    if (spoiled.empty()) return;
    std::sort(spoiled.begin(), spoiled.end());
    shard.for_each_neighbor(v, [&](Vertex u) {
      if (fresh_[u] != 0 && std::binary_search(spoiled.begin(), spoiled.end(), codes_[u]))
        beaten.push_back(u);
    });
  }

  Code* codes_;
  StarFit fit_;
  ColorSets& sets_;
  std::vector<std::uint8_t> watched_;  // the owned vertices whose sets another worker may have spoiled
  Buffer<std::uint8_t> fresh_;         // those colored in this round
  Vertices fresh_ghosts_;
};

}  // namespace

std::unique_ptr<Kernel> make_star_kernel(Comm& comm, const Task& task, Coloring& coloring, bool scattered) {
  return std::make_unique<StarKernel>(comm, task, coloring, scattered);
}

}  // namespace motley
