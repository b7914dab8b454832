#include "cli/signals.hpp"

#include <unistd.h>

#include <csignal>
#include <string_view>

#include "motley/error.hpp"

namespace motley::cli {
namespace {

std::atomic<bool> stop = false;
std::atomic<bool> searching = false;
std::atomic<bool> interrupted = false;
std::atomic<bool> first_rank = true;

void on_signal(int signal) {
  const bool insisting = signal == SIGINT && interrupted.exchange(true);
  if (signal == SIGUSR1 || (searching && !insisting)) {
    stop = true;
    return;
  }
  // Where all ranks got the signal, rank 0 speaks and the launcher ends the others before they do.
  if (!first_rank) sleep(2);
  const std::string_view message = signal == SIGINT
                                       ? "motley: interrupted\n"
                                       : "motley: ended by SIGTERM; was the job cancelled, or out of time?\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  if (signal == SIGTERM) _exit(static_cast<int>(Failure::machine));
  // A shell stops its loop only if the child dies of the signal.
  std::signal(SIGINT, SIG_DFL);
  raise(SIGINT);
}

}  // namespace

void watch_signals(int rank) {
  first_rank = rank == 0;
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) sigaction(signal, &action, nullptr);
  // A write past the limit on file size then fails as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

void let_signals_end_the_search() { searching = true; }

const std::atomic<bool>& stop_requested() { return stop; }

}  // namespace motley::cli
