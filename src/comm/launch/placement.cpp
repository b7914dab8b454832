#include "comm/launch/placement.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>

#include "base/cgroup.hpp"
#include "comm/collectives.hpp"
#include "comm/launch/launcher.hpp"

namespace motley {
namespace {

// The ranks on one host.
class Node {
 public:
  Node(std::span<const Seat> seats, std::uint64_t node) {
    for (const Seat& seat : seats) {
      if (seat.node != node) continue;
      seats_.push_back(&seat);
      covered_ |= seat.cpus;
      for (std::size_t cpu = 0; cpu < users_.size(); ++cpu) users_[cpu] += seat.cpus[cpu] ? 1 : 0;
    }
  }

  int ranks() const { return static_cast<int>(seats_.size()); }
  int covered() const { return static_cast<int>(covered_.count()); }
  int even_share(const Seat& seat) const { return std::max(seat.node_cpus / ranks(), 1); }

  int threads(const Seat& seat) const {
    if (seat.threads_asked > 0) return seat.threads_asked;
    double share = 1e-6;  // so that three thirds make one
    for (std::size_t cpu = 0; cpu < users_.size(); ++cpu) share += seat.cpus[cpu] ? 1.0 / users_[cpu] : 0;
    return std::clamp(static_cast<int>(share), 1, seat.task_cpus > 0 ? seat.task_cpus : even_share(seat));
  }

  int all_threads() const {
    int sum = 0;
    for (const Seat* seat : seats_) sum += threads(*seat);
    return sum;
  }

 private:
  std::vector<const Seat*> seats_;
  CpuSet covered_;
  std::vector<int> users_ = std::vector<int>(CpuSet().size());
};

std::string counted(int count, const char* noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string flag_for_cpus(Launcher launcher, int cpus) {
  if (launcher == Launcher::srun) return fmt::format("srun --cpus-per-task={}", cpus);
  return fmt::format("mpirun --map-by slot:PE={} (or --bind-to none)", cpus);
}

std::string warning_for(const Node& node, const Seat& seat, const std::string& host) {
  const int threads = node.threads(seat);
  const int all_threads = node.all_threads();
  const int cpus = static_cast<int>(seat.cpus.count());
  const bool launched = seat.launcher != Launcher::none;
  if (launched && all_threads <= seat.node_cpus && (threads > cpus || all_threads > node.covered())) {
    return fmt::format("{} on {} are bound to {}; use {}", counted(all_threads, "thread"), host,
                       counted(node.covered(), "CPU"), flag_for_cpus(seat.launcher, threads));
  }
  const int usable = std::min(node.covered(), seat.node_cpus);
  if (all_threads > usable || threads > cpus) {
    std::string remedy = fmt::format("--threads {}", std::min(node.even_share(seat), cpus));
    if (seat.launcher == Launcher::srun) remedy += " or " + flag_for_cpus(seat.launcher, threads);
    if (node.ranks() > usable) {
      remedy =
          fmt::format("{}{} and --threads 1",
                      seat.launcher == Launcher::srun ? "srun --ntasks-per-node=" : "mpirun -N ", usable);
    }
    return fmt::format("{} on {} have only {} to run on; use {}", counted(all_threads, "thread"), host,
                       counted(usable, "CPU"), remedy);
  }
  // One core is up to two CPUs.
  if (launched && seat.threads_asked == 0 && cpus <= 2 && node.even_share(seat) >= 2 * cpus) {
    return fmt::format("each rank is bound to one core, which leaves {} of the {} CPUs on {} idle; use {}",
                       seat.node_cpus - node.covered(), seat.node_cpus, host,
                       flag_for_cpus(seat.launcher, node.even_share(seat)));
  }
  return {};
}

// A parent that is only a wrapper script is bound as its rank is, so the other ranks' CPUs count too.
int count_node_cpus(std::span<const Seat> seats, const Seat& seat) {
  int cpus = std::max(launcher_cpu_count(), Node(seats, seat.node).covered());
  for (const int limit : {Cgroups().cpu_quota(), number_in_environment("SLURM_CPUS_ON_NODE")}) {
    if (limit > 0) cpus = std::min(cpus, limit);
  }
  return cpus;
}

Seat find_seat(const std::string& host, int threads_asked) {
  Seat seat{std::hash<std::string>{}(host), own_cpus()};
  seat.threads_asked = threads_asked > 0 ? threads_asked : number_in_environment("OMP_NUM_THREADS");
  seat.launcher = under_srun() ? Launcher::srun : under_mpi_launcher() ? Launcher::mpirun : Launcher::none;
  if (seat.launcher == Launcher::srun) seat.task_cpus = number_in_environment("SLURM_CPUS_PER_TASK");
  return seat;
}

}  // namespace

Placement place(std::span<const Seat> seats, int rank, const std::string& host) {
  const Node node(seats, seats[rank].node);
  Placement placement{node.threads(seats[rank]), host};
  std::string warning = warning_for(node, seats[rank], host);
  if (!warning.empty()) placement.warnings.push_back(std::move(warning));
  return placement;
}

Placement place(Comm& comm, int threads_asked) {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  const std::string host = name.data();
  std::vector<Seat> seats = gather_all(comm, find_seat(host, threads_asked));
  const int node_cpus = count_node_cpus(seats, seats[comm.rank()]);
  for (Seat& seat : seats) seat.node_cpus = node_cpus;  // only this node's seats are looked at
  Placement placement = place(seats, comm.rank(), host);
  // Nodes are mostly alike, so the first rank with a warning speaks for all.
  const auto speaker = static_cast<int>(comm.min(placement.warnings.empty() ? comm.size() : comm.rank()));
  if (speaker < comm.size()) {
    placement.warnings.resize(1);
    broadcast_items(comm, placement.warnings[0], speaker);
  }
  return placement;
}

}  // namespace motley
