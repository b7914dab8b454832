#pragma once

#include <stdexcept>
#include <string>

namespace motley {

/// Why a call failed. The values are the program's exit codes.
enum class Failure {
  invalid_coloring = 1,  ///< the final check found two neighbors of one color
  bad_input = 2,         ///< the graph or the options are wrong
  machine = 3,           ///< memory, disk or MPI failed
};

/// The one exception that motley throws.
class [[gnu::visibility("default")]] Error : public std::runtime_error {
 public:
  Error(Failure failure, const std::string& message) : std::runtime_error(message), failure_(failure) {}
  Failure failure() const noexcept { return failure_; }

 private:
  Failure failure_;
};

}  // namespace motley
