#include "improve/search/time_shares.hpp"

#include "improve/search/move_table.hpp"

namespace motley {
namespace {

constexpr double kTurnSeconds = 0.004;  // long enough to warm the cache, short enough to share fairly

struct Kind {
  std::unique_ptr<Strategy> (*make)();
  double share;
  bool single;  // a second one would repeat the first
  bool (*suits)(const Board&, const Round&);
};

bool always(const Board& /*board*/, const Round& /*round*/) { return true; }

std::uint64_t cells(const Round& round) { return std::uint64_t{round.graph().size} * round.colors; }

bool table_fits(const Board& /*board*/, const Round& round) {
  return round.graph().size <= MoveTable::kMostVertices && cells(round) <= 1 << 22;
}

bool domains_fit(const Board& /*board*/, const Round& round) {
  return round.graph().size <= 1 << 20 && cells(round) <= 1 << 24;
}

bool gap_is_wide(const Board& board, const Round& round) {
  return board.bound() < round.colors && domains_fit(board, round);
}

// Many classes, each small, and a matrix of at most 16 MiB.
bool large_and_dense(const Board& board, const Round& round) {
  const std::uint64_t size = board.graph().size;
  return size >= 200 && size <= 4096 && board.graph().entries() * 5 >= size * size &&
         size >= 6 * round.colors;
}

// The memetic pair is best on random graphs and eviction on geometric ones; the rest finish early or never.
constexpr std::array<Kind, 8> kKinds{{
    {make_greedy, 3, true, always},
    {make_cliques, 4, true, always},
    {make_eviction, 25, false, always},
    {make_exact, 5, true, domains_fit},
    {make_exact_from_below, 3, true, gap_is_wide},
    {make_memetic, 50, false, table_fits},
    {make_partial, 6, false, table_fits},
    {make_extraction, 50, true, large_and_dense},
}};

// The share that is dealt out by recent wins.
constexpr double kPrize = 60;

}  // namespace

TimeShares::TimeShares() : accounts_(kKinds.size()) {}

double TimeShares::share(std::size_t kind) const {
  return kKinds[kind].share + kPrize * accounts_[kind].credit;
}

// Eviction is always free to play.
std::size_t TimeShares::choose(const Board& board, const Round& round) {
  std::size_t chosen = kKinds.size();
  for (std::size_t kind = 0; kind < kKinds.size(); ++kind) {
    Account& account = accounts_[kind];
    if (account.retired || !kKinds[kind].suits(board, round)) {
      account.charged = std::max(account.charged, clock_);  // it saves nothing up
    } else if (!kKinds[kind].single || account.playing == 0) {
      if (chosen == kKinds.size() || account.charged < accounts_[chosen].charged) chosen = kind;
    }
  }
  clock_ = accounts_[chosen].charged;
  return chosen;
}

void TimeShares::play(Board& board, const Round& round, Random& random, const std::function<void()>& poll) {
  std::unique_lock lock(mutex_);
  const std::size_t kind = choose(board, round);
  Account& account = accounts_[kind];
  if (account.idle.empty()) account.idle.push_back({kKinds[kind].make()});
  Instance instance = std::move(account.idle.back());
  account.idle.pop_back();
  ++account.playing;
  account.charged += kTurnSeconds / share(kind);
  lock.unlock();

  Turn turn(board, round, random, kTurnSeconds, poll);
  if (std::exchange(instance.round, round.colors) != round.colors) instance.strategy->begin(turn);
  instance.strategy->play(turn);

  lock.lock();
  --account.playing;
  account.charged += (turn.elapsed() - kTurnSeconds) / share(kind);
  account.retired |= turn.retired();
  account.idle.push_back(std::move(instance));
  if (turn.won()) {
    // The longer a win took to come, the more it says about who suits this graph.
    const double now = board.deadline().elapsed();
    const double weight = (now - std::exchange(last_win_, now)) / now;
    for (Account& other : accounts_) other.credit *= 1 - weight;
    account.credit += weight;
  }
}

}  // namespace motley
