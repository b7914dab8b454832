#pragma once

#include <string_view>

namespace motley {

// Where long stages say how far they are. This base ignores them; the program draws a bar.
// Any thread may call, up to some thousand times a second.
class Progress {
 public:
  virtual ~Progress() = default;
  virtual void begin(std::string_view /*stage*/) {}
  virtual void advance(double /*fraction done*/) {}
  virtual void note(std::string_view /*text beside the bar*/) {}

  // A doubt that does not stop the run. Only that of rank 0 counts.
  virtual void warn(std::string_view /*text*/) {}
};

}  // namespace motley
