#include "io/temporary.hpp"

#include <unistd.h>

#include <array>
#include <climits>
#include <csignal>

namespace motley {
namespace {

constexpr std::array kEndingSignals{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGABRT};

std::array<struct sigaction, NSIG> earlier;
std::array<char, PATH_MAX> doomed;  // a copy, since a handler on another thread may outlive the object

void remove_and_pass_on(int signal) {
  remove_temporary_file();
  sigaction(signal, &earlier[signal], nullptr);
  raise(signal);
}

void handle(int signal, void (*handler)(int)) {
  sigaction(signal, nullptr, &earlier[signal]);
  if (earlier[signal].sa_handler == SIG_IGN) return;
  struct sigaction action {};
  action.sa_handler = handler;
  sigaction(signal, &action, nullptr);
}

}  // namespace

void remove_temporary_file() { unlink(doomed.data()); }

Temporary::Temporary(std::string path) : path_(std::move(path)) {
  doomed[path_.copy(doomed.data(), doomed.size() - 1)] = '\0';
  for (const int signal : kEndingSignals) handle(signal, remove_and_pass_on);
  handle(SIGXFSZ, SIG_IGN);  // the write then fails with an error that can be reported
}

Temporary::~Temporary() {
  unlink(path_.c_str());
  for (const int signal : kEndingSignals) sigaction(signal, &earlier[signal], nullptr);
  sigaction(SIGXFSZ, &earlier[SIGXFSZ], nullptr);
}

}  // namespace motley
