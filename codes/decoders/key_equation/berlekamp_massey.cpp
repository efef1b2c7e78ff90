#include "codes/decoders/key_equation/berlekamp_massey.hpp"

#include "codes/algebra/field_rows.hpp"
#include "codes/simd/counting.hpp"
#include "codes/simd/rows.hpp"

namespace fecsim {
namespace {

// The inversionless algorithm, with masks in place of branches. A lane with s erasures spends its first s steps
// multiplying them in, which is the same update with the erased point as the discrepancy.
//
// The length L of the recurrence is kept as the slack k + s - 2 L, in two's complement. The register may lengthen
// while that is not negative, which complements it; any other step adds one.
class Steps {
 public:
  Steps(const Field& field, size_t count, size_t most_erasures, Scratch& scratch)
      : field_(field),
        width_(field.width()),
        capacity_((count + most_erasures) / 2 + 1),
        locator_(scratch.zero_rows(capacity_ * width_)),
        corrections_(scratch.zero_rows((count + capacity_) * width_)),
        shift_(count),
        terms_(scratch.rows(capacity_ * width_)),
        scale_(scratch.zero_rows(width_)),
        discrepancy_(scratch.rows(width_)),
        slack_(scratch.zero_rows(std::bit_width(2 * count + 2) + 1)) {
    locator_[width_ - 1] = correction()[width_ - 1] = scale_[width_ - 1] = Row::filled(true);
  }

  // `syndromes` runs from this step's back to the first.
  void step(ConstRows syndromes, const Row& erasing, ConstRows erased_point) {
    const size_t known = std::min(size_ * width_, syndromes.size());
    dot_rows(field_, locator_.first(known), syndromes.first(known), discrepancy_);
    const Row mismatch = or_all(discrepancy_) & ~erasing;
    const Row lengthens = mismatch & ~slack_.back();
    if (erasing.any()) copy_lanes(erasing, erased_point, discrepancy_);
    --shift_;
    correction_size_ = std::min(correction_size_ + 1, capacity_);
    // Every other discrepancy of a narrow-sense binary BCH code is zero in all lanes.
    if ((mismatch | erasing).any()) update(lengthens, erasing);

    Row carry = ~(lengthens | erasing);
    for (Row& digit : slack_) {
      const Row next_carry = digit & carry;
      digit ^= carry ^ lengthens;
      carry = next_carry;
    }
  }

  Rows locator() const { return locator_.first(size_ * width_); }
  Rows slack() const { return slack_; }

 private:
  // Multiplying by z moves the window, and not the coefficients.
  Rows correction() const { return corrections_.subspan(shift_ * width_, capacity_ * width_); }

  void update(const Row& lengthens, const Row& erasing) {
    const Rows terms = terms_.first(correction_size_ * width_);
    multiply_rows(field_, discrepancy_, correction().first(terms.size()), terms);
    correction_size_ = std::max(correction_size_, size_);
    copy_lanes(lengthens, locator_, correction().first(correction_size_ * width_));
    multiply_rows(field_, scale_, locator(), locator());
    subtract_rows(field_, locator_, terms, locator_.first(terms.size()));
    copy_lanes(lengthens, discrepancy_, scale_);
    size_ = correction_size_;
    if (erasing.any()) copy_lanes(erasing, locator_, correction().first(size_ * width_));
    while (size_ > 1 && !or_all(locator().last(width_)).any()) --size_;
  }

  const Field& field_;
  size_t width_;
  // A locator that needs more coefficients is beyond the radius, and its slack stays negative.
  size_t capacity_;
  Rows locator_;
  Rows corrections_;
  size_t shift_;
  Rows terms_;
  Rows scale_;
  Rows discrepancy_;
  Rows slack_;
  size_t size_ = 1;
  size_t correction_size_ = 1;
};

Row all_zero(ConstRows digits) { return ~or_all(digits); }

}  // namespace

Locators find_locators(const Field& field, const Batch& reversed_syndromes, const ErasedPoints& erased,
                       Scratch& scratch) {
  const size_t count = reversed_syndromes.length();
  const size_t width = field.width();
  Steps steps(field, count, erased.present.size(), scratch);
  for (size_t k = 0; k < count; ++k) {
    const bool erasing = k < erased.present.size();
    steps.step(reversed_syndromes.bits.last((k + 1) * width), erasing ? erased.present[k] : Row{},
               erasing ? erased.points.symbol(k) : Rows());
  }

  const Batch coefficients{.bits = steps.locator(), .width = width};
  const Rows reaches = scratch.rows(coefficients.length() - 1);
  or_groups(coefficients.bits.subspan(width), reaches);
  for (size_t j = reaches.size(); j-- > 1;) reaches[j - 1] |= reaches[j];
  const Rows slack = steps.slack();
  const Row within_radius = ~slack.back();
  const Rows doubled_degrees = scratch.zero_rows(slack.size());
  count_by_lane(reaches, doubled_degrees.subspan(1));

  // 2 (L - degree) = count + s - slack - 2 degree, and -x is ~x + 1.
  const Rows gap = scratch.copy_of(slack);
  add_by_lane(doubled_degrees, gap);
  for (Row& digit : gap) digit = ~digit;
  const Rows addend = scratch.rows(slack.size());
  for (size_t place = 0; place < addend.size(); ++place) addend[place] = Row::filled(((count + 1) >> place & 1) != 0);
  add_by_lane(addend, gap);
  count_by_lane(erased.present, addend);
  add_by_lane(addend, gap);
  const Row small_gap = within_radius & all_zero(gap.subspan(2));
  return {.coefficients = coefficients,
          .full_degree = small_gap & ~gap[1],
          .one_short = small_gap & gap[1],
          .degrees = doubled_degrees.subspan(1)};
}

}  // namespace fecsim
