#include "codes/analysis/minimum_distance.hpp"

#include "codes/analysis/collisions.hpp"
#include "codes/analysis/coset_table.hpp"
#include "codes/analysis/counting.hpp"
#include "codes/analysis/information_set.hpp"
#include "codes/analysis/weights.hpp"
#include "codes/core/split_mix.hpp"

namespace fecsim {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();
constexpr double kGlance = 5e6;
// The part of its budget that a search may spend on narrowing a range that it cannot settle.
constexpr double kHopelessShare = 1.0 / 16;

// Light codewords from random information sets, in the manner of Lee and Brickell. They limit the distance from above.

// One draw of an information set. A code of high rate is first shortened at random, which keeps the matrices small.
struct Draw {
  explicit Draw(const LinearCode& code)
      : q(code.shape().q),
        checks(code.redundancy()),
        k(std::min(code.shape().k, std::max<size_t>(2 * checks, 256))),
        shortened(k < code.shape().k),
        elimination((shortened ? 2 : 1) * elimination_cost(q, k, k + checks)) {
    while (changes < k && search_cost(changes + 1) <= 4 * elimination) ++changes;
  }

  double search_cost(size_t count) const { return sphere_size(q, k, count) * steps_a_word(q, checks); }

  size_t q;
  size_t checks;
  size_t k;
  bool shortened;
  double elimination;
  size_t changes = 1;
};

// The steps after which a word of weight w is likely to have turned up, if the weights are those of a random code.
double light_word_cost(const LinearCode& code, size_t w) {
  const Draw draw(code);
  const auto q = static_cast<double>(draw.q);
  const size_t changes = std::min(draw.changes, w);
  double log_chance = -static_cast<double>(draw.checks) * std::log(q);  // that the checks hold the other symbols
  for (size_t i = 0; i < std::min(w - changes, draw.checks); ++i)
    log_chance += std::log(static_cast<double>(draw.checks - i) * (q - 1) / static_cast<double>(i + 1));
  const double finds_a_draw = sphere_size(draw.q, draw.k, changes) / (q - 1) * std::exp(log_chance);
  return (draw.elimination + draw.search_cost(changes)) / std::clamp(finds_a_draw, 1e-100, 1.0);
}

// Lowers `range.most` until the range is settled or the budget is spent.
void look_for_light_words(const LinearCode& code, DistanceRange& range, uint64_t seed, Budget& budget) {
  const Draw draw(code);
  const size_t n = code.shape().n;
  const size_t length = draw.k + draw.checks;
  const size_t entries = n * (draw.shortened ? draw.checks : draw.k);
  if (std::max(entries, length * length) > Matrix::kMaxEntries && (draw.shortened || entries > Matrix::kMaxEntries))
    return;
  if (range.settled() || !budget.affords(draw.elimination + 10 * static_cast<double>(entries))) return;

  const Matrix matrix = draw.shortened ? code.form().check_matrix() : code.form().generator_matrix();
  const Word zero(length);
  SplitMix random(seed);
  while (!range.settled() && budget.affords(draw.elimination)) {
    budget.spend(draw.elimination);
    Positions order = complement({}, n);
    random.shuffle(order);
    order.resize(length);
    Matrix generator = matrix.columns_at(order);
    if (draw.shortened) generator = SystematicForm::from_checks(code.field(), generator).generator_matrix();
    const InformationSet set(code.field(), std::move(generator), complement({}, length));
    for (size_t changes = 1; changes <= draw.changes && !range.settled(); ++changes) {
      if (const auto lighter = set.nearest(zero, changes, range.most, range.least, budget))
        range.most = lighter->distance;
    }
  }
}

// Brouwer and Zimmermann's search, which can be carried on a step at a time.
class Enumeration {
 public:
  // In a cyclic code one set stands for all its shifts. They cover each position k times, so a word with more than
  // c symbols in each weighs at least (c + 1) n / k.
  Enumeration(const LinearCode& code, Shifts shifts)
      : code_(code),
        sets_(code.field(), code.form().generator_matrix(), complement({}, code.shape().n)),
        steps_(sets_.steps()) {
    if (shifts != Shifts::cyclic) return;
    const size_t n = code.shape().n;
    const size_t k = code.shape().k;
    steps_.clear();
    for (size_t changes = 0; changes <= k; ++changes) steps_.push_back({0, changes, ((changes + 1) * n + k - 1) / k});
  }

  static double set_up_cost(const Shape& shape) {
    const size_t entries = shape.k * shape.n;
    if (entries > Matrix::kMaxEntries) return kNever;
    const size_t sets = std::min(shape.n / shape.k + 2, InformationSets::kMostEntries / entries + 1);
    return static_cast<double>(sets) * elimination_cost(shape.q, shape.k, shape.n);
  }

  // The steps that it takes to show that no word is lighter than `w`, or to find the lightest.
  double cost_to_prove(size_t w, const WeightRule& rule) const {
    double words = 0;
    for (size_t i = next_; i < steps_.size() && words < 1e30; ++i) {
      words += sets_.size_of(steps_[i]);
      if (rule.next_possible(steps_[i].proven) >= w) break;
    }
    return words * steps_a_word(code_.shape().q, code_.redundancy());
  }

  void step(DistanceRange& range, Budget& budget) {
    const InformationSets::Step& step = steps_[next_++];
    if (step.changes > 0) {
      const auto lighter =
          sets_[step.set].nearest(Word(code_.shape().n), step.changes, range.most, range.least, budget);
      if (lighter) range.most = lighter->distance;
    }
    range.least = std::clamp(step.proven, range.least, range.most);
  }

 private:
  const LinearCode& code_;
  InformationSets sets_;
  std::vector<InformationSets::Step> steps_;
  size_t next_ = 0;
};

// Light words bring the upper end down, and whichever proof is cheapest takes the lower end up.
class DistanceSearch {
 public:
  DistanceSearch(const LinearCode& code, DistanceRange& range, Budget& budget)
      : code_(code), range_(range), budget_(budget), modest_(kHopelessShare * budget.left()) {}

  void run() {
    if (listing_cost() <= std::min(kGlance, budget_.left())) return list();
    read_the_matrix();
    if (range_.settled()) return;
    if (SyndromeCollisions::applies_to(code_)) collisions_.emplace(code_, shifts_);
    look_for_words(std::min(kGlance, modest_));
    look_for_expected_word();
    if (const double cost = Enumeration::set_up_cost(code_.shape());
        !range_.settled() && cost <= std::min(budget_.left() / 2, kSetUpSteps)) {
      budget_.spend(cost);
      enumeration_.emplace(code_, shifts_);
    }
    while (!range_.settled() && raise()) round_up();
    look_for_words(modest_ / 2);
  }

 private:
  double listing_cost() const { return weight_distribution_cost(code_); }

  void list() {
    const std::vector<mpz_class> counts = weights_of(code_, range_.most, budget_).counts;
    while (counts[range_.least] == 0 && !range_.settled()) ++range_.least;
    range_.most = range_.least;
  }

  void read_the_matrix() {
    budget_.within(budget_.left() / 4, [&](Budget& part) {
      for (size_t i = code_.shape().k; i-- > 0 && !range_.settled();) {
        part.spend(4 * static_cast<double>(code_.redundancy()));
        range_.most = std::min(range_.most, 1 + weight(parity_row(code_, i)));
      }
      if (range_.settled()) return;
      shifts_ = shifts_of(code_, part);
      rule_ = weight_rule_of(code_, part);
    });
    round_up();
  }

  void round_up() { range_.least = std::min(rule_.next_possible(range_.least), range_.most); }

  void look_for_words(double steps) {
    budget_.within(steps, [&](Budget& part) { look_for_light_words(code_, range_, ++seed_, part); });
  }

  // A construction's bound is often met, and then one word settles the matter.
  void look_for_expected_word() {
    const double cost = light_word_cost(code_, range_.least);
    const double proof = std::min(listing_cost(), collision_cost());
    if (cost < std::min(budget_.left() / 2, proof)) look_for_words(std::min({10 * cost, budget_.left() / 2, proof}));
  }

  double collision_cost() const { return collisions_ ? collisions_->cost(range_.least) : kNever; }
  double enumeration_cost(size_t w) const { return enumeration_ ? enumeration_->cost_to_prove(w, rule_) : kNever; }

  // Over any field, the patterns of t errors have different syndromes just if d > 2 t.
  size_t table_radius() const { return (range_.least + 1) / 2; }
  double table_cost() const {
    if (collisions_ || range_.most <= 2 * table_radius()) return kNever;
    if (CosetTable::size_for(code_, table_radius()) > CosetTable::kMostLeaders) return kNever;
    return ball_size(code_.shape().q, code_.shape().n, table_radius()) * CosetTable::steps_a_pattern(code_);
  }
  void tabulate() {
    const size_t t = table_radius();
    const std::vector<uint64_t> cosets = CosetTable(code_, t, &budget_).weights();
    if (cosets.size() > t && static_cast<double>(cosets[t]) == sphere_size(code_.shape().q, code_.shape().n, t)) {
      range_.least = 2 * t + 1;
    } else {
      range_.most = 2 * t;
    }
  }

  // Takes the cheapest next step, or returns false if none is worth taking.
  bool raise() {
    const double by_sets = enumeration_cost(range_.least + 1);
    const double next = std::min({by_sets, collision_cost(), table_cost()});
    if (listing_cost() <= std::min(2 * next, budget_.left())) {
      list();
      return true;
    }
    if (!budget_.affords(next)) return false;
    if (next > modest_) {
      look_for_words(std::min(next / 8, modest_));
      if (range_.settled() || !could_settle()) return false;
    }
    if (next == by_sets) {
      enumeration_->step(range_, budget_);
    } else if (next != collision_cost()) {
      tabulate();
    } else if (collisions_->has_word(range_.least, budget_)) {
      range_.most = range_.least;
    } else {
      ++range_.least;
    }
    return true;
  }

  // Random sets can miss the few light words of a long code, which collisions find; so those are always worth a try.
  bool could_settle() const {
    return budget_.affords(std::min({listing_cost(), enumeration_cost(range_.most), collision_cost(), table_cost()}));
  }

  const LinearCode& code_;
  DistanceRange& range_;
  Budget& budget_;
  double modest_;
  uint64_t seed_ = 0;
  Shifts shifts_ = Shifts::none;
  WeightRule rule_;
  std::optional<SyndromeCollisions> collisions_;
  std::optional<Enumeration> enumeration_;
};

}  // namespace

DistanceRange known_distance(const LinearCode& code) {
  return {code.distance().at_least(), code.distance().exact.value_or(code.redundancy() + 1)};
}

DistanceRange minimum_distance(const LinearCode& code, DistanceRange known, Budget& budget) {
  if (!known.settled()) budget.within(budget.left(), [&](Budget& part) { DistanceSearch(code, known, part).run(); });
  return known;
}

DistanceRange minimum_distance(const LinearCode& code, double steps) {
  Budget budget = Budget::of_steps(steps);
  return minimum_distance(code, known_distance(code), budget);
}

void look_for_distance(LinearCode& code, double steps) {
  Distance distance = code.distance();
  if (distance.exact) return;
  const DistanceRange found = minimum_distance(code, steps);
  distance.proven = found.least;
  distance.exact = found.value();
  code.set_distance(distance);
}

}  // namespace fecsim
