#include "sim/methods/splitting/growth.hpp"

#include "codes/core/split_mix.hpp"

namespace fecsim {
namespace {

constexpr size_t kLargestGrown = 14;

struct GrownSet {
  Positions nodes = {};
  uint64_t hash = 0;  // the sum of its nodes' hashes
  size_t sent = 0;
};

struct Shoot {
  size_t cost;
  uint64_t hash;  // breaks ties at random, and brings twins together
  uint32_t parent;
  uint32_t node;

  auto operator<=>(const Shoot&) const = default;
};

class Grower {
 public:
  Grower(const MotherGraph& graph, const Growth& growth)
      : graph_(graph), growth_(growth), touches_(graph.checks.rows()), last_seen_(graph.length()) {}

  std::vector<Lead> grow(size_t root) {
    root_ = root;
    std::vector<GrownSet> beam{with({}, root)};
    for (size_t size = 1; size <= kLargestGrown && !beam.empty(); ++size) {
      shoots_.clear();
      // The cheapest come first, and have the work that this size is allowed.
      for (size_t i = 0; i < beam.size() && shoots_.size() * kLargestGrown <= growth_.work; ++i) branch(beam[i], i);
      const size_t width = 2 * (1 + growth_.work * beam.size() / kLargestGrown / (shoots_.size() + 1));
      const auto end = shoots_.begin() + static_cast<ptrdiff_t>(std::min(shoots_.size(), width));
      std::ranges::nth_element(shoots_, end);
      std::sort(shoots_.begin(), end);
      std::vector<GrownSet> next;
      for (const Shoot& shoot : std::span(shoots_.begin(), end)) {
        if (next.empty() || next.back().hash != shoot.hash) next.push_back(with(beam[shoot.parent], shoot.node));
      }
      beam = std::move(next);
    }
    std::ranges::sort(leads_);
    leads_.resize(std::min(leads_.size(), growth_.wanted));
    return leads_;
  }

 private:
  // Each root has its own hashes, so that a set which one misses is not missed from all its nodes.
  uint64_t hash_of(size_t node) const { return SplitMix(root_ << 32).ahead(node); }

  GrownSet with(GrownSet set, size_t node) const {
    set.nodes.insert(std::ranges::upper_bound(set.nodes, node), node);
    set.hash += hash_of(node);
    set.sent += graph_.positions.copies_of(node).size();
    return set;
  }

  bool is_unsatisfied(size_t touches) const { return growth_.for_erasures ? touches == 1 : touches % 2 == 1; }

  // Returns how many checks are unsatisfied once the node has joined.
  size_t after_adding(size_t node, size_t unsatisfied) const {
    for (const size_t check : graph_.columns[node]) {
      unsatisfied += is_unsatisfied(touches_[check] + 1) ? 1 : 0;
      unsatisfied -= is_unsatisfied(touches_[check]) ? 1 : 0;
    }
    return unsatisfied;
  }

  bool is_held(size_t node) const {
    const auto against =
        std::ranges::count_if(graph_.columns[node], [&](size_t check) { return is_unsatisfied(touches_[check]); });
    return 2 * against <= std::ssize(graph_.columns[node]);
  }

  // Notes the set, and lists the nodes that would satisfy one of its checks.
  void branch(const GrownSet& set, size_t index) {
    size_t unsatisfied = 0;
    ++visit_;
    for (const size_t node : set.nodes) {
      unsatisfied = after_adding(node, unsatisfied);
      for (const size_t check : graph_.columns[node]) ++touches_[check];
      last_seen_[node] = visit_;
    }
    if (set.sent > 0 && std::ranges::all_of(set.nodes, [&](size_t node) { return is_held(node); }))
      leads_.push_back({cost_of_set(set.sent, unsatisfied), set.nodes});
    for (const size_t member : set.nodes) {
      for (const size_t check : graph_.columns[member]) {
        if (!is_unsatisfied(touches_[check])) continue;
        for (const uint32_t node : graph_.checks[check]) {
          if (std::exchange(last_seen_[node], visit_) == visit_ || graph_.is_known(node)) continue;
          const size_t sent = set.sent + graph_.positions.copies_of(node).size();
          shoots_.push_back({cost_of_set(sent, after_adding(node, unsatisfied)), set.hash + hash_of(node),
                             static_cast<uint32_t>(index), node});
        }
      }
    }
    for (const size_t node : set.nodes) {
      for (const size_t check : graph_.columns[node]) touches_[check] = 0;
    }
  }

  const MotherGraph& graph_;
  Growth growth_;
  size_t root_ = 0;
  std::vector<uint8_t> touches_;     // by check: the set's nodes on it
  std::vector<uint32_t> last_seen_;  // by node: the visit that last met it
  uint32_t visit_ = 0;
  std::vector<Shoot> shoots_;
  std::vector<Lead> leads_;
};

}  // namespace

std::vector<Lead> grow_sets(const MotherGraph& graph, size_t root, const Growth& growth) {
  return Grower(graph, growth).grow(root);
}

}  // namespace fecsim
