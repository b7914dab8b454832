#include "partition/assignment.hpp"

#include <cmath>

#include "shard/halo.hpp"

namespace motley {
namespace {

// Over the mean work. METIS too allows 3%; moves made at once on all ranks can overshoot that.
constexpr double kFull = 1.03;
constexpr double kTolerated = 1.05;

// A surplus up to this is first peeled off the border. Scattering it would give the part many neighbors.
constexpr double kPeeled = 1.1;

constexpr int kMostRebalancings = 8;      // a pass mends most of a surplus; more mean that none will
constexpr std::size_t kLossClasses = 16;  // fine enough to rank the moves, and a short sum over ranks

// What a move adds to the cut for each unit of work that it shifts, from 0 (a gain) upwards.
std::size_t loss_class(Pull pull, std::uint64_t work) {
  const double loss = (static_cast<double>(pull.home) - pull.away) / static_cast<double>(work);
  return loss < 0 ? 0 : 1 + static_cast<std::size_t>(loss * (kLossClasses - 1));
}

double ratio(std::uint64_t a, std::uint64_t b) {
  return a >= b ? 1 : static_cast<double>(a) / static_cast<double>(b);
}
std::uint64_t excess(std::uint64_t amount, std::uint64_t limit) { return amount - std::min(amount, limit); }

}  // namespace

Assignment::Assignment(Comm& comm, const Shard& shard, Parts parts, std::uint64_t seed)
    : comm_(comm), shard_(shard), parts_(std::move(parts)), own_work_(comm.size()), draw_(mix(seed)) {
  for (Vertex v = shard.first; v < shard.last; ++v) own_work_[parts_[v]] += work_of(shard.lists().degree(v));
  add_up_work();
  const double mean = static_cast<double>(std::reduce(work_.begin(), work_.end())) / comm.size();
  full_ = static_cast<std::uint64_t>(std::ceil(kFull * mean));
  tolerated_ = static_cast<std::uint64_t>(std::ceil(kTolerated * mean));
}

void Assignment::add_up_work() {
  if (!work_.empty()) return;
  work_ = own_work_;
  comm_.reduce(work_, Reduction::sum);
}

std::vector<Vertex> Assignment::apply(std::span<const Move> moves) {
  const std::size_t count = own_work_.size();
  std::vector<std::uint64_t> sums = own_work_;  // what stays in each part, then what comes to each
  sums.resize(2 * count);
  for (const auto& [v, to] : moves) {
    sums[parts_[v]] -= work_of(shard_.degree(v));
    sums[count + to] += work_of(shard_.degree(v));
  }
  comm_.reduce(sums, Reduction::sum);

  ++draw_;
  std::vector<Vertex> moved;
  for (const auto& [v, to] : moves) {
    const std::uint64_t room = excess(full_, sums[to]);
    if (room < sums[count + to] && !drawn(v, ratio(room, sums[count + to]))) continue;
    own_work_[to] += work_of(shard_.degree(v));
    own_work_[parts_[v]] -= work_of(shard_.degree(v));
    parts_[v] = to;
    moved.push_back(v);
  }
  work_.clear();
  update_ghosts(comm_, shard_, parts_.data(), Changed::only(moved));
  return moved;
}

std::vector<Move> Assignment::evictions(bool patiently) {
  // A vertex that touches no part with room goes to one drawn in proportion to the room. Runs of
  // ids draw together, since they are often neighbors. A small surplus has few draws, as each is a new link.
  constexpr GlobalId kRun = 64;
  constexpr std::uint64_t kDrawsPerPart = 128;
  std::vector<std::uint64_t> room_through;
  for (const std::uint64_t work : work_) room_through.push_back(excess(full_, work));
  std::partial_sum(room_through.begin(), room_through.end(), room_through.begin());
  const auto any_with_room = [&](Vertex v) {
    const std::uint64_t draws = kDrawsPerPart * excess(work_[parts_[v]], full_) / full_ + 1;
    const std::uint64_t at =
        mix(mix(draw_, parts_[v]), shard_.global_id(v) / kRun % draws) % room_through.back();
    return static_cast<Part>(std::upper_bound(room_through.begin(), room_through.end(), at) -
                             room_through.begin());
  };

  std::vector<Part> overfull;
  for (Part part = 0; part < work_.size(); ++part) {
    if (work_[part] > tolerated_) overfull.push_back(part);
  }
  std::vector<std::pair<Move, std::uint32_t>> offers;
  std::vector<std::uint64_t> offered(overfull.size() * kLossClasses);
  PullMeter meter(shard_, parts_, comm_.size());
  for (Vertex v = shard_.first; v < shard_.last; ++v) {
    if (work_[parts_[v]] <= tolerated_) continue;
    const std::uint64_t work = work_of(shard_.degree(v));
    const Pull pull = meter.measure(v, [&](Part part) { return work_[part] + work <= full_; });
    if (pull.away == 0 && patiently && work_[parts_[v]] < kPeeled * static_cast<double>(full_)) continue;
    const Part to = pull.away > 0 ? pull.to : any_with_room(v);
    if (work_[to] + work > tolerated_) continue;
    const std::size_t place =
        std::lower_bound(overfull.begin(), overfull.end(), parts_[v]) - overfull.begin();
    const std::size_t slot = place * kLossClasses + loss_class(pull, work);
    offers.emplace_back(Move{v, to}, slot);
    offered[slot] += work;
  }
  comm_.reduce(offered, Reduction::sum);

  std::vector<double> chance(offered.size());
  for (std::size_t place = 0; place < overfull.size(); ++place) {
    std::uint64_t surplus = excess(work_[overfull[place]], full_);
    for (std::size_t slot = place * kLossClasses; slot < (place + 1) * kLossClasses && surplus > 0; ++slot) {
      chance[slot] = ratio(surplus, offered[slot]);
      surplus = excess(surplus, offered[slot]);
    }
  }
  ++draw_;
  std::vector<Move> moves;
  for (const auto& [move, slot] : offers) {
    if (drawn(move.vertex, chance[slot])) moves.push_back(move);
  }
  return moves;
}

bool Assignment::rebalance() {
  add_up_work();
  if (balanced()) return false;
  for (int pass = 0; pass < kMostRebalancings && !balanced(); ++pass) {
    apply(evictions(2 * pass < kMostRebalancings));
    add_up_work();
  }
  return true;
}

}  // namespace motley
