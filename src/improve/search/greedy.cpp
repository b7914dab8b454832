// The strong orders first, then iterated greedy without end.
#include "improve/classes/classes.hpp"
#include "improve/search/strategy.hpp"
#include "kernel/first_fit.hpp"
#include "order/order.hpp"

namespace motley {
namespace {

class Greedy final : public Strategy {
 public:
  void begin(Turn& turn) override {
    colors_ = Colors::from_codes(turn.round.core.restrict(turn.board.best()));
  }

  void play(Turn& turn) override {
    const Shard& graph = turn.round.graph();
    do {
      if (turn.board.deadline().left() < pass_seconds_) return turn.retire();
      const Stopwatch watch;
      const Color count =
          recolor(solo(), Task{graph}, make_list_kernel, colors_, turn.random.next(), passes_++);
      pass_seconds_ = watch.seconds();
      if (count <= turn.round.colors) turn.solve(to_codes(colors_));
      if (passes_ == 1) return try_orders(turn);
    } while (!turn.won() && !turn.over(2 * graph.entries() + 10'000));
  }

 private:
  // An order cannot be interrupted, so it starts only if the time left covers it.
  void try_orders(Turn& turn) const {
    constexpr double kPassesPerOrder = 10;  // DSATUR takes about as long as this many passes
    const Shard& graph = turn.board.graph();
    const double scale =
        static_cast<double>(graph.entries()) / static_cast<double>(turn.round.graph().entries());
    for (const auto order : {smallest_last, saturation_degree}) {
      if (turn.board.over() || turn.board.deadline().left() < kPassesPerOrder * scale * pass_seconds_) return;
      Codes codes(graph.size);
      fit_in_order(graph.lists(), order(graph), codes.data());
      turn.offer(std::move(codes));
    }
  }

  Colors colors_;
  std::uint64_t passes_ = 0;
  double pass_seconds_ = 0;
};

}  // namespace

std::unique_ptr<Strategy> make_greedy() { return std::make_unique<Greedy>(); }

}  // namespace motley
