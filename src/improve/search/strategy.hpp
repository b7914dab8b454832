// No one method is best on all graphs, so several take turns (portfolio.hpp).
#pragma once

#include <cmath>
#include <functional>

#include "base/hash.hpp"
#include "improve/search/board.hpp"

namespace motley {

// A vertex that is evicted again and again gets heavy. Any power from 1.2 to 2 does about as well.
inline float weight_after(std::uint32_t placings) { return 1 + std::pow(static_cast<float>(placings), 1.6F); }

// A few milliseconds of one thread, given to one strategy.
class Turn {
 public:
  Turn(Board& shared, const Round& current, Random& generator, double seconds,
       const std::function<void()>& poll)
      : board(shared), round(current), random(generator), seconds_(seconds), poll_(poll) {}

  Board& board;
  const Round& round;
  Random& random;

  // A strategy says often how many steps along lists it has made, and these read the clock now and then.
  // One that can go on later stops when the turn is over; another only when its work has become useless.
  bool over(std::size_t work) { return look(work) || late_; }
  bool useless(std::size_t work) { return look(work); }

  // For colorings of the board's graph, and of the round's.
  void offer(Codes codes) { won_ |= board.offer(std::move(codes)); }
  void solve(const Codes& codes) { offer(round.core.extend(codes)); }

  void retire() { retired_ = true; }
  bool retired() const { return retired_; }
  bool won() const { return won_; }
  double elapsed() const { return watch_.seconds(); }

 private:
  bool look(std::size_t work) {
    // Some tens of microseconds, against which the clock is free.
    constexpr std::size_t kBetweenLooks = 50'000;
    if ((work_ += work) < kBetweenLooks) return useless_;
    work_ = 0;
    poll_();
    late_ = elapsed() > seconds_;
    return useless_ = board.over() || board.count() <= round.colors;
  }

  Stopwatch watch_;
  double seconds_;
  const std::function<void()>& poll_;
  std::size_t work_ = 0;
  bool late_ = false;
  bool useless_ = false;
  bool won_ = false;
  bool retired_ = false;
};

class Strategy {
 public:
  virtual ~Strategy() = default;

  // Comes before its first turn of each round.
  virtual void begin(Turn& /*turn*/) {}
  virtual void play(Turn& turn) = 0;
};

std::unique_ptr<Strategy> make_greedy();
std::unique_ptr<Strategy> make_cliques();
std::unique_ptr<Strategy> make_eviction();
std::unique_ptr<Strategy> make_exact();
std::unique_ptr<Strategy> make_exact_from_below();
std::unique_ptr<Strategy> make_memetic();
std::unique_ptr<Strategy> make_partial();
std::unique_ptr<Strategy> make_extraction();

}  // namespace motley
