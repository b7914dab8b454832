#include "io/input/body.hpp"

#include <exception>

#include "base/parallel.hpp"
#include "comm/collectives.hpp"
#include "io/text/limits.hpp"

namespace motley {
namespace {

// Its text and its pairs stay in the second-level cache.
constexpr std::size_t kPieceBytes = std::size_t{1} << 17;

struct Tally {
  std::uint64_t lines = 0;
  std::uint64_t records = 0;

  void operator+=(const Tally& other) {
    lines += other.lines;
    records += other.records;
  }
};

std::vector<std::span<char>> cut_into_pieces(std::span<char> text) {
  // As many for each thread.
  const std::size_t count = divide_up(text.size(), kPieceBytes * thread_count()) * thread_count();
  const std::size_t bytes = text.size() <= kPieceBytes ? kPieceBytes : divide_up(text.size(), count);
  std::vector<std::span<char>> pieces;
  while (!text.empty()) {
    pieces.push_back(text.first(std::min(text.size(), next_line_start({text.data(), text.size()}, bytes))));
    text = text.subspan(pieces.back().size());
  }
  return pieces;
}

}  // namespace

void for_pieces(std::size_t count, const std::function<void(std::size_t)>& parse) {
  std::vector<std::exception_ptr> failures(count);
  for_shares(count, [&](std::size_t i) {
    try {
      parse(i);
    } catch (...) {
      failures[i] = std::current_exception();
    }
  });
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

Body::Body(Source& source, const Scanner& head, Counter counter)
    : source_(source), counter_(std::move(counter)), last_line_(head.line() - 1) {
  source.start_at(head.offset());
}

bool Body::next() {
  pieces_.clear();
  const std::optional<std::span<char>> text = source_.next_lines();
  if (!text) {
    lists_.clear();
    source_.comm().barrier();  // an error in the last round comes before any that follows from it
    return false;
  }
  const std::vector<std::span<char>> cuts = cut_into_pieces(*text);
  const auto view = [&](std::size_t i) { return std::string_view(cuts[i].data(), cuts[i].size()); };
  std::vector<Tally> tallies(cuts.size());
  for_shares(cuts.size(), [&](std::size_t i) {
    unify_line_ends(cuts[i]);
    const std::uint64_t lines = count_lines(view(i));
    tallies[i] = {lines, counter_ && view(i).ends_with('\n') ? counter_({view(i), source_.name()}) : lines};
  });
  Tally mine;
  for (const Tally& tally : tallies) mine += tally;

  Tally before;
  const std::vector<Tally> ranks = gather_all(source_.comm(), mine);
  for (int r = 0; r < source_.comm().size(); ++r) {
    if (r == source_.comm().rank()) before = {last_line_, records_};
    last_line_ += ranks[r].lines;
    records_ += ranks[r].records;
  }
  for (std::size_t i = 0; i < cuts.size(); before += tallies[i++]) {
    if (!view(i).ends_with('\n')) {
      throw error_at(source_.name(), before.lines + tallies[i].lines + 1,
                     "the line is longer than the limit of {} MiB", limits::kLineBytes >> 20);
    }
    pieces_.push_back({{view(i), source_.name(), before.lines + 1}, before.records, i, tallies[i].records});
  }
  return true;
}

std::span<PairList> Body::parse(const Parser& parser) {
  if (lists_.size() < pieces_.size()) lists_.resize(pieces_.size());
  for_pieces(pieces_.size(), [&](std::size_t i) {
    PairList list = std::move(lists_[i]);  // neighbors in lists_ share a cache line
    list.clear();
    // Growing would fault in pages twice.
    list.reserve(std::min(pieces_[i].lines.rest().size(), kPieceBytes) / 10);
    parser(pieces_[i], list);
    lists_[i] = std::move(list);
  });
  return {lists_.data(), pieces_.size()};
}

Error Body::wrong_count(std::uint64_t found, std::uint64_t declared, std::string_view things,
                        std::uint64_t header_line) const {
  if (found > declared) {
    return error_at_end("too many {}: the file has {}, but line {} declares {}", things, found, header_line,
                        declared);
  }
  return error_at_end("the file ends after {} of the {} {} that line {} declares; is the download complete?",
                      found, declared, things, header_line);
}

}  // namespace motley
