#include <cstdio>

#include "cli/commands.hpp"
#include "cli/endings.hpp"
#include "cli/signals.hpp"
#include "comm/launch/world.hpp"

namespace {

int complain(const motley::Error& error, bool aloud) {
  if (aloud) std::fprintf(stderr, "motley: %s\n", error.what());
  const auto code = static_cast<int>(error.failure());
  motley::cli::allow_exit();
  motley::cli::settle_exit_code(code);
  return code;
}

}  // namespace

int main(int argc, char** argv) try {
  using namespace motley;
  cli::watch_signals();
  cli::watch_exits();
  World world(argc, argv);
  cli::mark_mpi_started();
  Comm& comm = world.comm();
  if (comm.rank() > 0) cli::defer_to_first_rank();
  try {
    together(comm, [&] {
      cli::watch_memory();
      cli::Session session(comm);
      cli::parse_command_line(argc, argv)(session);
    });
  } catch (const Error& error) {
    return complain(error, comm.rank() == 0);
  }
  cli::allow_exit();
  cli::settle_exit_code(0);
  return 0;
} catch (...) {
  return complain(motley::current_error(), true);
}
