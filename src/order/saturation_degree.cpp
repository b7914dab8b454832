// DSATUR (Brélaz): next comes the vertex whose neighbors show the most colors, then the one with the
// most uncolored neighbors, then the lowest. The order depends on the colors, so this colors as it
// goes; first fit along the sequence gives those colors again.
#include <algorithm>

#include "kernel/first_fit.hpp"
#include "order/order.hpp"

namespace motley {
namespace {

struct State {
  std::uint64_t low_codes;  // bit c: a neighbor has code c
  Vertex saturation;        // kNoVertex for a ghost or a colored vertex
  Vertex uncolored;         // neighbors
};

// The waiting vertices of one saturation. Nothing is updated in place: an entry is dropped or put
// back when it comes to the top and proves out of date. Most are outgrown before anyone looks, so
// they enter the heap only then.
class Queue {
 public:
  explicit Queue(Vertex saturation) : saturation_(saturation) {}

  void push(Vertex v, const State* states) {
    if (entries_.size() == entries_.capacity()) drop_outgrown(states);
    entries_.push_back(entry(v, states));
  }

  Vertex pop(const State* states) {
    while (!entries_.empty()) {
      while (heaped_ < entries_.size()) {
        if (outgrown(entries_[heaped_], states)) {
          entries_[heaped_] = entries_.back();
          entries_.pop_back();
        } else {
          std::push_heap(entries_.data(), entries_.data() + ++heaped_);
        }
      }
      if (entries_.empty()) break;
      std::pop_heap(entries_.data(), entries_.data() + heaped_--);
      const std::uint64_t top = entries_.back();
      entries_.pop_back();
      if (outgrown(top, states)) continue;
      if (top == entry(vertex_of(top), states)) return vertex_of(top);
      entries_.push_back(entry(vertex_of(top), states));
    }
    return kNoVertex;
  }

 private:
  static std::uint64_t entry(Vertex v, const State* states) { return make_key(states[v].uncolored, ~v); }
  static Vertex vertex_of(std::uint64_t entry) { return ~static_cast<Vertex>(entry); }
  bool outgrown(std::uint64_t entry, const State* states) const {
    return states[vertex_of(entry)].saturation != saturation_;
  }

  void drop_outgrown(const State* states) {
    std::erase_if(entries_, [&](std::uint64_t e) { return outgrown(e, states); });
    entries_.reserve(2 * entries_.size() + 16);
    heaped_ = 0;
  }

  Vertex saturation_;
  std::size_t heaped_ = 0;
  std::vector<std::uint64_t> entries_;
};

// The codes from 64 up that each vertex has seen, in a byte for each entry of its list.
class HighCodes {
 public:
  static constexpr Code kFirst = 64;

  explicit HighCodes(const Shard& shard) : shard_(shard) {}

  // Whether `code`, which `codes` does not hold yet, is new around v.
  bool add(Vertex v, Code code, const Code* codes) {
    const Code bit = code - kFirst;
    if (bit / 8 >= shard_.degree(v)) {
      bool known = false;
      shard_.for_each_neighbor(v, [&](Vertex u) { known |= codes[u] == code; });
      return !known;
    }
    if (bits_.empty()) bits_ = Buffer<std::uint8_t>::zeroed(shard_.entries());
    std::uint8_t& byte = bits_[shard_.entries(shard_.first, v) + bit / 8];
    return (std::exchange(byte, byte | 1U << bit % 8) >> bit % 8 & 1) == 0;
  }

 private:
  const Shard& shard_;
  Buffer<std::uint8_t> bits_;
};

}  // namespace

Sequence saturation_degree(const Shard& shard) {
  Buffer<State> states(shard.size);
  for_each_index(0, shard.size, [&](Vertex v) {
    states[v] = {0, shard.owns(v) ? 0 : kNoVertex, shard.degree(v)};
  });
  auto codes = Buffer<Code>::zeroed(shard.size);
  HighCodes high_codes(shard);
  FirstFit first_fit;

  // A vertex of saturation 0 has all its neighbors uncolored, so those wait in order of degree.
  const Sequence starts = largest_first(shard);
  const Vertex* start = starts.data();
  std::vector<Queue> queues(1, Queue(0));
  Sequence sequence(shard.owned());
  Vertex most = 0;
  for (Vertex& v : sequence) {
    while (most > 0 && (v = queues[most].pop(states.data())) == kNoVertex) --most;
    if (most == 0) {
      while (states[*start].saturation != 0) ++start;
      v = *start;
    }
    if (queues.size() == most + 1) queues.emplace_back(most + 1);
    const Code code = shard.visit([&](auto lists) { return first_fit(lists[v], codes.data()).code; });
    const std::uint64_t bit = code < HighCodes::kFirst ? std::uint64_t{1} << code : 0;
    states[v].saturation = kNoVertex;
    shard.for_each_neighbor(v, [&](Vertex u) {
      State& state = states[u];
      if (state.saturation == kNoVertex) return;
      --state.uncolored;
      if (bit != 0 ? (state.low_codes & bit) != 0 : !high_codes.add(u, code, codes.data())) return;
      state.low_codes |= bit;
      most = std::max(most, ++state.saturation);
      queues[state.saturation].push(u, states.data());
    });
    codes[v] = code;
  }
  return sequence;
}

}  // namespace motley
