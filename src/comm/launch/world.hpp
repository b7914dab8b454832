#pragma once

#include <memory>

#include "comm/comm.hpp"

namespace motley {

// The ranks that this program was launched on. MPI starts only for one of several ranks, since starting it
// takes longer than most colorings.
class World {
 public:
  World(int& argc, char**& argv);
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  Comm& comm() { return comm_ ? *comm_ : solo(); }

 private:
  std::unique_ptr<Comm> comm_;
};

}  // namespace motley
