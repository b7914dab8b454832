#include "graph/generate/families.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "base/hash.hpp"

namespace motley {
namespace {

using Neighbors = std::vector<GlobalId>;

template <class Fill>
ListFamily vertex_by_vertex(GlobalId vertices, double degree, Fill fill) {
  const auto list = [fill](GlobalId first, GlobalId last, const ListFamily::Sink& sink) {
    Neighbors neighbors;
    for (GlobalId v = first; v < last; ++v) {
      neighbors.clear();
      fill(v, neighbors);
      sink(v, neighbors);
    }
  };
  return {vertices, degree, list};
}

// A random permutation of the ids below 2^scale. Each step can be undone, so no two ids meet.
class Shuffle {
 public:
  Shuffle(int scale, std::uint64_t seed)
      : mask_((GlobalId{1} << scale) - 1),
        half_(scale / 2 + 1),
        keys_{mix(seed, 1), mix(seed, 2), mix(seed, 3)} {}

  GlobalId operator()(GlobalId id) const {
    for (const std::uint64_t key : keys_) {
      id = (id * (key | 1) + (key >> 20)) & mask_;
      id ^= id >> half_;
    }
    return id;
  }

 private:
  GlobalId mask_;
  int half_;
  std::array<std::uint64_t, 3> keys_;
};

// Points in the unit square, in horizontal strips at least one radius high. Every strip has its share of
// the points, numbered from left to right. Coordinates are integers, so all machines agree on them.
class Plane {
 public:
  Plane(int scale, std::uint64_t seed) : points_(GlobalId{1} << scale), seed_(seed) {
    const double radius = 0.55 * std::sqrt(scale * std::numbers::ln2 / static_cast<double>(points_));
    radius_ = std::max<std::int64_t>(1, static_cast<std::int64_t>(radius * kSide));
    strips_ = std::min<GlobalId>(kSide / radius_, points_);
  }

  void operator()(GlobalId first, GlobalId last, const ListFamily::Sink& sink) const {
    auto s = static_cast<GlobalId>(__uint128_t{first} * strips_ / points_);
    std::array<Strip, 3> near{Strip{}, strip(s - 1), strip(s)};
    Neighbors neighbors;
    for (; s < strips_ && start(s) < last; ++s) {
      near = {std::move(near[1]), std::move(near[2]), strip(s + 1)};
      std::array<std::size_t, 3> left{};
      for (GlobalId v = std::max(first, start(s)); v < std::min(last, start(s + 1)); ++v) {
        neighbors.clear();
        for (int k = 0; k < 3; ++k)
          add_near(v, near[1].points[v - near[1].first], near[k], left[k], neighbors);
        sink(v, neighbors);
      }
    }
  }

 private:
  static constexpr std::int64_t kSide = std::int64_t{1} << 30;
  using Point = std::pair<std::int64_t, std::int64_t>;
  struct Strip {
    GlobalId first = 0;
    std::vector<Point> points;
  };

  GlobalId start(GlobalId s) const { return even_cut(points_, strips_, s); }

  Strip strip(GlobalId s) const {
    if (s >= strips_) return {};
    Strip made{start(s), std::vector<Point>(start(s + 1) - start(s))};
    Random random(mix(seed_, s));
    const std::uint64_t bottom = even_cut(kSide, strips_, s);
    const std::uint64_t height = even_cut(kSide, strips_, s + 1) - bottom;
    for (Point& point : made.points) {
      point.first = static_cast<std::int64_t>(random.below(kSide));
      point.second = static_cast<std::int64_t>(bottom + random.below(height));
    }
    std::sort(made.points.begin(), made.points.end());
    return made;
  }

  void add_near(GlobalId v, Point at, const Strip& strip, std::size_t& left, Neighbors& out) const {
    const std::vector<Point>& points = strip.points;
    while (left < points.size() && points[left].first < at.first - radius_) ++left;
    for (std::size_t i = left; i < points.size() && points[i].first < at.first + radius_; ++i) {
      const std::int64_t x = points[i].first - at.first;
      const std::int64_t y = points[i].second - at.second;
      if (x * x + y * y < radius_ * radius_ && strip.first + i != v) out.push_back(strip.first + i);
    }
  }

  GlobalId points_;
  std::uint64_t seed_;
  std::int64_t radius_;
  GlobalId strips_;
};

}  // namespace

ListFamily grid_family(GlobalId side) {
  return vertex_by_vertex(side * side * side, 6, [side](GlobalId v, Neighbors& out) {
    const std::array<GlobalId, 3> step{1, side, side * side};
    const std::array<GlobalId, 3> at{v % side, v / side % side, v / side / side};
    for (const int axis : {2, 1, 0}) {
      if (at[axis] > 0) out.push_back(v - step[axis]);
    }
    for (const int axis : {0, 1, 2}) {
      if (at[axis] + 1 < side) out.push_back(v + step[axis]);
    }
  });
}

ListFamily fem_family(GlobalId side) {
  static constexpr GlobalId kUnknowns = 3;
  return vertex_by_vertex(side * side * side * kUnknowns, 80, [side](GlobalId v, Neighbors& out) {
    const auto low = [](GlobalId at) { return at > 0 ? at - 1 : 0; };
    const auto high = [side](GlobalId at) { return std::min(at + 2, side); };
    const GlobalId point = v / kUnknowns;
    const std::array<GlobalId, 3> at{point % side, point / side % side, point / side / side};
    for (GlobalId z = low(at[2]); z < high(at[2]); ++z) {
      for (GlobalId y = low(at[1]); y < high(at[1]); ++y) {
        const GlobalId row = (z * side + y) * side;
        for (GlobalId u = (row + low(at[0])) * kUnknowns; u < (row + high(at[0])) * kUnknowns; ++u) {
          if (u != v) out.push_back(u);
        }
      }
    }
  });
}

ListFamily band_family(GlobalId vertices, std::uint64_t seed) {
  static constexpr GlobalId kReach = 300;
  static constexpr std::uint64_t kGap = std::numeric_limits<std::uint64_t>::max() / 10;
  return vertex_by_vertex(vertices, 1.8 * kReach, [vertices, seed](GlobalId v, Neighbors& out) {
    for (GlobalId u = v - std::min(v, kReach); u < std::min(vertices, v + kReach + 1); ++u) {
      if (u != v && mix(seed, std::max(u, v) * kReach + std::min(u, v)) > kGap) out.push_back(u);
    }
  });
}

ListFamily rgg_family(int scale, std::uint64_t seed) {
  return {GlobalId{1} << scale, 0.65 * scale, Plane(scale, seed)};
}

PairFamily scrambled_family(int scale, std::uint64_t seed) {
  const ListFamily rgg = rgg_family(scale, seed);
  const auto draw = [rgg, shuffle = Shuffle(scale, seed)](GlobalId first, GlobalId last, PairList& out) {
    rgg.list(first, last, [&](GlobalId v, std::span<const GlobalId> neighbors) {
      for (const GlobalId u : neighbors) {
        if (u < v) out.push_back({shuffle(v), shuffle(u)});
      }
    });
  };
  return {rgg.vertices, rgg.degree, rgg.vertices, draw};
}

// The quadrants' odds are those of Graph500: 57, 19, 19 and 5 in 100.
PairFamily rmat_family(int scale, std::uint64_t seed) {
  const auto draw = [=, shuffle = Shuffle(scale, seed)](std::uint64_t first, std::uint64_t last,
                                                        PairList& out) {
    for (std::uint64_t edge = first; edge < last; ++edge) {
      Random random(mix(seed, edge));
      WidePair pair{0, 0};
      std::uint64_t bits = 0;
      for (int level = 0; level < scale; ++level) {
        bits = level % 4 == 0 ? random.next() : bits >> 16;
        const std::uint64_t roll = (bits & 0xffff) * 100 >> 16;
        const GlobalId quadrant = GlobalId{roll >= 57} + GlobalId{roll >= 76} + GlobalId{roll >= 95};
        pair = {2 * pair.from + quadrant / 2, 2 * pair.to + quadrant % 2};
      }
      out.push_back({shuffle(pair.from), shuffle(pair.to)});
    }
  };
  return {GlobalId{1} << scale, 32, std::uint64_t{16} << scale, draw};
}

PairFamily random_family(int scale, std::uint64_t seed) {
  const GlobalId vertices = GlobalId{1} << scale;
  const auto draw = [=](std::uint64_t first, std::uint64_t last, PairList& out) {
    for (std::uint64_t edge = first; edge < last; ++edge) {
      out.push_back({mix(seed, 2 * edge) & (vertices - 1), mix(seed, 2 * edge + 1) & (vertices - 1)});
    }
  };
  return {vertices, 16, 8 * vertices, draw};
}

}  // namespace motley
