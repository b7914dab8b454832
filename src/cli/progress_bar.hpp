#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "base/progress.hpp"
#include "base/stopwatch.hpp"

namespace motley::cli {

// One line on standard error, for stages that take long, and only if that is a terminal.
class ProgressBar final : public Progress {
 public:
  explicit ProgressBar(bool wanted);
  ~ProgressBar() override;

  void begin(std::string_view stage) override;
  void advance(double fraction) override;
  void note(std::string_view text) override;
  void warn(std::string_view text) override;

  // Takes the line away until the next stage begins.
  void clear();

 private:
  void keep_drawing();
  std::string line() const;

  bool speaks_;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::string stage_;
  std::string note_;
  double fraction_ = -1;  // negative while the stage cannot tell
  Stopwatch watch_;
  bool drawn_ = false;
  bool closing_ = false;
  std::thread painter_;
};

}  // namespace motley::cli
