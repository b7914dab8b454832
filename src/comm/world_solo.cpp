#include "comm/world.hpp"

namespace motley {

World::World(int&, char**&) {}
World::~World() = default;

}  // namespace motley
