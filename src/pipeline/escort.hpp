// What a second thread does beside a plan that colors a caller's lists on one. It inspects the lists, so the
// colorer must cope with lists that will fail, and where it can it checks the colors too.
#pragma once

#include "graph/inspect.hpp"
#include "pipeline/plan/plan.hpp"
#include "problem/problem.hpp"
#include "verify/trailing.hpp"

namespace motley {

class Escort {
 public:
  explicit Escort(const Shard& view) : view_(view), inspector_(*view.source) {}

  // Calls color(), which runs the plan.
  Inspection run(Plan& plan, const ProblemRecord& problem, const std::function<void()>& color);

  // Whether these colors need no further check, given that the lists are symmetric.
  bool vouches_for(const Colors& colors) const {
    return trailing_ && trailing_->passed(colors, inspector_.result().loops);
  }

 private:
  const Shard& view_;
  Inspector inspector_;
  std::optional<TrailingCheck> trailing_;
};

}  // namespace motley
