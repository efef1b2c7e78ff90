#include "codes/combine/derived_forms.hpp"

#include "codes/algebra/linear_algebra.hpp"
#include "codes/core/error.hpp"

namespace fecsim {
namespace {

// How many of `positions`, which ascend, are below `position`: its index, if it is among them.
size_t rank_in(const Positions& positions, size_t position) {
  return std::ranges::lower_bound(positions, position) - positions.begin();
}

bool contains(const Positions& positions, size_t position) { return std::ranges::binary_search(positions, position); }

Positions among(Positions positions, const Positions& others) {
  std::erase_if(positions, [&](size_t position) { return !contains(others, position); });
  return positions;
}

Positions without(Positions positions, const Positions& others) {
  std::erase_if(positions, [&](size_t position) { return contains(others, position); });
  return positions;
}

void require_quick_elimination(const Field& field, size_t rows, size_t columns) {
  constexpr double kMostSteps = 1e10;
  const double steps = static_cast<double>(rows * columns) * static_cast<double>(std::min(rows, columns));
  if (steps <= kMostSteps * (field.q() == 2 ? 64 : 1)) return;
  refuse("this code needs an elimination of {} by {} symbols, which is too much work; use a shorter code", rows,
         columns);
}

// Some columns of the generator matrix, a row at a time.
class GeneratorColumns {
 public:
  GeneratorColumns(const SystematicForm& form, Positions columns) : form_(form), columns_(std::move(columns)) {
    for (const size_t column : columns_) {
      check_of_.push_back(contains(form.checks(), column) ? rank_in(form.checks(), column) : kNoCheck);
    }
  }

  // The row that is 1 at this position of the information set.
  Word row_of(size_t position) const {
    const size_t input = rank_in(form_.information(), position);
    Word row(columns_.size());
    for (size_t j = 0; j < row.size(); ++j) {
      row[j] = check_of_[j] != kNoCheck ? form_.parity().entry(input, check_of_[j]) : columns_[j] == position ? 1 : 0;
    }
    return row;
  }

  Matrix rows_of(const Positions& positions) const {
    Matrix rows(positions.size(), columns_.size());
    for (size_t i = 0; i < positions.size(); ++i) std::ranges::copy(row_of(positions[i]), rows[i].begin());
    return rows;
  }

 private:
  static constexpr size_t kNoCheck = SIZE_MAX;

  const SystematicForm& form_;
  Positions columns_;
  Positions check_of_;
};

// `checks_of(position)` gives the checks that go with a 1 there. Positions are counted before the removal.
template <class ChecksOf>
SystematicForm form_after(const SystematicForm& form, const Positions& removed, const Positions& information,
                          const ChecksOf& checks_of) {
  Positions renumbered = information;
  for (size_t& position : renumbered) position -= rank_in(removed, position);
  Word image;
  const auto image_of = [&](size_t i) -> WordView { return image = checks_of(information[i]); };
  const size_t checks = form.n() - removed.size() - information.size();
  return {renumbered, LinearMap(form.field(), information.size(), checks, image_of)};
}

}  // namespace

SystematicForm extended_form(const SystematicForm& form) {
  const Field& field = form.field();
  Word image(form.checks().size() + 1);
  const auto image_of = [&](size_t i) -> WordView {
    Symbol sum = 1;
    for (size_t j = 0; j + 1 < image.size(); ++j) {
      image[j] = form.parity().entry(i, j);
      sum = field.add(sum, image[j]);
    }
    image.back() = field.negate(sum);
    return image;
  };
  return {form.information(), LinearMap(field, form.information().size(), image.size(), image_of)};
}

// Each lost information symbol hands its role to the leftmost check that can take it.
SystematicForm punctured_form(const SystematicForm& form, const Positions& removed) {
  const Field& field = form.field();
  const Positions lost = among(removed, form.information());
  const Positions checks = without(form.checks(), removed);
  require_quick_elimination(field, lost.size(), checks.size());
  const GeneratorColumns generator(form, checks);
  Matrix rows = generator.rows_of(lost);
  const Positions pivots = row_reduce(field, rows);
  if (pivots.size() < lost.size()) {
    refuse(R"(a codeword is zero outside these {} positions, so two messages would share a word; remove fewer or )"
           R"(others, or use "shorten")",
           removed.size());
  }

  Positions promoted;
  for (const size_t pivot : pivots) promoted.push_back(checks[pivot]);
  Positions information = without(form.information(), lost);
  information.insert(information.end(), promoted.begin(), promoted.end());
  std::ranges::sort(information);
  const Positions others = complement(pivots, checks.size());
  return form_after(form, removed, information, [&](size_t position) {
    if (contains(promoted, position)) return pick(rows[rank_in(promoted, position)], others);
    Word row = generator.row_of(position);
    for (size_t i = 0; i < pivots.size(); ++i) field.add_multiple(row, field.negate(row[pivots[i]]), rows[i]);
    return pick(row, others);
  });
}

// Each check that must be zero is an equation, which turns the rightmost information symbol in it into a check.
SystematicForm shortened_form(const SystematicForm& form, const Positions& removed) {
  const Field& field = form.field();
  const Positions free = without(form.information(), removed);
  const Positions zero_checks = among(removed, form.checks());
  require_quick_elimination(field, zero_checks.size(), free.size());
  Matrix equations = GeneratorColumns(form, zero_checks).rows_of(free).transposed();
  Positions from_the_right = complement({}, free.size());
  std::ranges::reverse(from_the_right);
  Positions demoted = row_reduce(field, equations, from_the_right);
  for (size_t& pivot : demoted) pivot = free[pivot];

  const Positions information = without(free, {demoted.rbegin(), demoted.rend()});
  const GeneratorColumns generator(form, without(complement(information, form.n()), removed));
  const Matrix demoted_rows = generator.rows_of(demoted);
  return form_after(form, removed, information, [&](size_t position) {
    Word row = generator.row_of(position);
    const size_t column = rank_in(free, position);
    for (size_t i = 0; i < demoted.size(); ++i) {
      field.add_multiple(row, field.negate(equations[i][column]), demoted_rows[i]);
    }
    return row;
  });
}

// From the smaller of the two matrices.
SystematicForm dual_form(const SystematicForm& form) {
  const size_t k = form.information().size();
  const size_t r = form.checks().size();
  require_quick_elimination(form.field(), std::min(k, r), form.n());
  return k <= r ? SystematicForm::from_checks(form.field(), form.generator_matrix())
                : SystematicForm::from_generator(form.field(), form.check_matrix());
}

}  // namespace fecsim
