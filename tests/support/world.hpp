#pragma once

#include "comm/comm.hpp"

namespace motley::test {

// The ranks that the tests run on: one, or those of mpirun for suites named *OnRanks. They are a CheckedComm.
Comm& world();

}  // namespace motley::test
