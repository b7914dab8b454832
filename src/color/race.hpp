#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>

namespace motley {

// Finds the fastest of a few loops that give the same result, by timing them on pieces of the real
// work. Which one wins depends on the graph, on the place in it and on the processor, so a loser is
// tried again from time to time: the further behind it was, the later.
class Race {
 public:
  static constexpr std::size_t kMostEntrants = 3;

  std::size_t next(std::size_t entrants) {
    ++piece_;
    if (leader_ >= entrants) leader_ = 0;
    for (std::size_t entrant = 0; entrant < entrants; ++entrant) {
      if (entrant != leader_ && pace_[leader_] > 0 && due_[entrant] <= piece_) return entrant;
    }
    return leader_;
  }

  // `pace` is the time for a unit of work.
  void record(std::size_t entrant, double pace) {
    if (entrant == leader_) {
      // An interrupt only ever slows a piece, so a slow one counts for less than a fast one.
      pace_[entrant] =
          pace_[entrant] > 0 ? std::min((pace + pace_[entrant]) / 2, pace_[entrant] * 1.05) : pace;
      return;
    }
    pace_[entrant] = pace;
    const std::size_t loser = pace < pace_[leader_] ? std::exchange(leader_, entrant) : entrant;
    const double behind = pace_[leader_] > 0 ? std::min(pace_[loser] / pace_[leader_] - 1, kFarBehind) : 0;
    due_[loser] = piece_ + kLeastWait + static_cast<std::uint64_t>(behind / kTrialCost);
  }

 private:
  static constexpr double kTrialCost = 0.005;  // the share of the time that trying one loser may waste
  static constexpr double kFarBehind = 2;
  static constexpr std::uint64_t kLeastWait = 4;

  std::uint64_t piece_ = 0;
  std::size_t leader_ = 0;
  std::array<double, kMostEntrants> pace_{};
  std::array<std::uint64_t, kMostEntrants> due_{};
};

}  // namespace motley
