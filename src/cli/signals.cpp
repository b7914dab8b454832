#include "cli/signals.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <thread>

#include "base/stopwatch.hpp"
#include "io/bytes/temporary.hpp"

namespace motley::cli {
namespace {

// Launchers pass a signal on to processes that may have had it already.
constexpr double kEchoSeconds = 0.5;

// Long enough for the launcher to end the other ranks once rank 0 is gone.
constexpr std::chrono::seconds kDeference(2);

std::atomic<bool> stop = false;
std::atomic<bool> searching = false;
std::atomic<bool> deferring = false;
std::atomic<int> exit_code = -1;

[[noreturn]] void end_by(int signal) {
  remove_temporary_files();  // first, since a launcher may follow up with SIGKILL
  if (deferring) std::this_thread::sleep_for(kDeference);
  if (exit_code >= 0) _exit(exit_code);
  const char* name = signal == SIGINT ? "SIGINT" : signal == SIGTERM ? "SIGTERM" : "SIGHUP";
  std::fprintf(stderr, "%smotley: stopped by %s\n", isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "", name);
  if (signal == SIGINT) {
    // A shell leaves its loop only if the child dies of this signal.
    std::signal(SIGINT, SIG_DFL);
    std::raise(SIGINT);
  }
  _exit(128 + signal);
}

void take_signals(sigset_t signals) {
  Stopwatch since_stop;
  for (int signal = 0; sigwait(&signals, &signal) == 0;) {
    const bool insisting = signal == SIGINT && stop && since_stop.seconds() > kEchoSeconds;
    if (signal != SIGUSR1 && (signal == SIGHUP || !searching || insisting)) end_by(signal);
    if (!stop.exchange(true)) since_stop.lap();
  }
}

}  // namespace

void watch_signals() {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : {SIGINT, SIGTERM, SIGUSR1}) sigaddset(&signals, signal);
  struct sigaction hangup {};
  sigaction(SIGHUP, nullptr, &hangup);
  if (hangup.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);  // as under nohup
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(take_signals, signals).detach();

  // A write past the limit on file size then fails as on a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
}

void settle_exit_code(int code) { exit_code = code; }
void defer_to_first_rank() { deferring = true; }
void let_signals_end_the_search() { searching = true; }
const std::atomic<bool>& stop_requested() { return stop; }

}  // namespace motley::cli
