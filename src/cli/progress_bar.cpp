#include "cli/progress_bar.hpp"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "cli/signals.hpp"

namespace motley::cli {
namespace {

constexpr double kQuietSeconds = 0.4;  // a shorter stage would only flicker
constexpr std::chrono::milliseconds kRedraw(100);
constexpr const char* kErase = "\r\033[K";

bool on_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

std::size_t terminal_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressBar::ProgressBar(bool wanted) : speaks_(wanted) {
  if (wanted && on_terminal()) painter_ = std::thread([this] { keep_drawing(); });
}

ProgressBar::~ProgressBar() {
  if (!painter_.joinable()) return;
  clear();
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  wake_.notify_one();
  painter_.join();
}

void ProgressBar::begin(std::string_view stage) {
  if (stage == "improve") let_signals_end_the_search();
  clear();
  const std::lock_guard lock(mutex_);
  stage_ = stage;
  note_.clear();
  fraction_ = -1;
  watch_.lap();
}

void ProgressBar::advance(double fraction) {
  const std::lock_guard lock(mutex_);
  fraction_ = std::clamp(fraction, 0.0, 1.0);
}

void ProgressBar::note(std::string_view text) {
  const std::lock_guard lock(mutex_);
  note_ = text;
}

void ProgressBar::warn(std::string_view text) {
  clear();
  if (speaks_) std::fputs(fmt::format("warning: {}\n", text).c_str(), stderr);
}

void ProgressBar::clear() {
  const std::lock_guard lock(mutex_);
  stage_.clear();
  if (std::exchange(drawn_, false)) std::fputs(kErase, stderr);
}

void ProgressBar::keep_drawing() {
  std::unique_lock lock(mutex_);
  while (!wake_.wait_for(lock, kRedraw, [this] { return closing_; })) {
    if (stage_.empty() || watch_.seconds() < kQuietSeconds) continue;
    std::fputs((kErase + line().substr(0, terminal_columns() - 1)).c_str(), stderr);
    drawn_ = true;
  }
}

std::string ProgressBar::line() const {
  constexpr std::size_t kWidth = 24;
  std::string bar(kWidth, '.');
  if (fraction_ >= 0) {
    std::fill_n(bar.begin(), static_cast<std::size_t>(fraction_ * kWidth), '#');
  } else {
    bar[static_cast<std::size_t>(watch_.seconds() * 10) % kWidth] = '#';
  }
  const std::string percent = fraction_ >= 0 ? fmt::format(" {:3.0f}%", 100 * fraction_) : "";
  return fmt::format("{} [{}]{} {:.1f} s {}", stage_, bar, percent, watch_.seconds(), note_);
}

}  // namespace motley::cli
