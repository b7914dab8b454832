#include "kernel/acyclic_fit.hpp"

namespace motley {

template <class AnyList, bool kShared>
class AcyclicFit::Worker {
 public:
  Worker(AcyclicFit& fit, AnyList lists)
      : fit_(fit), lists_(lists), codes_(fit.codes_), nodes_(fit.nodes_.data()) {}

  bool color(Vertex v) {
    // Of two neighbors that begin at once, at least one sees the other's mark.
    if constexpr (kShared) __atomic_store_n(&codes_[v], kBusy, __ATOMIC_SEQ_CST);
    Code code = 0;
    if (group_neighbors(v)) {
      code = first_free();
      if (!enter(v, code)) code = 0;
    }
    for (const Code group : groups_) lasts_[group] = kNone;
    __atomic_store_n(&codes_[v], code, __ATOMIC_RELEASE);
    return code != 0;
  }

 private:
  using Node = std::uint32_t;
  static constexpr Node kNone = kNoVertex;
  static constexpr Code kBusy = kOverflow<Code>;

  struct Table {
    Node begin;
    Node size;
  };

  // The colored neighbors are chained by code.
  struct Member {
    Table table;
    Node before;
  };

  static constexpr std::uint64_t pack(Code code, Node parent) { return std::uint64_t{code} << 32 | parent; }
  static constexpr Code code_in(std::uint64_t node) { return static_cast<Code>(node >> 32); }
  std::uint64_t read(Node node) const { return __atomic_load_n(&nodes_[node], __ATOMIC_ACQUIRE); }

  bool change(Node node, std::uint64_t from, std::uint64_t to) {
    if constexpr (kShared)
      return __atomic_compare_exchange_n(&nodes_[node], &from, to, false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE);
    nodes_[node] = to;
    return true;
  }

  Table table_of(Vertex v) const { return {static_cast<Node>(lists_.offsets[v] + v), lists_.degree(v) + 1}; }

  // The node of this code, or the free place for it, or none.
  Node place_in(Table table, Code code) const {
    Node at = code < table.size ? code : code % table.size;
    for (Node left = table.size; left > 0; --left, at = at + 1 == table.size ? 0 : at + 1) {
      if (const Code there = code_in(read(table.begin + at)); there == code || there == 0)
        return table.begin + at;
    }
    return kNone;
  }

  Node root_of(Node node) {
    for (;;) {
      const std::uint64_t here = read(node);
      const auto parent = static_cast<Node>(here);
      const auto grandparent = static_cast<Node>(read(parent));
      if (parent == grandparent) return parent;
      __atomic_store_n(&nodes_[node], pack(code_in(here), grandparent), __ATOMIC_RELEASE);
      node = grandparent;
    }
  }

  // The joint root, or none if they had one before. The lower root stays, so threads cannot link a ring.
  Node join(Node one, Node other) {
    for (;;) {
      one = root_of(one);
      other = root_of(other);
      if (one == other) return kNone;
      const Node low = std::min(one, other);
      const Node high = std::max(one, other);
      const Code code = code_in(read(high));
      if (change(high, pack(code, high), pack(code, low))) return low;
    }
  }

  bool group_neighbors(Vertex v) {
    members_.clear();
    groups_.clear();
    forks_.clear();
    for (const auto u : lists_[v]) {
      const Code code = __atomic_load_n(&codes_[u], kShared ? __ATOMIC_SEQ_CST : __ATOMIC_RELAXED);
      if (code == 0 || u == v) continue;
      if (code == kBusy) return false;
      if (code >= lasts_.size()) lasts_.resize(code + 1, kNone);
      const Node before = std::exchange(lasts_[code], static_cast<Node>(members_.size()));
      if (before == kNone) {
        groups_.push_back(code);
      } else if (members_[before].before == kNone) {
        forks_.push_back(code);
      }
      members_.push_back({table_of(static_cast<Vertex>(u)), before});
    }
    return true;
  }

  // Adds the members that it looks at to `looks`.
  bool closes_cycle(Code code, std::vector<Node>& roots, std::size_t& looks) {
    constexpr std::size_t kFewRoots = 16;  // more are sorted, and not compared in pairs
    for (const Code group : forks_) {
      roots.clear();
      for (Node m = lasts_[group]; m != kNone; m = members_[m].before) {
        ++looks;
        const Node node = place_in(members_[m].table, code);
        if (node == kNone || code_in(read(node)) != code) continue;
        const Node root = root_of(node);
        const auto few = roots.begin() + std::min(roots.size(), kFewRoots);
        if (std::find(roots.begin(), few, root) != few) return true;
        roots.push_back(root);
      }
      if (roots.size() <= kFewRoots) continue;
      std::sort(roots.begin(), roots.end());
      if (std::adjacent_find(roots.begin(), roots.end()) != roots.end()) return true;
    }
    return false;
  }

  bool is_free(Code code, std::vector<Node>& roots, std::size_t& looks) {
    return (code >= lasts_.size() || lasts_[code] == kNone) && !closes_cycle(code, roots, looks);
  }

  // Hubs are each other's neighbors, so they end up on one thread, and each tries hundreds of codes. The idle
  // threads take a part of those, once the search has proved long.
  Code first_free() {
    constexpr std::size_t kLooksAlone = 512;
    Code code = 1;
    for (std::size_t looks = 0; kShared || looks < kLooksAlone; ++code) {
      if (is_free(code, roots_, looks)) return code;
    }
    return first_free_together(code);
  }

  [[gnu::noinline]] Code first_free_together(Code first) {
    std::atomic<Code> best = kBusy;
    on_threads(thread_count(), [&](int thread, int team) {
      std::vector<Node> roots;
      std::size_t looks = 0;
      Code code = first + thread;
      while (code < best && !is_free(code, roots, looks)) code += team;
      for (Code seen = best; code < seen && !best.compare_exchange_weak(seen, code);) {
      }
    });
    return best;
  }

  // Adds a neighbor to a tree, or begins one. None if it is in that tree already.
  Node attach(Table table, Code code, Node tree) {
    for (;;) {
      const Node node = place_in(table, code);
      if (node == kNone) {
        fit_.spoiled_ = true;
        return kNone;
      }
      if (code_in(read(node)) == code) return tree == kNone ? node : join(tree, node);
      const Node parent = tree == kNone ? node : tree;
      if (read(node) == 0 && change(node, 0, pack(code, parent))) return parent;
    }
  }

  bool enter(Vertex v, Code code) {
    roots_.clear();
    for (const Code group : groups_) {
      Node tree = kNone;
      for (Node m = lasts_[group]; m != kNone; m = members_[m].before) {
        if (tree = attach(members_[m].table, code, tree); tree == kNone) return false;
      }
      roots_.push_back(tree);
    }
    for (std::size_t g = 0; g < groups_.size(); ++g)
      store_relaxed(nodes_[place_in(table_of(v), groups_[g])], pack(groups_[g], roots_[g]));
    return true;
  }

  AcyclicFit& fit_;
  AnyList lists_;
  Code* codes_;
  std::uint64_t* nodes_;
  std::vector<Member> members_;
  std::vector<Node> lasts_;   // by code, a member
  std::vector<Code> groups_;  // the codes that have one
  std::vector<Code> forks_;   // and those that have several
  std::vector<Node> roots_;
};

AcyclicFit::AcyclicFit(const Shard& shard, Code* codes, bool scattered)
    : shard_(shard), scattered_(scattered), codes_(codes) {
  const std::uint64_t nodes = shard.entries() + shard.size + shard.origin;
  if (nodes >= kNoVertex) {
    throw machine_failure(
        "an acyclic coloring takes up to {} vertices and entries, not {}; a star coloring will do",
        kNoVertex - 1, nodes);
  }
  nodes_ = Buffer<std::uint64_t>::zeroed(nodes);
}

void AcyclicFit::color(std::span<const Vertex> vertices, Access access, std::vector<Vertex>& losers) {
  shard_.visit([&]<class AnyList>(AnyList lists) {
    const auto run = [&](auto worker) {
      const auto color = [&](Vertex v) {
        if (!worker.color(v)) losers.push_back(v);
      };
      if (!scattered_) return walk(lists, vertices, color);
      const auto early = [&](Vertex u) {
        prefetch(&codes_[u]);
        prefetch(lists.offsets + u);
      };
      const auto late = [&](Vertex u) {
        const std::uint64_t* const table =
            nodes_.data() + (load_relaxed(codes_[u]) != 0 ? lists.offsets[u] + u : 0);
        prefetch(table);
        prefetch(table + std::min<Vertex>(lists.degree(u), kCacheLine / sizeof(*table)));
      };
      walk_fetching(lists, vertices, early, late, color);
    };
    access == Access::shared ? run(Worker<AnyList, true>(*this, lists))
                             : run(Worker<AnyList, false>(*this, lists));
  });
}

}  // namespace motley
