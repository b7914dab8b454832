#include "partition/assignment.hpp"

#include <cmath>

#include "shard/halo.hpp"

namespace motley {
namespace {

// Over the mean work. METIS too allows 3%; moves made at once on all ranks can overshoot that.
constexpr double kFull = 1.03;
constexpr double kTolerated = 1.05;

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
    : comm_(comm), shard_(shard), parts_(std::move(parts)), work_(comm.size()), draw_(mix(seed)) {
  for (Vertex v = shard.first; v < shard.last; ++v) work_[parts_[v]] += work_of(shard.degree(v));
  comm.reduce(work_, Reduction::sum);
  const double mean = static_cast<double>(comm.sum(work_of(shard))) / comm.size();
  full_ = static_cast<std::uint64_t>(std::ceil(kFull * mean));
  tolerated_ = static_cast<std::uint64_t>(std::ceil(kTolerated * mean));
}

std::vector<Vertex> Assignment::apply(std::span<const Move> moves) {
  const std::size_t count = work_.size();
  std::vector<std::uint64_t> flows(2 * count);  // into each part, then out of each
  for (const auto& [v, to] : moves) {
    flows[to] += work_of(shard_.degree(v));
    flows[count + parts_[v]] += work_of(shard_.degree(v));
  }
  comm_.reduce(flows, Reduction::sum);

  ++draw_;
  std::vector<Vertex> moved;
  std::vector<std::uint64_t> change(count);  // a loss wraps around, and the sums are right all the same
  for (const auto& [v, to] : moves) {
    const std::uint64_t room = excess(full_ + flows[count + to], work_[to]);
    if (room < flows[to] && !drawn(v, ratio(room, flows[to]))) continue;
    change[to] += work_of(shard_.degree(v));
    change[parts_[v]] -= work_of(shard_.degree(v));
    parts_[v] = to;
    moved.push_back(v);
  }
  comm_.reduce(change, Reduction::sum);
  for (std::size_t part = 0; part < count; ++part) work_[part] += change[part];
  update_ghosts(comm_, shard_, parts_.data(), Changed::only(moved));
  return moved;
}

std::vector<Move> Assignment::evictions() {
  // A vertex that touches no part with room goes to one drawn in proportion to the room. Runs of
  // ids draw together, since they are often neighbors.
  constexpr GlobalId kRun = 64;
  std::vector<std::uint64_t> room_through;
  for (const std::uint64_t work : work_) room_through.push_back(excess(full_, work));
  std::partial_sum(room_through.begin(), room_through.end(), room_through.begin());
  const auto any_with_room = [&](Vertex v) {
    const std::uint64_t at = mix(draw_, shard_.global_id(v) / kRun) % room_through.back();
    return static_cast<Part>(std::upper_bound(room_through.begin(), room_through.end(), at) -
                             room_through.begin());
  };

  std::vector<std::pair<Move, std::uint32_t>> offers;
  std::vector<std::uint64_t> offered(work_.size() * kLossClasses);
  PullMeter meter(shard_, parts_, comm_.size());
  for (Vertex v = shard_.first; v < shard_.last; ++v) {
    if (work_[parts_[v]] <= tolerated_) continue;
    const std::uint64_t work = work_of(shard_.degree(v));
    const Pull pull = meter.measure(v, [&](Part part) { return work_[part] + work <= full_; });
    const Part to = pull.away > 0 ? pull.to : any_with_room(v);
    if (work_[to] + work > tolerated_) continue;
    const std::size_t slot = parts_[v] * kLossClasses + loss_class(pull, work);
    offers.emplace_back(Move{v, to}, slot);
    offered[slot] += work;
  }
  comm_.reduce(offered, Reduction::sum);

  std::vector<double> chance(offered.size());
  for (std::size_t part = 0; part < work_.size(); ++part) {
    std::uint64_t surplus = excess(work_[part], full_);
    for (std::size_t slot = part * kLossClasses; slot < (part + 1) * kLossClasses && surplus > 0; ++slot) {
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
  if (balanced()) return false;
  for (int pass = 0; pass < kMostRebalancings && !balanced(); ++pass) apply(evictions());
  return true;
}

}  // namespace motley
