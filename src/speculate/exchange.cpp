// Both ends of a link list its vertices in the same order, so a run of colors travels without ids and
// a single one with just its place in that list. A message is a Header, those places, then the codes.
#include "speculate/exchange.hpp"

#include <cstring>

#include "base/parallel.hpp"
#include "comm/collectives.hpp"

namespace motley {
namespace {

struct Header {
  std::uint32_t run_start;
  std::uint32_t run_length;
  std::uint32_t singles;
  std::uint32_t width;
};

// In words, so that each part is aligned.
using Message = Buffer<std::uint32_t>;
constexpr std::size_t kHeaderWords = sizeof(Header) / sizeof(std::uint32_t);

// The first place from `from` on that holds `v` or more, in time logarithmic in the distance.
std::size_t gallop(std::span<const Vertex> sorted, std::size_t from, Vertex v) {
  std::size_t step = 1;
  for (; from + step < sorted.size() && sorted[from + step] < v; step *= 2) from += step;
  const auto end = sorted.begin() + std::min(from + step, sorted.size());
  return std::lower_bound(sorted.begin() + from, end, v) - sorted.begin();
}

std::vector<std::uint32_t> places_of(std::span<const Vertex> wanted, std::span<const Vertex> shared) {
  std::vector<std::uint32_t> places;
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

template <class Narrow>
Message pack(const Link& link, const Narrow* codes, const News& news) {
  const std::size_t start = gallop(link.shared, 0, news.first);
  const std::size_t length = gallop(link.shared, start, news.last) - start;
  const std::vector<std::uint32_t> places = places_of(news.others, link.shared);
  if (length + places.size() == 0) return {};
  const Header header{static_cast<std::uint32_t>(start), static_cast<std::uint32_t>(length),
                      static_cast<std::uint32_t>(places.size()), sizeof(Narrow)};
  Message message(kHeaderWords + places.size() + divide_up((length + places.size()) * sizeof(Narrow), 4));
  message[message.size() - 1] = 0;
  std::memcpy(message.data(), &header, sizeof header);
  auto* out =
      reinterpret_cast<Narrow*>(std::copy(places.begin(), places.end(), message.data() + kHeaderWords));
  const Vertex* shared = link.shared.data();
  for_each_index(
      0, length, [=](std::size_t i) { out[i] = codes[shared[start + i]]; }, 4 * kGrain);
  for (std::size_t i = 0; i < places.size(); ++i) out[length + i] = codes[shared[places[i]]];
  return message;
}

template <class Sent>
void unpack_as(const Link& link, const Header& header, const std::uint32_t* places, Colors& colors) {
  const auto* sent = reinterpret_cast<const Sent*>(places + header.singles);
  colors.make_room(kOverflow<Sent> - 1);
  colors.visit([&](auto* codes) {
    std::copy_n(sent, header.run_length, codes + link.first + header.run_start);
    for (std::size_t i = 0; i < header.singles; ++i)
      codes[link.first + places[i]] = sent[header.run_length + i];
  });
}

void unpack(const Link& link, const Message& message, Colors& colors, Painter& painter) {
  if (message.empty()) return;
  Header header{};
  std::memcpy(&header, message.data(), sizeof header);
  const std::uint32_t* places = message.data() + kHeaderWords;
  if (header.width == 1) unpack_as<std::uint8_t>(link, header, places, colors);
  if (header.width == 2) unpack_as<std::uint16_t>(link, header, places, colors);
  if (header.width == 4) unpack_as<std::uint32_t>(link, header, places, colors);
  painter.ghosts_changed(link.first + header.run_start, link.first + header.run_start + header.run_length);
  for (const std::uint32_t place : std::span(places, header.singles)) {
    painter.ghosts_changed(link.first + place, link.first + place + 1);
  }
}

}  // namespace

void exchange_colors(Comm& comm, const Shard& shard, Colors& colors, Painter& painter, const News& news,
                     const std::function<void()>& meanwhile) {
  const std::size_t links = shard.links.size();
  std::vector<Message> outgoing(links);
  std::vector<int> peers(links);
  std::vector<std::array<std::uint64_t, 1>> sizes(links);
  for (std::size_t i = 0; i < links; ++i) {
    outgoing[i] = colors.visit([&](const auto* codes) { return pack(shard.links[i], codes, news); });
    peers[i] = shard.links[i].rank;
    sizes[i] = {outgoing[i].size()};
  }
  const Inbox<std::uint64_t> expected =
      exchange_counted<std::uint64_t>(comm, peers, sizes, std::vector<std::uint64_t>(links, 1));

  std::vector<Message> incoming(links);
  std::vector<Send> sends;
  std::vector<Receive> receives;
  for (std::size_t i = 0; i < links; ++i) {
    incoming[i] = Message(expected.items[i]);
    sends.push_back({peers[i], std::as_bytes(std::span(outgoing[i]))});
    receives.push_back({peers[i], std::as_writable_bytes(std::span(incoming[i]))});
  }
  const std::unique_ptr<Transfers> transfers = comm.start(sends, receives);
  if (meanwhile) meanwhile();
  transfers->wait();
  for (std::size_t i = 0; i < links; ++i) unpack(shard.links[i], incoming[i], colors, painter);
}

}  // namespace motley
