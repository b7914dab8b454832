#pragma once

#include <string>

namespace motley {

// Removes a file when this is destroyed, or when a signal ends the program first. The signal then takes
// the course that it would have taken. One may exist at a time.
class Temporary {
 public:
  explicit Temporary(std::string path);
  ~Temporary();
  Temporary(const Temporary&) = delete;
  Temporary& operator=(const Temporary&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace motley
