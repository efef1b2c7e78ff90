// Progressive edge growth on circulants: each takes a shift that closes only long cycles, and few. Where none is long
// enough it takes the best, and the edges in its way are taken out to choose again. Every cycle through a circulant has
// a copy through its first column, so one search from there sees them all.
#include "codes/graph/shift_search.hpp"

#include <tuple>

namespace fecsim {
namespace {

// Breadth-first search of the lifted graph. Its node i of block b has the number b z + i, with the columns first.
class LiftedSearch {
 public:
  struct Visit {
    uint64_t search = 0;  // the last that came here
    uint32_t depth = 0;
    uint32_t paths = 0;  // of that length
    uint32_t parent = 0;
    uint32_t edge = 0;  // from the parent
  };

  LiftedSearch(const BlockGraph& graph, size_t z)
      : graph_(graph), z_(z), arcs_(graph.columns + graph.rows), visits_(arcs_.size() * z) {}

  uint64_t steps() const { return steps_; }

  void add(uint32_t edge) {
    const auto [row, column, shift] = graph_.edges[edge];
    arcs_[column].push_back({edge, first_of(graph_.columns + row), static_cast<uint32_t>((z_ - shift) % z_)});
    arcs_[graph_.columns + row].push_back({edge, first_of(column), static_cast<uint32_t>(shift)});
  }

  void remove(uint32_t edge) {
    for (const size_t block : {graph_.edges[edge].column, graph_.columns + graph_.edges[edge].row})
      std::erase_if(arcs_[block], [&](const Arc& arc) { return arc.edge == edge; });
  }

  // Finds the shortest paths that `edge` would close into cycles: all up to `length`, and more while that is cheap.
  void find_paths(const Circulant& edge, size_t length) {
    const uint32_t first = first_of(graph_.columns + edge.row);
    size_t reached = 0;
    start(edge.column);
    for (size_t depth = 0; reached < z_ && goes_past(depth, length); ++depth) {
      deepen([&](uint32_t node) { reached += node - first < z_ ? 1 : 0; },
             [&](uint32_t from, uint32_t to, uint32_t) {
               if (visits_[to].depth > depth) visits_[to].paths += visits_[from].paths;
             });
    }
  }

  // Of those for one shift. Null if none was found.
  const Visit* paths_closed_by(size_t row, size_t shift) const {
    const Visit& visit = visits_[first_of(graph_.columns + row) + (z_ - shift) % z_];
    return visit.search == searches_ ? &visit : nullptr;
  }

  // The edges of the shortest closed walk from a column, which holds a cycle. None if it is longer than `length`, and
  // not cheap to find.
  Positions shortest_loop(size_t column, size_t length) {
    Positions loop;
    start(column);
    for (size_t depth = 0; loop.empty() && goes_past(depth, length / 2); ++depth) {
      deepen([](uint32_t) {},
             [&](uint32_t from, uint32_t to, uint32_t edge) {
               if (!loop.empty() || visits_[to].depth <= depth) return;
               loop.push_back(edge);
               for (uint32_t node : {from, to}) {
                 for (; visits_[node].depth > 0; node = visits_[node].parent) loop.push_back(visits_[node].edge);
               }
             });
    }
    return loop;
  }

 private:
  struct Arc {
    uint32_t edge;
    uint32_t first;  // node of the other block
    uint32_t shift;
  };

  uint32_t first_of(size_t block) const { return static_cast<uint32_t>(block * z_); }

  void start(size_t column) {
    queue_.assign(1, first_of(column));
    next_ = 0;
    visits_[queue_[0]] = {.search = ++searches_, .paths = 1};
  }

  bool goes_past(size_t depth, size_t needed) const {
    constexpr size_t kCheapBlocks = 8;
    return next_ < queue_.size() && (depth < needed || queue_.size() < kCheapBlocks * z_);
  }

  template <class OnFirst, class OnAgain>
  void deepen(const OnFirst& on_first, const OnAgain& on_again) {
    for (const size_t end = queue_.size(); next_ < end; ++next_) {
      const uint32_t from = queue_[next_];
      const Visit here = visits_[from];
      const std::vector<Arc>& arcs = arcs_[from / z_];
      steps_ += arcs.size();
      for (const Arc& arc : arcs) {
        const uint32_t turned = from % z_ + arc.shift;
        const uint32_t to = arc.first + (turned < z_ ? turned : turned - z_);
        if (visits_[to].search == searches_) {
          on_again(from, to, arc.edge);
        } else {
          visits_[to] = {searches_, here.depth + 1, here.paths, from, arc.edge};
          queue_.push_back(to);
          on_first(to);
        }
      }
    }
  }

  const BlockGraph& graph_;
  uint32_t z_;
  std::vector<std::vector<Arc>> arcs_;  // by block
  std::vector<Visit> visits_;
  std::vector<uint32_t> queue_;
  size_t next_ = 0;
  uint64_t searches_ = 0;
  uint64_t steps_ = 0;
};

class ShiftChooser {
 public:
  ShiftChooser(BlockGraph& graph, size_t z, size_t girth, SplitMix& random)
      : graph_(graph), z_(z), girth_(girth), random_(random), lifted_(graph, z) {}

  uint64_t steps() const { return lifted_.steps() + steps_; }

  // Appends the edges that had to make way. The girth holds before and after.
  void place(size_t edge, Positions& waiting) {
    graph_.edges[edge].shift = best_shift(edge);
    lifted_.add(edge);
    while (true) {
      Positions loop = lifted_.shortest_loop(graph_.edges[edge].column, girth_ - 2);
      if (loop.empty() || loop.size() >= girth_) return;
      std::erase(loop, edge);  // one circulant alone has no cycle
      waiting.push_back(loop[random_.below(loop.size())]);
      lifted_.remove(waiting.back());
    }
  }

 private:
  // Paths do not show the cycles that use the new circulant twice, so the best few by paths are put in and tried.
  size_t best_shift(size_t edge) {
    constexpr size_t kCompared = 3;
    constexpr size_t kMostTried = 8;
    constexpr size_t kStepsOfAShift = 4;
    Circulant& circulant = graph_.edges[edge];
    lifted_.find_paths(circulant, std::max<size_t>(girth_, 4) - 3);
    ranking_.clear();
    for (size_t shift = 0; shift < z_; ++shift) {
      const LiftedSearch::Visit* closed = lifted_.paths_closed_by(circulant.row, shift);
      ranking_.emplace_back(closed != nullptr ? ~closed->depth : 0, closed != nullptr ? closed->paths : 0,
                            random_.next(), shift);
    }
    steps_ += kStepsOfAShift * z_;
    const size_t tried = std::min(kMostTried, z_);
    std::ranges::partial_sort(ranking_, ranking_.begin() + static_cast<long>(tried));

    size_t best = 0;
    for (size_t i = 0, longest = 0; i < tried && (i < kCompared || longest < girth_); ++i) {
      // No cycle can be longer than the path and the new edge.
      if (const uint32_t path = ~std::get<0>(ranking_[i]); path < longest) break;
      circulant.shift = std::get<3>(ranking_[i]);
      lifted_.add(edge);
      const size_t length = lifted_.shortest_loop(circulant.column, girth_ - 2).size();
      lifted_.remove(edge);
      if (length == 0) return circulant.shift;
      if (length <= longest) continue;
      longest = length;
      best = circulant.shift;
    }
    return best;
  }

  BlockGraph& graph_;
  size_t z_;
  size_t girth_;
  SplitMix& random_;
  LiftedSearch lifted_;
  // Least is best: the complement of the shortest path's length, the number of such paths, a lot, and the shift.
  std::vector<std::tuple<uint32_t, uint32_t, uint64_t, size_t>> ranking_;
  uint64_t steps_ = 0;
};

}  // namespace

std::optional<BlockGraph> with_shifts(BlockGraph graph, size_t z, size_t girth, uint64_t patience, SplitMix& random) {
  // Slow progress must end too.
  constexpr size_t kEdgesForEachPatience = 64;
  uint64_t repairs_left = patience * (2 + graph.edges.size() / kEdgesForEachPatience);
  ShiftChooser chooser(graph, z, girth, random);
  Positions waiting;
  for (size_t edge = 0; edge < graph.edges.size(); ++edge) {
    chooser.place(edge, waiting);
    const uint64_t start = chooser.steps();
    while (!waiting.empty()) {
      if (chooser.steps() - start > std::min(patience, repairs_left)) return std::nullopt;
      std::swap(waiting[random.below(waiting.size())], waiting.back());
      const size_t again = waiting.back();
      waiting.pop_back();
      chooser.place(again, waiting);
    }
    repairs_left -= std::min(repairs_left, chooser.steps() - start);
  }
  return graph;
}

}  // namespace fecsim
