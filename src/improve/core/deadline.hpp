#pragma once

#include <atomic>

#include "base/stopwatch.hpp"

namespace motley {

// When this rank should stop searching. Ranks may differ on it, so they must agree before they act.
class Deadline {
 public:
  Deadline(double seconds, const std::atomic<bool>* stop) : seconds_(seconds), stop_(stop) {}

  double elapsed() const { return watch_.seconds(); }
  double left() const { return stop_ != nullptr && stop_->load() ? 0 : seconds_ - elapsed(); }
  bool passed() const { return left() <= 0; }
  double fraction() const { return elapsed() < seconds_ ? elapsed() / seconds_ : 1; }

  Deadline earlier_by(double seconds) const {
    Deadline earlier = *this;
    earlier.seconds_ -= seconds;
    return earlier;
  }

 private:
  Stopwatch watch_;
  double seconds_;
  const std::atomic<bool>* stop_;
};

}  // namespace motley
