#include <gtest/gtest.h>

#include "comm/launch/world.hpp"
#include "support/checked_comm.hpp"
#include "support/world.hpp"

namespace {

motley::Comm* ranks = nullptr;

// Stands in for the usual printer on all ranks but the first: only failures, tagged by rank.
class FailurePrinter : public testing::EmptyTestEventListener {
  void OnTestStart(const testing::TestInfo& test) override { test_ = test.name(); }
  void OnTestPartResult(const testing::TestPartResult& result) override {
    if (!result.failed()) return;
    fmt::print(stderr, "[rank {}] {} failed at {}:{}\n{}\n", ranks->rank(), test_,
               result.file_name() != nullptr ? result.file_name() : "?", result.line_number(),
               result.message());
  }
  std::string test_;
};

}  // namespace

motley::Comm& motley::test::world() { return *ranks; }

int main(int argc, char** argv) {
  motley::World world(argc, argv);
  motley::test::CheckedComm checked(world.comm());
  ranks = &checked;
  testing::InitGoogleTest(&argc, argv);
  if (ranks->rank() > 0) {
    testing::TestEventListeners& listeners = testing::UnitTest::GetInstance()->listeners();
    delete listeners.Release(listeners.default_result_printer());
    listeners.Append(new FailurePrinter);
  }
  return RUN_ALL_TESTS();
}
