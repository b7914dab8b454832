#pragma once

#include <atomic>

namespace motley::cli {

// SIGINT, SIGTERM and SIGHUP end the program with a message. SIGUSR1, SLURM's warning, only sets the flag
// below. A thread of its own takes them, since METIS replaces handlers while it runs; so call this before any
// other thread starts.
void watch_signals();

// Where all ranks get a signal, rank 0 speaks for them.
void defer_to_first_rank();

// From now on a coloring is at hand, so SIGINT and SIGTERM set the flag too. A second Ctrl-C still ends the
// program.
void let_signals_end_the_search();

// The outcome is known, so a signal now ends the program silently with this code. Launchers send one to
// the other ranks as soon as the first has failed.
void settle_exit_code(int code);

const std::atomic<bool>& stop_requested();

}  // namespace motley::cli
