#include "graph/generate/generate.hpp"

#include <charconv>

#include "base/parallel.hpp"
#include "graph/generate/families.hpp"

namespace motley {
namespace {

// Lists each vertex twice, for its degree and for its neighbors, and so needs no memory but the result.
template <class Id>
Rows list_rows(const ListFamily& family, const Ranges& ranges, int rank) {
  const GlobalId first = ranges.first(rank);
  const auto list_all = [&](const ListFamily::Sink& sink) {
    const auto list = [&](GlobalId begin, GlobalId end) { family.list(begin, end, sink); };
    for_blocks(first, ranges.last(rank), list, kGrain / 8);
  };
  Buffer<Offset> offsets = Buffer<Offset>::zeroed(ranges.count(rank) + 1);
  list_all([&](GlobalId v, std::span<const GlobalId> neighbors) { offsets[v - first] = neighbors.size(); });
  Buffer<Id> targets(exclusive_scan(offsets));
  list_all([&](GlobalId v, std::span<const GlobalId> neighbors) {
    Id* out = targets.data() + offsets[v - first];
    for (const GlobalId u : neighbors) *out++ = static_cast<Id>(u);
  });
  return {ranges, std::move(offsets), std::move(targets)};
}

Built make(Comm& comm, const ListFamily& family) {
  const Ranges ranges = Ranges::even(family.vertices, comm.size());
  const GlobalId count = ranges.count(comm.rank());
  check_room(count, static_cast<double>(count) * family.degree);
  Rows rows = has_narrow_ids(family.vertices) ? list_rows<std::uint32_t>(family, ranges, comm.rank())
                                              : list_rows<GlobalId>(family, ranges, comm.rank());
  const std::uint64_t entries = comm.sum(rows.offsets[count]);
  return {std::move(rows), entries / 2};
}

Built make(Comm& comm, const PairFamily& family) {
  // Draws whose pairs stay in cache until they are stored.
  constexpr std::uint64_t kStep = std::uint64_t{1} << 15;
  const GlobalId count = divide_up(family.vertices, comm.size());
  check_room(count, 1.5 * static_cast<double>(count) * family.degree);
  const Ranges draws = Ranges::even(family.draws, comm.size());
  const std::uint64_t last = draws.last(comm.rank());
  PairPile pile;
  std::vector<PairList> lists(2 * thread_count());
  for (std::uint64_t at = draws.first(comm.rank()); at < last; at += kStep * lists.size()) {
    for_shares(lists.size(), [&](std::size_t i) {
      PairList list = std::move(lists[i]);
      list.clear();
      if (at + i * kStep < last) family.draw(at + i * kStep, std::min(at + (i + 1) * kStep, last), list);
      lists[i] = std::move(list);
    });
    pile.append(lists);
  }
  lists.clear();
  return build_rows(comm, family.vertices, std::move(pile));
}

}  // namespace

Built generate(Comm& comm, std::string_view recipe) {
  std::vector<std::string_view> words;
  for (std::size_t at = 0; at <= recipe.size(); at += words.back().size() + 1) {
    words.push_back(recipe.substr(at, recipe.find(':', at) - at));
  }
  if (words.size() < 3 || words.size() > 4) {
    throw bad_input("{}: a generated graph is named gen:KIND:SIZE[:SEED], as in gen:grid:100", recipe);
  }
  const auto number = [&](std::string_view word, std::string_view what, std::uint64_t least,
                          std::uint64_t most) {
    std::uint64_t value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc() || end != word.data() + word.size() || value < least || value > most) {
      throw bad_input("{}: the {} must be a whole number from {} to {}", recipe, what, least, most);
    }
    return value;
  };
  const std::uint64_t seed = words.size() > 3 ? number(words[3], "seed", 0, ~std::uint64_t{0}) : 1;
  const auto side = [&] { return number(words[2], "size, the grid's side,", 1, 10'000); };
  const auto scale = [&] { return static_cast<int>(number(words[2], "size K, for 2^K vertices,", 0, 40)); };

  const std::string_view kind = words[1];
  if (kind == "grid") return make(comm, grid_family(side()));
  if (kind == "fem") return make(comm, fem_family(side()));
  if (kind == "band") return make(comm, band_family(number(words[2], "size", 1, GlobalId{1} << 40), seed));
  if (kind == "rgg") return make(comm, rgg_family(scale(), seed));
  if (kind == "scrambled") return make(comm, scrambled_family(scale(), seed));
  if (kind == "rmat") return make(comm, rmat_family(scale(), seed));
  if (kind == "random") return make(comm, random_family(scale(), seed));
  throw bad_input("{}: unknown kind '{}'; the kinds are grid, fem, band, rgg, scrambled, rmat and random",
                  recipe, kind);
}

}  // namespace motley
