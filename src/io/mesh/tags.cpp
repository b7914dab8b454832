#include "io/mesh/tags.hpp"

#include "base/parallel.hpp"
#include "graph/build/deliver.hpp"
#include "graph/build/renumber.hpp"

namespace motley {
namespace {

using Tags = std::span<const std::uint64_t>;

// The first tag, if each other is one more than the last.
std::optional<std::uint64_t> start_of_count(Comm& comm, Tags tags) {
  const GlobalId first = comm.sum_before(tags.size());
  const std::uint64_t base = comm.sum(first == 0 && !tags.empty() ? tags[0] : 0);
  if (comm.any(sum_over(0, tags.size(), [&](std::size_t i) { return tags[i] != base + first + i; }) > 0))
    return {};
  return base;
}

// Pairs of a tag and its place, sorted over all ranks.
struct Directory {
  Directory(Comm& comm, Tags tags) : entries(tags.size()) {
    const GlobalId first = comm.sum_before(tags.size());
    owners = Ranges::even(comm.max(max_over(0, tags.size(), [&](std::size_t i) { return tags[i] + 1; })),
                          comm.size());
    for_each_index(0, tags.size(), [&](std::size_t i) { entries[i] = {tags[i], first + i}; });
    entries = deliver(comm, std::move(entries), owners);
    if (!std::ranges::is_sorted(entries, {}, &WidePair::from))
      std::ranges::sort(entries, {}, &WidePair::from);
  }

  Ranges owners;
  Buffer<WidePair> entries;
};

// Most often the tags have no gaps, and are only out of order.
const WidePair* find_tag(std::span<const WidePair> entries, std::uint64_t tag) {
  if (entries.empty()) return nullptr;
  if (const std::uint64_t guess = tag - entries[0].from; guess < entries.size() && entries[guess].from == tag)
    return &entries[guess];
  const auto found = std::ranges::lower_bound(entries, tag, {}, &WidePair::from);
  return found != entries.end() && found->from == tag ? &*found : nullptr;
}

// The entries for those of the named tags that have one.
Buffer<WidePair> fetch_entries(Comm& comm, const Directory& directory, Tags named) {
  const Buffer<GlobalId> wanted = distinct(Buffer<GlobalId>::copy_of(named));
  std::vector<Tags> questions;
  questions.reserve(comm.size());
  for (int r = 0; r < comm.size(); ++r)
    questions.emplace_back(std::ranges::lower_bound(wanted, directory.owners.first(r)),
                           std::ranges::lower_bound(wanted, directory.owners.last(r)));
  const Inbox<GlobalId> asked = route(comm, questions);
  std::vector<PairList> answers(comm.size());
  for (int r = 0; r < comm.size(); ++r) {
    for (const GlobalId tag : asked.from(r)) {
      if (const WidePair* entry = find_tag(directory.entries, tag)) answers[r].push_back(*entry);
    }
  }
  return route(comm, answers).items;
}

Names spelled(Tags tags) {
  Names names{Buffer<std::uint64_t>(tags.size())};
  std::string text;
  for (std::size_t i = 0; i < tags.size(); ++i) names.ends[i] = (text += std::to_string(tags[i])).size();
  names.text = Buffer<char>::copy_of(text);
  return names;
}

}  // namespace

Labels labels_of_tags(Comm& comm, Buffer<std::uint64_t> tags, const std::string& place,
                      std::string_view thing) {
  const auto is_negative = [](std::uint64_t tag) { return static_cast<std::int64_t>(tag) < 0; };
  if (const auto* const tag = std::ranges::find_if(tags, is_negative); tag != tags.end())
    throw bad_input("{}: one {} has the tag {}", place, thing, static_cast<std::int64_t>(*tag));
  if (const auto base = start_of_count(comm, tags)) return {.base = *base};
  const auto higher = [](std::uint64_t a, std::uint64_t b) { return std::max(a, b); };
  const std::uint64_t least =
      comm.scan_before<std::uint64_t>(tags.empty() ? 0 : tags[tags.size() - 1] + 1, 0, higher);
  const bool ascend = tags.empty() || (tags[0] >= least &&
                                       std::ranges::adjacent_find(tags, std::greater_equal()) == tags.end());
  if (!comm.any(!ascend)) return {.kind = Labels::Kind::numbers, .numbers = std::move(tags)};
  const Directory directory(comm, tags);
  if (const auto* twin = std::ranges::adjacent_find(directory.entries, {}, &WidePair::from);
      twin != directory.entries.end())
    throw bad_input("{}: two {}s have the tag {}", place, thing, twin->from);
  return {.kind = Labels::Kind::names, .names = spelled(tags)};
}

std::size_t look_up_tags(Comm& comm, Tags tags, std::span<std::uint64_t> named) {
  constexpr std::uint64_t kNoPlace = ~std::uint64_t{0};
  const auto replace = [&](const auto& place_of) {
    const auto stops = map_blocks(0, named.size(), [&](std::size_t i, std::size_t end) {
      for (std::uint64_t place = 0; i < end && (place = place_of(named[i])) != kNoPlace; ++i)
        named[i] = place;
      return i < end ? i : named.size();
    });
    return stops.empty() ? named.size() : std::ranges::min(stops);
  };
  if (const auto base = start_of_count(comm, tags)) {
    const std::uint64_t count = comm.sum(tags.size());
    return replace([&](std::uint64_t tag) { return tag - *base < count ? tag - *base : kNoPlace; });
  }
  Directory directory(comm, tags);
  if (!comm.alone()) directory.entries = fetch_entries(comm, directory, named);
  return replace([&](std::uint64_t tag) {
    const WidePair* const entry = find_tag(directory.entries, tag);
    return entry != nullptr ? entry->to : kNoPlace;
  });
}

}  // namespace motley
