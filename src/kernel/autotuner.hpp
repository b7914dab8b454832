#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace motley {

// Finds the fastest of a few loops that give the same result, by timing them on pieces of the real
// work. Which one wins depends on the graph, on the place in it and on the processor, so a loser is
// tried again from time to time, and less often each time that it loses.
class Autotuner {
 public:
  static constexpr std::size_t kMostLoops = 4;

  // Who runs the next piece: the leader, or another on trial.
  std::size_t next(std::size_t loops) {
    if (leader_ >= loops) leader_ = 0;
    for (std::size_t loop = 0; loop < loops; ++loop) {
      if (loop != leader_ && due_[loop] < led_) return loop;
    }
    return leader_;
  }

  std::size_t leader() const { return leader_; }

  // `pace` is the time for a unit of work.
  void record(std::size_t loop, double pace) {
    if (loop == leader_) {
      // An interrupt only ever slows a piece, so a slow one counts for less than a fast one.
      pace_ = led_++ == 0 ? pace : std::min((pace + pace_) / 2, pace_ * kMostSlowing);
    } else if (pace < pace_) {
      pace_ = pace;
      wait_[leader_] = 1;
      due_[std::exchange(leader_, loop)] = led_ + 1;
    } else {
      wait_[loop] = std::min(3 * wait_[loop] + 1, pace < kClose * pace_ ? kShortWait : kLongWait);
      due_[loop] = led_ + wait_[loop];
    }
  }

 private:
  static constexpr double kMostSlowing = 1.05;  // a real change still shows within a few pieces

  // A loser within the timer's noise may be the better one, and is soon tried again. A clear loser waits so
  // long that its trials take under one part in a hundred.
  static constexpr double kClose = 1.3;
  static constexpr std::uint64_t kShortWait = 4;
  static constexpr std::uint64_t kLongWait = 128;

  std::size_t leader_ = 0;
  double pace_ = 0;
  std::uint64_t led_ = 0;  // pieces run by a leader
  std::array<std::uint64_t, kMostLoops> due_{};
  std::array<std::uint64_t, kMostLoops> wait_{};
};

}  // namespace motley
