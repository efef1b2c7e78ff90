#include "codes/analysis/orthogonal_checks.hpp"

#include <map>
#include <unordered_map>

#include "codes/algebra/linear_algebra.hpp"
#include "codes/core/split_mix.hpp"

namespace fecsim {
namespace {

// The estimates of information symbol i from one or two others, of which a code with few words has many. Two columns
// of the generator combine to the i-th unit vector if they point the same way once row i is left out.
Votes short_estimates(const LinearCode& code, const Matrix& columns, size_t i) {
  struct Column {
    size_t position;
    Symbol scale;  // makes its first nonzero symbol outside row i a 1
    Symbol entry;  // in row i, after scaling
  };
  const Field& field = code.field();
  Votes estimates{{{code.form().information()[i]}, {1}}};
  std::unordered_map<uint64_t, std::vector<Column>> unpaired;
  for (size_t position = 0; position < columns.rows(); ++position) {
    const WordView column = columns[position];
    Symbol scale = 0;
    uint64_t direction = 0;
    for (size_t row = 0; row < column.size(); ++row) {
      if (row == i) continue;
      if (scale == 0 && column[row] != 0) scale = field.inverse(column[row]);
      direction = direction * field.q() + field.multiply(scale, column[row]);
    }
    if (scale == 0) {
      if (column[i] != 0 && position != code.form().information()[i])
        estimates.push_back({{position}, {field.inverse(column[i])}});
      continue;
    }
    const Symbol entry = field.multiply(scale, column[i]);
    std::vector<Column>& waiting = unpaired[direction];
    if (waiting.empty() || waiting.back().entry == entry) {
      waiting.push_back({position, scale, entry});
      continue;
    }
    const Column other = waiting.back();
    waiting.pop_back();
    const Symbol gap = field.subtract(entry, other.entry);
    estimates.push_back(
        {{other.position, position}, {field.negate(field.divide(other.scale, gap)), field.divide(scale, gap)}});
  }
  return estimates;
}

// Light words of the dual code. A row of the reduced check matrix is zero at all pivots but one, so with pivots drawn
// at random a light word soon turns up as a row.
class LightChecks {
 public:
  explicit LightChecks(const LinearCode& code)
      : field_(code.field()), matrix_(code.form().check_matrix()), order_(complement({}, code.shape().n)) {}

  void draw() {
    random_.shuffle(order_);
    row_reduce(field_, matrix_, order_);
    for (size_t row = 0; row < matrix_.rows(); ++row) {
      const WordView check = matrix_[row];
      const size_t size = weight(check);
      lightest_ = std::min(lightest_, size);
      if (size > std::max<size_t>(32, 2 * lightest_)) continue;
      Positions support;
      for (size_t j = 0; j < check.size(); ++j) {
        if (check[j] != 0) support.push_back(j);
      }
      found_.try_emplace(support, pick(check, support));
    }
  }

  // Replaces the estimates of each information symbol where these checks give more.
  void improve(std::vector<Votes>& estimates) const {
    std::vector<std::vector<const Check*>> through(order_.size());
    for (const Check& check : found_) {
      for (const size_t position : check.first) through[position].push_back(&check);
    }
    for (Votes& best : estimates) {
      const size_t position = best.front().positions.front();
      std::vector<const Check*>& checks = through[position];
      std::ranges::stable_sort(checks, {}, [](const Check* check) { return check->first.size(); });
      // The first choice can block several others, so a few are tried.
      for (size_t first = 0; first < std::min<size_t>(checks.size(), 8); ++first) {
        Votes chosen = choose(position, std::span(checks).subspan(first));
        if (chosen.size() > best.size()) best = std::move(chosen);
      }
    }
  }

 private:
  using Check = std::pair<const Positions, Word>;

  Votes choose(size_t position, std::span<const Check* const> checks) const {
    Votes chosen{{{position}, {1}}};
    std::vector<bool> used(order_.size());
    for (const Check* check : checks) {
      const Positions& support = check->first;
      if (std::ranges::any_of(support, [&](size_t j) { return used[j]; })) continue;
      const Symbol own = check->second[std::ranges::find(support, position) - support.begin()];
      Vote& estimate = chosen.emplace_back();
      for (size_t i = 0; i < support.size(); ++i) {
        if (support[i] == position) continue;
        used[support[i]] = true;
        estimate.positions.push_back(support[i]);
        estimate.factors.push_back(field_.negate(field_.divide(check->second[i], own)));
      }
    }
    return chosen;
  }

  const Field& field_;
  Matrix matrix_;
  Positions order_;
  SplitMix random_{1};
  size_t lightest_ = SIZE_MAX;
  std::map<Positions, Word> found_;
};

size_t affordable_draws(const LinearCode& code) {
  constexpr size_t kSteps = 1'000'000'000;
  const size_t r = code.redundancy();
  const size_t steps_a_draw = r * code.shape().n * (4 + (code.shape().q == 2 ? r / 128 : 2 * r));
  return r == 0 || r * code.shape().n > Matrix::kMaxEntries ? 0 : std::min<size_t>(256, kSteps / steps_a_draw);
}

}  // namespace

std::vector<Votes> orthogonal_estimates(const LinearCode& code) {
  const Shape& shape = code.shape();
  const bool few_words = shape.k * shape.width() <= 32;
  const Matrix columns = few_words ? code.form().generator_matrix().transposed() : Matrix();
  std::vector<Votes> estimates;
  for (size_t i = 0; i < shape.k; ++i) estimates.push_back(short_estimates(code, columns, i));

  const size_t draws = affordable_draws(code);
  const size_t enough = code.distance().exact.value_or(code.redundancy() + 1);
  if (draws == 0 || fewest(estimates) >= enough) return estimates;
  LightChecks checks(code);
  for (size_t drawn = 1; drawn <= draws && fewest(estimates) < enough; ++drawn) {
    checks.draw();
    if (!std::has_single_bit(drawn) && drawn < draws) continue;
    checks.improve(estimates);
    const bool hopeless = std::ranges::all_of(estimates, [](const Votes& some) { return some.size() < 3; });
    if (drawn >= 16 && hopeless) break;
  }
  return estimates;
}

size_t fewest(const std::vector<Votes>& estimates) {
  size_t count = SIZE_MAX;
  for (const Votes& some : estimates) count = std::min(count, some.size());
  return count;
}

}  // namespace fecsim
