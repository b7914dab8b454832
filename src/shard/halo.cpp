// Both ends of a link list its vertices in the same order, so a run of values travels without ids and
// a single one with just its place in that list. A message is a Header, those places, then the values.
#include "shard/halo.hpp"

#include <cstring>

namespace motley {
namespace {

struct Header {
  std::uint32_t run_start;
  std::uint32_t run_length;
  std::uint32_t singles;
  std::uint32_t width;

  // A message is counted in words, so that each part is aligned.
  static constexpr std::size_t kWords = 2;
  std::size_t values_at() const { return kWords + divide_up(singles, 2); }
};
using Message = Buffer<std::uint64_t>;

// The first place from `from` on that holds `v` or more, in time logarithmic in the distance.
std::size_t gallop(std::span<const Vertex> sorted, std::size_t from, Vertex v) {
  std::size_t step = 1;
  for (; from + step < sorted.size() && sorted[from + step] < v; step *= 2) from += step;
  const auto end = sorted.begin() + std::min(from + step, sorted.size());
  return std::lower_bound(sorted.begin() + from, end, v) - sorted.begin();
}

std::vector<std::uint32_t> places_of(std::span<const Vertex> wanted, const Link& link) {
  const std::span<const Vertex> shared = link.shared;
  std::vector<std::uint32_t> places;
  if (link.shares_a_run()) {
    for (const Vertex v : wanted) {
      if (v - shared.front() < shared.size()) places.push_back(v - shared.front());
    }
    return places;
  }
  for (std::size_t w = 0, s = 0; w < wanted.size() && s < shared.size();) {
    if (wanted[w] < shared[s]) {
      w = gallop(wanted, w, shared[s]);
    } else if (shared[s] < wanted[w]) {
      s = gallop(shared, s, wanted[w]);
    } else {
      places.push_back(static_cast<std::uint32_t>(s++));
      ++w;
    }
  }
  return places;
}

template <class T>
Message pack(const Link& link, const T* values, const Changed& changed) {
  const std::size_t start = gallop(link.shared, 0, changed.first);
  const std::size_t length = gallop(link.shared, start, changed.last) - start;
  const std::vector<std::uint32_t> places = places_of(changed.others, link);
  if (length + places.size() == 0) return {};
  const Header header{static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(length),
                      static_cast<std::uint32_t>(places.size()), sizeof(T)};
  Message message(header.values_at() + divide_up((length + places.size()) * sizeof(T), 8));
  message[header.values_at() - 1] = message[message.size() - 1] = 0;  // the padding
  std::memcpy(message.data(), &header, sizeof header);
  if (!places.empty())
    std::memcpy(&message[Header::kWords], places.data(), places.size() * sizeof(places[0]));
  auto* out = reinterpret_cast<T*>(&message[header.values_at()]);
  const Vertex* shared = link.shared.data();
  const auto gather = [=, run = link.shares_a_run()](std::size_t begin, std::size_t end) {
    if (run) std::copy(values + shared[0] + start + begin, values + shared[0] + start + end, out + begin);
    for (std::size_t i = begin; i < end && !run; ++i) out[i] = values[shared[start + i]];
  };
  for_blocks(0, length, gather, 4 * kGrain);
  for (std::size_t i = 0; i < places.size(); ++i) out[length + i] = values[shared[places[i]]];
  return message;
}

Received exchange(CommAt at, const Shard& shard, AnyValues values, Changed changed) {
  std::vector<Vertex> sorted;
  if (!shard.links.empty() && !std::is_sorted(changed.others.begin(), changed.others.end()))
    changed.others = sorted = ascending(changed.others, shard.size);
  std::vector<Message> outgoing;
  outgoing.reserve(shard.links.size());
  for (const Link& link : shard.links)
    outgoing.push_back(std::visit([&](const auto* each) { return pack(link, each, changed); }, values));
  return {shard, exchange_over_links(at, shard, outgoing)};
}

}  // namespace

template <class Visit>
void Received::for_each_message(const Visit& visit) const {
  for (std::size_t i = 0; i < shard_.links.size(); ++i) {
    const std::span<const std::uint64_t> words = messages_.from(i);
    if (words.empty()) continue;
    Header header{};
    std::memcpy(&header, words.data(), sizeof header);
    visit(shard_.links[i], header, reinterpret_cast<const std::uint32_t*>(&words[Header::kWords]),
          static_cast<const void*>(&words[header.values_at()]));
  }
}

int Received::widest() const {
  std::uint32_t width = 1;
  for_each_message(
      [&](const Link&, const Header& header, auto, auto) { width = std::max(width, header.width); });
  return static_cast<int>(width);
}

void Received::store(AnyValues values) const {
  for_each_message(
      [&](const Link& link, const Header& header, const std::uint32_t* places, const void* sent) {
        const auto copy = [&](const auto* from) {
          const auto copy_to = [&](auto* to) {
            if (link.named.empty()) {
              std::copy_n(from, header.run_length, to + link.first + header.run_start);
            } else {
              const Vertex* const ghosts = link.named.data() + header.run_start;
              for (std::size_t i = 0, length = header.run_length; i < length; ++i) to[ghosts[i]] = from[i];
            }
            for (std::size_t i = 0; i < header.singles; ++i)
              to[link.ghost(places[i])] = from[header.run_length + i];
          };
          std::visit(copy_to, values);
        };
        if (header.width == 1) copy(static_cast<const std::uint8_t*>(sent));
        if (header.width == 2) copy(static_cast<const std::uint16_t*>(sent));
        if (header.width == 4) copy(static_cast<const std::uint32_t*>(sent));
        if (header.width == 8) copy(static_cast<const std::uint64_t*>(sent));
      });
}

std::vector<Vertex> Received::ghosts() const {
  std::vector<Vertex> ghosts;
  for_each_message([&](const Link& link, const Header& header, const std::uint32_t* places, auto) {
    for (Vertex i = 0; i < header.run_length; ++i) ghosts.push_back(link.ghost(header.run_start + i));
    for (Vertex i = 0; i < header.singles; ++i) ghosts.push_back(link.ghost(places[i]));
  });
  return ghosts;
}

Received update_ghosts(CommAt at, const Shard& shard, AnyValues values, const Changed& changed) {
  Received received = exchange(at, shard, values, changed);
  received.store(values);
  return received;
}

Received update_ghosts(CommAt at, const Shard& shard, Colors& colors, const Changed& changed) {
  const auto values = [&] { return colors.visit([](auto* codes) { return AnyValues(codes); }); };
  Received received = exchange(at, shard, values(), changed);
  while (colors.width() < received.widest()) colors.widen();
  received.store(values());
  return received;
}

}  // namespace motley
