#include "codes/analysis/information_set.hpp"

#include "codes/algebra/linear_algebra.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/simd/search.hpp"

namespace fecsim {

double elimination_cost(size_t q, size_t k, size_t n) {
  return static_cast<double>(k * n) * (15 + static_cast<double>(k) / (q == 2 ? 128 : 0.5));
}

double steps_a_word(size_t q, size_t checks) {
  return q == 2 ? 2 + static_cast<double>(checks) / 256 : 3 * static_cast<double>(checks) / static_cast<double>(q - 1);
}

// Depth-first over the changes. Level i holds codeword less word on the check positions, after i changes.
class InformationSet::Search {
 public:
  Search(const InformationSet& set, WordView word, size_t changes, size_t bound, size_t good_enough, Budget& budget)
      : set_(set),
        budget_(budget),
        steps_a_word_(steps_a_word(set.field_.q(), set.checks_.size())),
        changes_(changes),
        bound_(bound),
        good_enough_(good_enough),
        path_(changes) {
    information_ = pick(word, set.information_);
    Word difference = multiply(set.field_, information_, set.parity_);
    set.field_.add_multiple(difference, set.field_.negate(1), pick(word, set.checks_));
    from_codeword_ = weight(difference) == 0;
    if (changes == 0) {
      offer(weight(difference));
    } else if (set.field_.q() == 2) {
      packed_levels_ = PackedBits(changes, difference.size());
      packed_levels_.set(0, difference);
      descend_binary(0, 0);
    } else {
      levels_.assign(changes + 1, difference);
      descend(0, 0);
    }
  }

  std::optional<Neighbour> result() {
    if (!best_) return std::nullopt;
    for (const auto& [row, value] : *best_) information_[row] = set_.field_.add(information_[row], value);
    return Neighbour{multiply(set_.field_, information_, set_.generator_), bound_};
  }

 private:
  using Path = std::vector<std::pair<size_t, Symbol>>;

  bool done() const { return bound_ <= changes_ || (best_ && bound_ <= good_enough_); }
  size_t end_of_level(size_t level) const { return information_.size() - (changes_ - 1 - level); }

  void offer(size_t differing_checks) {
    if (changes_ + differing_checks >= bound_) return;
    bound_ = changes_ + differing_checks;
    best_ = path_;
  }

  void descend_binary(size_t level, size_t first) {
    const PackedBits& rows = set_.packed_parity_;
    for (size_t row = first; row < end_of_level(level) && !done(); ++row) {
      if (level + 1 < changes_) {
        path_[level] = {row, 1};
        xor_limbs(packed_levels_[level], rows[row], packed_levels_[level + 1]);
        descend_binary(level + 1, row + 1);
        continue;
      }
      if (row == first) budget_.spend(steps_a_word_ * static_cast<double>(information_.size() - row));
      row += first_within(packed_levels_[level], rows.from(row), bound_ - 1 - changes_);
      if (row == information_.size()) return;
      path_[level] = {row, 1};
      size_t differing = 0;
      for (size_t i = 0; i < rows[row].size(); ++i) differing += std::popcount(packed_levels_[level][i] ^ rows[row][i]);
      offer(differing);
    }
  }

  void descend(size_t level, size_t first) {
    if (level == changes_) return offer(weight(levels_[level]));
    const Symbol last_value = level == 0 && from_codeword_ ? 1 : set_.field_.q() - 1;
    for (size_t row = first; row < end_of_level(level); ++row) {
      for (Symbol value = 1; value <= last_value; ++value) {
        if (done()) return;
        budget_.spend(steps_a_word_ * static_cast<double>(set_.field_.q() - 1));
        path_[level] = {row, value};
        levels_[level + 1] = levels_[level];
        set_.field_.add_multiple(levels_[level + 1], value, set_.parity_[row]);
        descend(level + 1, row + 1);
      }
    }
  }

  const InformationSet& set_;
  Budget& budget_;
  double steps_a_word_;
  size_t changes_;
  size_t bound_;
  size_t good_enough_;
  Path path_;
  std::optional<Path> best_;
  Word information_;
  bool from_codeword_;
  std::vector<Word> levels_;
  PackedBits packed_levels_;
};

InformationSet::InformationSet(const Field& field, Matrix generator, const Positions& usable)
    : field_(field), information_(row_reduce(field, generator, usable)) {
  generator_ = generator.top_rows(information_.size());
  Positions others = complement(usable, generator.columns());
  others.insert(others.end(), information_.begin(), information_.end());
  checks_ = complement(others, generator.columns());
  parity_ = generator_.columns_at(checks_);
  if (field.q() == 2) packed_parity_ = PackedBits(parity_);
}

std::optional<Neighbour> InformationSet::nearest(WordView word, size_t changes, size_t bound, size_t good_enough,
                                                 Budget& budget) const {
  return Search(*this, word, changes, bound, good_enough, budget).result();
}

InformationSets::InformationSets(const Field& field, const Matrix& generator, const Positions& usable) : q_(field.q()) {
  Positions order = usable;  // those in no set yet come first
  std::vector<bool> taken(generator.columns());
  std::vector<size_t> overlaps;
  do {
    InformationSet set(field, generator, order);
    const size_t overlap = std::ranges::count_if(set.positions(), [&](size_t position) { return taken[position]; });
    if (!sets_.empty() && overlap == set.positions().size()) break;
    for (const size_t position : set.positions()) taken[position] = true;
    std::stable_partition(order.begin(), order.end(), [&](size_t position) { return !taken[position]; });
    overlaps.push_back(overlap);
    sets_.push_back(std::move(set));
  } while ((sets_.size() + 1) * generator.rows() * generator.columns() <= kMostEntries);

  // A set proves nothing until it allows as many changes as it overlaps, so it starts then, and catches up.
  const size_t k = sets_.front().positions().size();
  size_t proven = 0;
  for (size_t changes = 0; changes < k; ++changes) {
    for (size_t set = 0; set < sets_.size(); ++set) {
      for (size_t fewer = 0; changes == overlaps[set] && fewer < changes; ++fewer)
        steps_.push_back({set, fewer, proven});
      if (changes >= overlaps[set]) steps_.push_back({set, changes, ++proven});
    }
  }
  steps_.push_back({0, k, usable.size() + 1});
}

double InformationSets::size_of(const Step& step) const {
  return sphere_size(q_, sets_[step.set].positions().size(), step.changes);
}

std::optional<Neighbour> InformationSets::nearest(WordView word, size_t radius, size_t good_enough) const {
  std::optional<Neighbour> best;
  size_t bound = radius + 1;
  Budget budget = Budget::unlimited();
  for (const Step& step : steps_) {
    if (std::optional<Neighbour> found = sets_[step.set].nearest(word, step.changes, bound, good_enough, budget)) {
      bound = found->distance;
      best = std::move(found);
    }
    if (step.proven >= bound || (best && bound <= good_enough)) break;
  }
  return best;
}

}  // namespace fecsim
