// The C++ call on one process, and its result.
#include "api/calls.hpp"

#include <mutex>

#include "api/arguments.hpp"
#include "base/error.hpp"
#include "base/parallel.hpp"

namespace motley {

Result color(Indices offsets, Indices targets, const Options& options) try {
  const Stopwatch watch;
  const Settings settings = checked_settings(options);
  const ThreadScope threads(settings.threads);
  return ResultMaker::make(run(solo(), CheckedArrays(offsets, targets, settings), settings, true, watch));
} catch (...) {
  throw current_error();
}

struct Result::State {
  Buffer<Color> colors;
  FullReport report;
  std::once_flag listed;
  Buffer<Vertex> members;
  std::vector<std::span<const Vertex>> classes;
};

template <class Index>
void list_classes(std::span<const Color> colors, std::span<Index> starts, Index* members) {
  const std::size_t count = starts.size() - 1;
  // A part has a counter for each color, so there are never more counters than vertices.
  const std::size_t parts =
      std::clamp<std::size_t>(colors.size() / (count + 1), 1, threads_for(colors.size()));
  const auto cut = [&](std::size_t p) { return even_cut(colors.size(), parts, p); };
  std::vector<std::vector<Index>> next(parts);
  for_tasks(parts, [&](std::size_t p) {
    constexpr std::size_t kPadding = 16;  // keeps the parts' counters on cache lines of their own
    next[p].resize(count + kPadding);
    for (std::size_t v = cut(p), end = cut(p + 1); v < end; ++v) {
      if (colors[v] >= count)
        throw bad_input("vertex {} has color {}, but there are {} colors", v, static_cast<int>(colors[v]),
                        count);
      ++next[p][colors[v]];
    }
  });
  Index sum = 0;
  for (std::size_t c = 0; c < count; ++c) {
    starts[c] = sum;
    for (std::vector<Index>& counters : next) sum += std::exchange(counters[c], sum);
  }
  starts[count] = sum;
  for_tasks(parts, [&](std::size_t p) {
    for (std::size_t v = cut(p), end = cut(p + 1); v < end; ++v)
      members[next[p][colors[v]]++] = static_cast<Index>(v);
  });
}

template void list_classes(std::span<const Color>, std::span<std::uint32_t>, std::uint32_t*);
template void list_classes(std::span<const Color>, std::span<std::uint64_t>, std::uint64_t*);

Result ResultMaker::make(CallOutcome outcome) {
  Result result;
  result.state_ = std::make_shared<Result::State>();
  result.state_->colors = outcome.colors.plain(outcome.first, outcome.last);
  result.state_->report = std::move(outcome.report);
  return result;
}

std::span<const std::uint32_t> Result::colors() const { return state_->colors; }
const Report& Result::report() const { return state_->report; }
const std::string& Result::plan() const { return state_->report.plan; }
int Result::threads_used() const { return state_->report.threads_used; }

const std::vector<std::span<const std::uint32_t>>& Result::classes() const try {
  State& state = *state_;
  std::call_once(state.listed, [&state] {
    const ThreadScope threads(state.report.threads);
    std::vector<Vertex> starts(state.report.colors + 1);
    state.members = Buffer<Vertex>(state.colors.size());
    list_classes<Vertex>(state.colors, starts, state.members.data());
    state.classes.resize(state.report.colors);
    for (Color c = 0; c < state.report.colors; ++c)
      state.classes[c] = {state.members.data() + starts[c], starts[c + 1] - starts[c]};
  });
  return state.classes;
} catch (...) {
  throw current_error();
}

}  // namespace motley
