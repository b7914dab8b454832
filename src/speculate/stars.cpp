// Workers color at once, each by the sets that it knows. Where they meet, the sets are then made anew from
// the colors, which shows the conflicts. A ghost's sets come from its owner, so no rank needs another's
// lists.
#include "base/hash.hpp"
#include "kernel/star_fit.hpp"
#include "shard/halo.hpp"
#include "shard/reordered.hpp"
#include "speculate/paths.hpp"

namespace motley {
namespace {

class StarRounds {
 public:
  using Vertices = std::vector<Vertex>;

  StarRounds(Comm& comm, const Shard& shard, bool scattered)
      : comm_(comm), shard_(shard), fit_(shard, scattered), codes_(fit_.codes()), sets_(fit_.sets()) {}

  StarFit& fit() { return fit_; }

  // The middle edge of a path that spans two workers has both ends within a step of their border, and what
  // is barred follows from a step further.
  void watch_around(Vertices border) {
    fresh_ = Buffer<std::uint8_t>::zeroed(shard_.size);
    border.insert(border.end(), shard_.boundary.begin(), shard_.boundary.end());
    watched_.assign(shard_.size, 0);
    std::fill(watched_.begin() + shard_.first, watched_.begin() + shard_.last, 1);
    const Vertices zone = around(around(border));
    watched_.assign(shard_.size, 0);
    for (const Vertex v : zone) watched_[v] = 1;
  }

  // Collective. Spreads the colors of these vertices, and returns those that lost theirs again.
  Vertices settle(Vertices fresh) {
    std::erase_if(fresh, [&](Vertex v) { return watched_[v] == 0; });
    fresh = ascending(fresh, shard_.size);
    fresh = concatenate<Vertex>({fresh, send_codes(fresh)});
    for (const Vertex v : fresh) fresh_[v] = 1;
    const Vertices near = around(fresh);
    for_each_index(
        0, near.size(), [&](std::size_t i) { fit_.recount(near[i]); }, kListGrain);
    const Vertices further = around(concatenate<Vertex>({near, send_sets(near)}));
    const auto bar = [&](std::size_t i, Vertices& out) { bar_and_judge(further[i], out); };
    const Vertices beaten = collect<Vertex>(0, further.size(), bar, kListGrain);
    send_sets(further);
    for (const Vertex v : fresh) fresh_[v] = 0;

    Vertices losers;
    std::copy_if(beaten.begin(), beaten.end(), std::back_inserter(losers),
                 [&](Vertex v) { return shard_.owns(v); });
    if (!comm_.alone())
      tell_owners(comm_, shard_, beaten, codes_.data(), [&](Vertex v, Code) { losers.push_back(v); });
    losers = ascending(losers, shard_.size);
    for (const Vertex v : losers) codes_[v] = 0;
    send_codes(losers);
    return losers;
  }

 private:
  // Ascending: the watched ones among these vertices and their neighbors.
  Vertices around(const Vertices& vertices) const {
    std::vector<std::uint8_t> near(shard_.size);
    const auto mark = [&](Vertex u) { store_relaxed(near[u], 1); };
    const auto look = [&](std::size_t i) {
      const Vertex v = vertices[i];
      mark(v);
      if (shard_.owns(v)) return shard_.for_each_neighbor(v, mark);
      std::ranges::for_each(fit_.owned_neighbors(v), mark);
    };
    for_each_index(0, vertices.size(), look, kListGrain);
    return collect<Vertex>(shard_.first, shard_.last, [&](Vertex v, Vertices& out) {
      if ((near[v] & watched_[v]) != 0) out.push_back(v);
    });
  }

  // The ghosts whose codes have changed.
  Vertices send_codes(const Vertices& changed) {
    if (comm_.alone()) return {};
    Vertices sent;
    std::set_intersection(changed.begin(), changed.end(), shard_.boundary.begin(), shard_.boundary.end(),
                          std::back_inserter(sent));
    return update_ghosts(comm_, shard_, codes_.data(), Changed::only(sent)).ghosts();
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
    if (comm_.alone()) return {};
    std::vector<std::vector<Item>> outgoing;
    for (const Link& link : shard_.links) {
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
    const Inbox<Item> inbox = exchange_over_links(comm_, shard_, outgoing);
    Vertices ghosts;
    for (std::size_t l = 0; l < shard_.links.size(); ++l) {
      for (const Item& item : inbox.from(l)) {
        const Vertex ghost = shard_.links[l].first + item.ghost;
        if (item.place == 0) sets_.clear(ghosts.emplace_back(ghost));
        ColorSets::Word& word = sets_.word(ghost, item.place);
        word = {item.seen, item.twice, item.barred, word.next};
      }
    }
    return ghosts;
  }

  // Of an edge in conflict, the higher fresh end loses. If neither is fresh, those lose that made it the
  // middle of a path.
  void bar_and_judge(Vertex v, Vertices& beaten) {
    const Code code = codes_[v];
    if (code == 0) return;
    std::vector<Code> spoiled;
    shard_.for_each_neighbor(v, [&](Vertex u) {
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
    shard_.for_each_neighbor(v, [&](Vertex u) {
      if (fresh_[u] != 0 && std::binary_search(spoiled.begin(), spoiled.end(), codes_[u]))
        beaten.push_back(u);
    });
  }

  Comm& comm_;
  const Shard& shard_;
  StarFit fit_;
  Buffer<Code>& codes_;
  ColorSets& sets_;
  std::vector<std::uint8_t> watched_;
  Buffer<std::uint8_t> fresh_;
};

// The vertices with a neighbor that another thread may color.
std::vector<Vertex> border_of_threads(const Shard& shard, const Course& course) {
  if (course.threads == 1) return {};
  const std::vector<Vertex>& fences = course.fences;
  return collect<Vertex>(shard.first, shard.last, [&](Vertex v, std::vector<Vertex>& out) {
    const auto above = std::upper_bound(fences.begin(), fences.end(), v);
    const Vertex low = above == fences.begin() ? 0 : above[-1];
    const Vertex high = above == fences.end() ? kNoVertex : *above;
    const auto outside = [=](GlobalId u) { return u < low || u >= high; };
    const bool crosses = fences.empty() || shard.visit([&](auto lists) {
      const auto list = lists[v];
      if (shard.form != Form::sorted) return std::any_of(list.begin(), list.end(), outside);
      return !list.empty() && (outside(list.front()) || outside(list.back()));
    });
    if (crosses) out.push_back(v);
  });
}

}  // namespace

bool color_stars(Comm& comm, const Shard& shard, const Course& course, Coloring& coloring) {
  // A repair settles over half of its losers unless the graph is dense, and then turns are quicker.
  constexpr std::size_t kMostRepairs = 24;
  StarRounds rounds(comm, shard, course.scattered);
  if (!comm.alone() || course.threads > 1) rounds.watch_around(border_of_threads(shard, course));
  std::vector<Vertex> losers;
  for (std::size_t round = 0, done = 0;; ++round) {
    const bool unsettled = comm.any(!losers.empty());
    if (!unsettled && done == course.stages.size()) break;
    if (round - done > kMostRepairs) return false;
    const bool repair = unsettled && done + course.calm_stages >= course.stages.size();
    std::vector<Vertex> fresh = std::exchange(losers, {});
    // Two losers may follow each other from color to color, unless one of them waits now and then.
    if (!comm.alone() && repair && round > done) {
      const auto tries = [&](Vertex v) { return mix(round, shard.global_id(v)) % 4 != 0; };
      const auto waiting = std::stable_partition(fresh.begin(), fresh.end(), tries);
      losers.assign(waiting, fresh.end());
      fresh.erase(waiting, fresh.end());
    }
    rounds.fit().color(fresh, false);
    int team = 1;
    std::span<const Vertex> staged;
    if (!repair) {
      const std::vector<Vertex>& stage = course.stages[done++];
      staged = course.between(stage.front(), stage.back());
      team = course.for_each_run(stage, [&](std::span<const Vertex> run, std::size_t, bool shared) {
        rounds.fit().color(run, shared);
      });
      coloring.count_team(team);
    }
    if (!comm.any(comm.alone() ? team > 1 : !staged.empty() || !fresh.empty())) continue;
    fresh.insert(fresh.end(), staged.begin(), staged.end());
    const std::vector<Vertex> lost = rounds.settle(std::move(fresh));
    losers.insert(losers.end(), lost.begin(), lost.end());
    coloring.conflicts += lost.size();
    coloring.rounds += comm.alone() ? 0 : 1;
  }
  coloring.colors = Colors::from_codes(rounds.fit().codes());
  return true;
}

Colors color_stars_in_turns(Comm& comm, const Shard& shard, std::span<const std::uint64_t> keys) {
  Reordered reordered(comm, shard, keys, Reordered::Onto::all_ranks);
  Shard stretch = make_shard(comm, reordered.take_rows());
  add_second_layer(comm, stretch, {});
  StarRounds rounds(comm, stretch, true);
  rounds.watch_around({});
  for (int turn = 0; turn < comm.size(); ++turn) {
    std::vector<Vertex> mine(turn == comm.rank() ? stretch.owned() : 0);
    std::iota(mine.begin(), mine.end(), stretch.first);
    rounds.fit().color(mine, false);
    if (turn + 1 < comm.size()) rounds.settle(std::move(mine));
  }
  const Buffer<Color> colors = Colors::from_codes(rounds.fit().codes()).plain(stretch.first, stretch.last);
  return reordered.bring_back(colors);
}

}  // namespace motley
