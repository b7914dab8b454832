#pragma once

#include "improve/search/strategy.hpp"

namespace motley {

// Deals out turns to the strategies of one rank, so that each gets its share of the threads' time.
class TimeShares {
 public:
  TimeShares();

  // Any thread may call. Plays one turn of the strategy that is furthest behind its share.
  void play(Board& board, const Round& round, Random& random, const std::function<void()>& poll);

 private:
  struct Instance {
    std::unique_ptr<Strategy> strategy;
    Color round = 0;  // of its last turn
  };
  struct Account {
    std::vector<Instance> idle;
    int playing = 0;
    double charged = 0;  // seconds, over the share that they were spent at
    double credit = 0;   // for recent wins
    bool retired = false;
  };

  std::size_t choose(const Board& board, const Round& round);
  double share(std::size_t kind) const;

  std::mutex mutex_;
  std::vector<Account> accounts_;
  double clock_ = 0;  // what the last one chosen had been charged
  double last_win_ = 0;
};

}  // namespace motley
