#include "graph/build/pairs.hpp"

#include "base/grow.hpp"
#include "base/parallel.hpp"

namespace motley {
namespace {

// Returns the union of the ids' bits.
template <class From, class To>
GlobalId copy_pairs(std::span<const Pair<From>> pairs, Pair<To>* out) {
  GlobalId bits = 0;
  for (const Pair<From>& pair : pairs) {
    bits |= pair.from | pair.to;
    *out++ = {static_cast<To>(pair.from), static_cast<To>(pair.to)};
  }
  return bits;
}

template <class To, class From>
Buffer<Pair<To>> with_width(Buffer<Pair<From>> pairs) {
  if constexpr (std::is_same_v<From, To>) {
    return pairs;
  } else {
    Buffer<Pair<To>> copy(pairs.size());
    for_blocks(0, pairs.size(), [&](std::size_t begin, std::size_t end) {
      copy_pairs<From>({&pairs.data()[begin], end - begin}, copy.data() + begin);
      memory::discard(pairs.data() + begin, (end - begin) * sizeof(Pair<From>));
    });
    return copy;
  }
}

}  // namespace

void PairPile::append(std::span<const PairList> lists) {
  std::vector<std::size_t> starts{size_};
  for (const PairList& list : lists) starts.push_back(starts.back() + list.size());
  const auto copy_fits = [&]<class Id>(Buffer<Pair<Id>>& pairs) {
    grow(pairs, starts.back());
    std::vector<GlobalId> bits(lists.size());
    for_shares(lists.size(),
               [&](std::size_t i) { bits[i] = copy_pairs<GlobalId>(lists[i], pairs.data() + starts[i]); });
    return std::all_of(bits.begin(), bits.end(),
                       [](GlobalId all) { return all <= std::numeric_limits<Id>::max(); });
  };
  while (!std::visit(copy_fits, pairs_)) pairs_ = take<GlobalId>();
  size_ = starts.back();
}

template <class Id>
Buffer<Pair<Id>> PairPile::take() {
  const auto convert = [&](auto& pairs) {
    pairs.resize(std::exchange(size_, 0));
    return with_width<Id>(std::move(pairs));
  };
  return std::visit(convert, pairs_);
}

template Buffer<Pair<std::uint32_t>> PairPile::take();
template Buffer<WidePair> PairPile::take();

}  // namespace motley
