// A partial coloring of a whole graph that vertices can leave again, and that tells who stands in the way of
// a color. Each kind of rules has a table with a cell for every vertex and code.
#pragma once

#include <memory>

#include "improve/core/codes.hpp"

namespace motley {

// The vertices that would have to leave, and what they weigh.
class Victims {
 public:
  explicit Victims(const std::vector<float>& weights) : weights_(weights), taken_(weights.size()) {}

  std::span<const Vertex> all() const { return all_; }
  float load() const { return load_; }

  // Nothing, once it is among them; kNoVertex is no choice.
  float price(Vertex v) const {
    return v == kNoVertex ? std::numeric_limits<float>::infinity() : taken_[v] != 0 ? 0 : weights_[v];
  }
  Vertex cheaper(Vertex one, Vertex other) const { return price(other) < price(one) ? other : one; }

  void add(Vertex v) {
    if (std::exchange(taken_[v], 1) != 0) return;
    all_.push_back(v);
    load_ += weights_[v];
  }
  void clear() {
    for (const Vertex v : all_) taken_[v] = 0;
    all_.clear();
    load_ = 0;
  }

 private:
  const std::vector<float>& weights_;
  std::vector<std::uint8_t> taken_;
  std::vector<Vertex> all_;
  float load_ = 0;
};

class Rules {
 public:
  static constexpr std::size_t kBytesInCell = 8;

  // In a bicoloring this code stands for no color, while 0 is still to be decided.
  static constexpr Code kNeutral = 1;

  virtual ~Rules() = default;

  const Codes& codes() const { return codes_; }

  virtual void place(Vertex v, Code code) = 0;
  virtual void lift(Vertex v) = 0;

  // Adds some victims if the code is not free for this uncolored vertex, and mostly enough. It may stop once
  // they weigh `limit`.
  virtual void find_victims(Vertex v, Code code, float limit, Victims& victims) = 0;

 protected:
  Rules(const Shard& graph, Code most) : graph_(graph), codes_(graph.size), width_(std::size_t{most} + 1) {}
  std::size_t cell(Vertex v, Code code) const { return v * width_ + code; }

  const Shard& graph_;
  Codes codes_;
  std::size_t width_;
};

using MakeRules = std::unique_ptr<Rules> (*)(const Shard& graph, Code most);
std::unique_ptr<Rules> make_star_rules(const Shard& graph, Code most);
std::unique_ptr<Rules> make_acyclic_rules(const Shard& graph, Code most);
std::unique_ptr<Rules> make_bicolor_rules(const Shard& graph, Code most);

}  // namespace motley
