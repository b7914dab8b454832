#include "comm/launch/launcher.hpp"
#include "comm/launch/world.hpp"

namespace motley {

World::World(int&, char**&) {
  if (is_one_of_ranks())
    refuse_lone_copies("this build has no MPI; start one task, or build with -DMOTLEY_MPI=ON");
}

World::~World() = default;

}  // namespace motley
