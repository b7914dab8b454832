#pragma once

#include <atomic>

namespace motley::cli {

// SIGINT and SIGTERM end the program with a message. SIGUSR1, SLURM's warning, only sets the flag below.
void watch_signals(int rank);

// From now on a coloring is at hand, so those two set the flag as well; a second Ctrl-C still ends the
// program.
void let_signals_end_the_search();

const std::atomic<bool>& stop_requested();

}  // namespace motley::cli
