#include "partition/metis.hpp"

#include <metis.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <numeric>

#include "base/error.hpp"
#include "base/parallel.hpp"

namespace motley {
namespace {

// METIS prints to standard output when its bisections run out of vertices. They cannot while each
// part's weight takes at least this many.
constexpr std::uint64_t kFewestPerPart = 4;

constexpr idx_t kQuickPasses = 3;  // of refinement, where METIS would take up to 10

// METIS adds weights up in its index type.
constexpr std::uint64_t kMostWeight = std::uint64_t{1} << 29;

template <class T>
Buffer<idx_t> as_indices(Buffer<T> values) {
  Buffer<idx_t> indices(values.size());
  std::copy(values.begin(), values.end(), indices.begin());
  return indices;
}

std::uint64_t total(const Buffer<std::uint64_t>& weights) {
  return std::reduce(weights.begin(), weights.end());
}

Buffer<idx_t> as_weights(Buffer<std::uint64_t> weights) {
  const std::uint64_t unit = total(weights) / kMostWeight + 1;
  for (std::uint64_t& weight : weights) weight = std::max<std::uint64_t>(weight / unit, 1);
  return as_indices(std::move(weights));
}

void cap_heavy_vertices(Buffer<std::uint64_t>& weights, Part parts) {
  for (bool capped = true; capped;) {
    const std::uint64_t cap = divide_up(2 * total(weights), kFewestPerPart * parts);
    capped = *std::max_element(weights.begin(), weights.end()) > cap;
    for (std::uint64_t& weight : weights) weight = std::min(weight, cap);
  }
}

// METIS reports its errors through SIGTERM and SIGABRT, and puts the old handlers back without their flags.
// It jumps out of its handler, which may leave another mask.
class KeptHandler {
 public:
  explicit KeptHandler(int signal) : signal_(signal) {
    sigaction(signal_, nullptr, &action_);
    pthread_sigmask(SIG_SETMASK, nullptr, &mask_);
  }
  ~KeptHandler() {
    pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
    sigaction(signal_, &action_, nullptr);
  }
  KeptHandler(const KeptHandler&) = delete;
  KeptHandler& operator=(const KeptHandler&) = delete;

 private:
  int signal_;
  struct sigaction action_ {};
  sigset_t mask_{};
};

// A library with another index width than its header would read every array wrongly.
std::array<idx_t, METIS_NOPTIONS> default_options() {
  std::array<idx_t, 2 * METIS_NOPTIONS> room{};
  METIS_SetDefaultOptions(room.data());
  if (room[METIS_NOPTIONS - 1] != -1 || room[METIS_NOPTIONS] != 0) {
    throw machine_failure(
        "the METIS library does not have the {}-bit indices of the metis.h that motley was built with",
        IDXTYPEWIDTH);
  }
  std::array<idx_t, METIS_NOPTIONS> options{};
  std::copy_n(room.begin(), options.size(), options.begin());
  return options;
}

// Parts take the order of their vertices' mean position, so that most vertices stay on the rank
// that read them, and the shards' order is near the input's.
void number_in_input_order(Parts& parts, Part count) {
  std::vector<double> mean(count);
  std::vector<double> members(count);
  for (std::size_t v = 0; v < parts.size(); ++v) {
    mean[parts[v]] += (static_cast<double>(v) - mean[parts[v]]) / ++members[parts[v]];
  }
  std::vector<Part> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Part a, Part b) { return mean[a] < mean[b]; });
  std::vector<Part> number(count);
  for (Part place = 0; place < count; ++place) number[order[place]] = place;
  for (Part& part : parts) part = number[part];
}

}  // namespace

std::uint64_t metis_limit() { return std::numeric_limits<idx_t>::max(); }

Parts call_metis(WeightedGraph graph, std::span<const Part> shares, std::uint64_t seed, Effort effort) {
  const std::size_t vertices = graph.vertex_weights.size();
  Parts result = Parts::zeroed(vertices);
  const auto parts = static_cast<Part>(std::min<std::uint64_t>(shares.size(), vertices / kFewestPerPart));
  if (parts <= 1) return result;
  if (graph.targets.empty()) {
    const std::uint64_t share = divide_up(exclusive_scan(graph.vertex_weights), parts);
    for (std::size_t v = 0; v < vertices; ++v) result[v] = graph.vertex_weights[v] / share;
    return result;
  }

  cap_heavy_vertices(graph.vertex_weights, parts);
  Buffer<idx_t> offsets = as_indices(std::move(graph.offsets));
  Buffer<idx_t> targets = as_indices(std::move(graph.targets));
  Buffer<idx_t> vertex_weights = as_weights(std::move(graph.vertex_weights));
  Buffer<idx_t> edge_weights = as_weights(std::move(graph.edge_weights));
  Buffer<idx_t> found(vertices);
  auto options = default_options();
  options[METIS_OPTION_SEED] = static_cast<idx_t>(seed % metis_limit());
  if (effort == Effort::quick) options[METIS_OPTION_NITER] = kQuickPasses;
  auto vertex_count = static_cast<idx_t>(vertices);
  auto part_count = static_cast<idx_t>(parts);
  idx_t constraints = 1;
  idx_t cut = 0;
  const bool even = std::adjacent_find(shares.begin(), shares.end(), std::not_equal_to()) == shares.end();
  const auto whole = static_cast<real_t>(std::reduce(shares.begin(), shares.begin() + parts));
  std::vector<real_t> fractions(parts);
  for (Part part = 0; part < parts; ++part) fractions[part] = static_cast<real_t>(shares[part]) / whole;
  const KeptHandler on_term(SIGTERM);
  const KeptHandler on_abort(SIGABRT);
  const auto split = effort == Effort::full ? METIS_PartGraphKway : METIS_PartGraphRecursive;
  const int status = split(&vertex_count, &constraints, offsets.data(), targets.data(), vertex_weights.data(),
                           nullptr, edge_weights.data(), &part_count, even ? nullptr : fractions.data(),
                           nullptr, options.data(), &cut, found.data());
  if (status == METIS_ERROR_MEMORY)
    throw machine_failure("out of memory in METIS; --partition block needs none");
  if (status != METIS_OK)
    throw machine_failure("METIS failed with status {}; --partition block does without it", status);
  std::copy(found.begin(), found.end(), result.begin());
  if (even) number_in_input_order(result, parts);
  return result;
}

}  // namespace motley
