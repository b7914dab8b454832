// The linker sends the program's questions about the time and its host here, so that a simulated
// rank gets the simulation's answers.
#include <smpi.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <cstdio>

using Clock = std::chrono::steady_clock;

Clock::time_point simulated_now() asm("__wrap__ZNSt6chrono3_V212steady_clock3nowEv");
int simulated_host(char* name, std::size_t size) asm("__wrap_gethostname");

Clock::time_point simulated_now() {
  if (gettid() != getpid()) return {};  // only the main thread is part of the simulation
  return Clock::time_point(
      std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(MPI_Wtime())));
}

int simulated_host(char* name, std::size_t size) {
  std::array<char, MPI_MAX_PROCESSOR_NAME> host{};
  int length = 0;
  MPI_Get_processor_name(host.data(), &length);
  return std::snprintf(name, size, "%s", host.data()) < 0 ? -1 : 0;
}
